//! From rows of data to what the readout sees.

use std::collections::VecDeque;

use homeon_math::Seed;
use serde::{Deserialize, Serialize};

use super::Fitted;
use crate::{Model, Reservoir};

/// The reservoir's input is clipped here, where the range of training is −1 to 1. A delay
/// reservoir's nonlinearity has a pole, and no readout holds far from where it was trained.
pub const CLIP: f64 = 1.5;
/// For how many steps the first row is held, as the past that the data do not have.
const SETTLING: usize = 200;
const PROBE_STEPS: u32 = 64;

/// A column that is read, with its range in training. With differences, the target's is the range
/// of its changes.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Input {
    pub name: String,
    pub middle: f64,
    pub half_range: f64,
}

/// All that it takes to build one reservoir again.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Drawn {
    pub name: String,
    pub seed: u64,
    /// Of its response to a fixed input. The readout fits no other reservoir.
    pub fingerprint: String,
    /// The rows of input that its plasticity acted on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lesson: Vec<f64>,
    pub model: Model,
}

impl Drawn {
    /// Draws a reservoir and adapts it to a `lesson` of scaled rows, which is kept only if it
    /// changed something.
    pub fn new(
        name: &str,
        model: &Model,
        seed: u64,
        inputs: usize,
        lesson: &[f64],
    ) -> (Self, Box<dyn Reservoir>) {
        let mut reservoir = model.build(inputs, Seed(seed));
        let before = fingerprint(&mut *reservoir, model);
        let lesson: Vec<_> = lesson.iter().map(|&scaled| drive(model, scaled)).collect();
        reservoir.adapt(&[&lesson]);
        let fingerprint = fingerprint(&mut *reservoir, model);
        let lesson = if fingerprint == before { Vec::new() } else { lesson };
        (Self { name: name.to_owned(), seed, fingerprint, lesson, model: model.clone() }, reservoir)
    }

    pub fn build(&self, inputs: usize) -> Box<dyn Reservoir> {
        let mut reservoir = self.model.build(inputs, Seed(self.seed));
        if !self.lesson.is_empty() {
            reservoir.adapt(&[&self.lesson]);
        }
        reservoir
    }
}

/// Leaves the reservoir reset.
pub fn fingerprint(reservoir: &mut dyn Reservoir, model: &Model) -> String {
    let mut hash = Seed(0);
    for step in 0..PROBE_STEPS {
        let value = |input: usize| drive(model, libm::sin(f64::from(step * step) + input as f64));
        let input: Vec<_> = (0..reservoir.inputs()).map(value).collect();
        hash = reservoir.step(&input).iter().fold(hash, |hash, value| hash.nth(value.to_bits()));
    }
    reservoir.reset();
    format!("{:016x}", hash.0)
}

/// A scaled value on the range that a model was tuned for.
fn drive(model: &Model, scaled: f64) -> f64 {
    let [low, high] = model.input_range;
    low + (high - low) * (scaled.clamp(-CLIP, CLIP) + 1.0) / 2.0
}

/// The middle of some values, and half their range.
pub fn span(values: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    let (low, high) = (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
    (low.midpoint(high), (high - low) / 2.0)
}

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
