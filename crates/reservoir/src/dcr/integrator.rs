//! Ways to solve ẋ = −x + f over one step, when f is known from the delay line.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A rule for one integration step.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Integrator {
    /// Variation of constants, with the trapezoidal rule for its integral. Second order.
    Trapezoidal,
    /// Heun's method. Second order, and stable for steps below 2.
    Heun,
    /// The exact solution for an f that is constant over the step. First order.
    NodeWise,
}

/// All three rules are linear: x(t + h) = `decay` · x(t) + `start` · f(t) + `end` · f(t + h).
#[derive(Clone, Copy, Debug)]
pub(super) struct StepWeights {
    pub decay: f64,
    pub start: f64,
    pub end: f64,
}

impl Integrator {
    pub(super) fn weights(self, step: f64) -> StepWeights {
        let half = step / 2.0;
        match self {
            Self::Trapezoidal => {
                let decay = libm::exp(-step);
                StepWeights { decay, start: half * decay, end: half }
            }
            Self::Heun => StepWeights {
                decay: 1.0 - step + half * step,
                start: half * (1.0 - step),
                end: half,
            },
            Self::NodeWise => {
                StepWeights { decay: libm::exp(-step), start: 0.0, end: -libm::expm1(-step) }
            }
        }
    }
}
