//! Linear readouts.

mod gram;
mod householder;
mod regression;
mod transpose;
mod triangle;

use serde::{Deserialize, Serialize};

pub use self::regression::Regression;

/// A linear map from a reservoir's state to its outputs.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Readout {
    /// One for each output.
    pub intercepts: Vec<f64>,
    /// For each output, one for each feature.
    pub weights: Vec<Vec<f64>>,
}

impl Readout {
    /// One output for a state.
    pub fn output(&self, output: usize, state: &[f64]) -> f64 {
        // Four running sums keep the order fixed and still let the compiler vectorise.
        let ((weights, last_weights), (state, last_state)) =
            (self.weights[output].as_chunks::<4>(), state.as_chunks::<4>());
        let mut sums = [0.0; 4];
        for (weights, state) in weights.iter().zip(state) {
            sums = std::array::from_fn(|lane| sums[lane] + weights[lane] * state[lane]);
        }
        let rest: f64 =
            last_weights.iter().zip(last_state).map(|(weight, value)| weight * value).sum();
        (sums[0] + sums[1]) + (sums[2] + sums[3]) + rest + self.intercepts[output]
    }
}
