//! A reservoir as a fitted model keeps it, and the input that it gets.

use homeon_math::Seed;
use serde::{Deserialize, Serialize};

use crate::{Model, Reservoir};

/// The reservoir's input is clipped here, where the range of training is −1 to 1. A delay
/// reservoir's nonlinearity has a pole, and no readout holds far from where it was trained.
pub const CLIP: f64 = 1.5;
const PROBE_STEPS: u32 = 64;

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
pub fn drive(model: &Model, scaled: f64) -> f64 {
    let [low, high] = model.input_range;
    low + (high - low) * (scaled.clamp(-CLIP, CLIP) + 1.0) / 2.0
}
