//! From a neuron's activation to its output, in double precision.

use homeon_math::Real;

use crate::Kind;
use crate::dynamics::MAX_LINEAR_OUTPUT;

pub(super) fn transfer(kind: Kind, activation: f64) -> f64 {
    match kind {
        Kind::Srn | Kind::Tanh => Real::tanh(activation),
        Kind::Logistic => 0.5 + 0.5 * Real::tanh(0.5 * activation),
        Kind::Linear => activation.within(MAX_LINEAR_OUTPUT.into()),
    }
}

/// The derivative of [`transfer`] where it gives this `output`.
pub(super) fn slope(kind: Kind, output: f64) -> f64 {
    match kind {
        Kind::Srn | Kind::Tanh => 1.0 - output * output,
        Kind::Logistic => output * (1.0 - output),
        Kind::Linear => f64::from(output.abs() < MAX_LINEAR_OUTPUT.into()),
    }
}
