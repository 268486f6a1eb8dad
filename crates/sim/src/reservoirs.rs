//! A controller's block as the reservoir crate's fDCR.

use homeon_neuro::{BlockSpec, Trained};
use homeon_reservoir::{DelayLine, Fdcr, Integrator, Readout};

/// The fDCR that a block's settings and these numbers describe.
pub(crate) fn fdcr_of(spec: &BlockSpec, trained: &Trained) -> Fdcr {
    let gains = spec.inputs.values().copied().chain(std::iter::repeat(spec.feedback));
    let scaled = |(mask, gain): (&Vec<f64>, f64)| mask.iter().map(|value| value * gain).collect();
    Fdcr {
        line: DelayLine {
            delays: vec![spec.theta; spec.nodes],
            masks: trained.masks.iter().zip(gains).map(scaled).collect(),
            extra_delay: 0,
            eta: spec.eta,
            exponent: 1,
            bias: spec.bias,
            integrator: Integrator::NodeWise,
            max_step: None,
        },
        readout: Readout {
            intercepts: trained.intercepts.clone(),
            weights: trained.weights.clone(),
        },
        initial: trained.initial.clone(),
        clip: Some([-1.0, 1.0]),
    }
}
