//! Where an orbit ends up.

use std::fmt;

use super::{Map, Probe, System};

/// The longest period that is recognised.
pub const MAX_PERIOD: usize = 64;
/// An orbit that comes back this near to a state, as a share of each variable, has settled.
const SETTLED: f64 = 1e-10;
/// Outputs that repeat this closely are periodic, even if they still creep.
const PERIODIC: f64 = 2e-3;
/// A neuron whose receptor is below this, and falling, is dead.
const DEAD: f64 = 1e-3;
/// How many points stand for an orbit without a period.
const SAMPLES: usize = 96;

/// The kind of an attractor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Regime {
    /// Of the outputs. None if it is above [`MAX_PERIOD`], as with quasi-periodicity and chaos.
    pub period: Option<usize>,
    /// How many neurons have let their receptor strength sink towards zero.
    pub dead: usize,
}

impl fmt::Display for Regime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.period {
            Some(1) => formatter.write_str("fixed point")?,
            Some(period) => write!(formatter, "period {period}")?,
            None => formatter.write_str("no short period")?,
        }
        match self.dead {
            0 => Ok(()),
            dead => write!(formatter, " ({dead} dead)"),
        }
    }
}

/// The long-term behaviour of one orbit.
#[derive(Clone, Debug)]
pub struct Attractor {
    /// Its kind.
    pub regime: Regime,
    /// For each probe, its values over one period, or at scattered steps if there is none.
    pub values: Vec<Vec<f64>>,
    /// Figures that do not depend on the phase: each output's least, greatest and mean value, and
    /// its mean product with the next neuron's, which tells in step from out of step.
    outline: Vec<[f64; 4]>,
}

impl Attractor {
    /// Whether the two orbits look alike in all neurons.
    pub fn is_like(&self, other: &Self) -> bool {
        // A stretch of an orbit without a period gives only rough figures.
        let tolerance = if self.regime.period.is_some() { 0.02 } else { 0.15 };
        let mut pairs = self.outline.as_flattened().iter().zip(other.outline.as_flattened());
        self.regime.period == other.regime.period
            && pairs.all(|(one, other)| (one - other).abs() <= tolerance * one.abs().max(1.0))
    }
}

impl System {
    /// Follows the orbit from `state` until it repeats, or for `steps` steps, and describes the rest.
    pub fn settle(&mut self, state: &mut [f64], steps: usize, probes: &[Probe]) -> Attractor {
        let window =
            self.recurrence(state, steps).map_or((steps / 8).clamp(256, 2048), |lag| 2 * lag);
        let count = self.units.len();
        let mut outputs = Vec::with_capacity(window * count);
        let mut values = vec![Vec::with_capacity(window); probes.len()];
        let before = state.to_vec();
        for _ in 0..window {
            for (values, probe) in values.iter_mut().zip(probes) {
                values.push(self.read(probe, state));
            }
            self.step(state, &mut []);
            outputs.extend(self.signals[..count].iter().map(|signal| signal.output));
        }

        let repeats = |period: &usize| {
            let cycle = outputs[..period * count].iter().cycle();
            outputs.iter().zip(cycle).all(|(later, first)| (later - first).abs() < PERIODIC)
        };
        let period = (1..=MAX_PERIOD.min(window / 2)).find(repeats);
        let receptors = self.units.iter().filter_map(|unit| unit.strengths);
        let dead = receptors.filter(|&at| state[at] < DEAD && state[at] <= before[at]).count();
        let first = window - period.unwrap_or(window);
        let kept = |values: &Vec<f64>| match period {
            Some(_) => values[first..].to_vec(),
            // Steps of the golden ratio fall in with no rhythm.
            None => (0..SAMPLES)
                .map(|index| values[((index as f64 * 0.618_034).fract() * window as f64) as usize])
                .collect(),
        };
        Attractor {
            regime: Regime { period, dead },
            values: values.iter().map(kept).collect(),
            outline: outline(&outputs[first * count..], count),
        }
    }

    /// Steps until a state comes back, and returns after how many steps it did.
    fn recurrence(&mut self, state: &mut [f64], steps: usize) -> Option<usize> {
        let mut earlier = state.to_vec();
        for step in 0..steps {
            self.step(state, &mut []);
            let lag = step % MAX_PERIOD + 1;
            if self.is_back(state, &earlier) {
                return Some(lag);
            }
            if lag == MAX_PERIOD {
                earlier.copy_from_slice(state);
            }
        }
        None
    }

    /// A tiny strength that grows is an unstable point being left, however slowly.
    fn is_back(&self, state: &[f64], earlier: &[f64]) -> bool {
        state.iter().zip(earlier).enumerate().all(|(at, (&now, &then))| {
            let is_growing_strength = at >= self.units.len() && now > then;
            (now - then).abs()
                <= SETTLED * if is_growing_strength { now } else { now.abs().max(1.0) }
        })
    }
}

fn outline(outputs: &[f64], count: usize) -> Vec<[f64; 4]> {
    let share = count as f64 / outputs.len() as f64;
    let mut outline = vec![[f64::MAX, f64::MIN, 0.0, 0.0]; count];
    for row in outputs.chunks(count) {
        for (place, [least, greatest, mean, product]) in outline.iter_mut().enumerate() {
            (*least, *greatest) = (least.min(row[place]), greatest.max(row[place]));
            *mean += share * row[place];
            *product += share * row[place] * row[(place + 1) % count];
        }
    }
    outline
}
