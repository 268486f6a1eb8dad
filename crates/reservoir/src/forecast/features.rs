//! From rows of data to what the readout sees.

use std::collections::VecDeque;

use super::drawn::drive;
use super::fitted::Fitted;
use crate::Reservoir;

/// For how many steps the first row is held, as the past that the data do not have.
const SETTLING: usize = 200;

/// Takes rows one at a time, in memory that does not grow.
pub struct Features<'a> {
    fitted: &'a Fitted,
    reservoir: Option<Box<dyn Reservoir>>,
    /// The input that is differenced, and its latest value.
    level: Option<(usize, f64)>,
    /// Scaled rows, the newest first.
    past: VecDeque<f64>,
    drive: Vec<f64>,
    values: Vec<f64>,
}

impl<'a> Features<'a> {
    /// `reservoir` is the one that `fitted` describes, and is reset.
    pub fn new(fitted: &'a Fitted, reservoir: Option<Box<dyn Reservoir>>) -> Self {
        let level = fitted.own_input().filter(|_| fitted.differences).map(|input| (input, 0.0));
        Self {
            fitted,
            reservoir,
            level,
            past: VecDeque::new(),
            drive: Vec::new(),
            values: Vec::new(),
        }
    }

    /// How many of them are lagged inputs, which come first.
    pub fn lagged(&self) -> usize {
        self.fitted.lags.len() * self.fitted.inputs.len()
    }

    pub fn count(&self) -> usize {
        self.lagged() + self.reservoir.as_ref().map_or(0, |reservoir| reservoir.features())
    }

    /// Takes the next row's inputs.
    pub fn push(&mut self, row: &[f64]) {
        let (width, is_first) = (row.len(), self.past.is_empty());
        for (place, input) in self.fitted.inputs.iter().enumerate().rev() {
            let value = match &mut self.level {
                Some((own, level)) if *own == place => {
                    let change = row[place] - std::mem::replace(level, row[place]);
                    if is_first { input.middle } else { change }
                }
                _ => row[place],
            };
            self.past.push_front((value - input.middle) / input.half_range);
        }
        let kept = width * (1 + self.fitted.lags.last().expect("there is a lag"));
        while self.past.len() < kept {
            self.past.push_back(self.past[self.past.len() - width]);
        }
        self.past.truncate(kept);

        self.values.clear();
        for lag in &self.fitted.lags {
            self.values.extend(self.past.range(lag * width..(lag + 1) * width));
        }
        if let Some((reservoir, drawn)) =
            self.reservoir.as_mut().zip(self.fitted.reservoir.as_ref())
        {
            self.drive.clear();
            self.drive.extend(self.past.range(..width).map(|&scaled| drive(&drawn.model, scaled)));
            for _ in 0..if is_first { SETTLING } else { 0 } {
                reservoir.step(&self.drive);
            }
            self.values.extend(reservoir.step(&self.drive));
        }
    }

    /// What the readout sees now.
    pub fn values(&mut self) -> &mut [f64] {
        &mut self.values
    }

    /// The newest row, with the range of training as −1 to 1.
    pub fn scaled(&self) -> impl Iterator<Item = f64> {
        self.past.range(..self.fitted.inputs.len()).copied()
    }

    /// What the readout's first output is added to.
    pub fn origin(&self) -> f64 {
        self.level.map_or(self.fitted.mean, |(_, level)| level)
    }
}
