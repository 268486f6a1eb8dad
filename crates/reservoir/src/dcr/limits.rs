//! The bounds that settings and saved lines both keep to.

use homeon_input::{Key, Problem};

use super::Integrator;

pub(super) const MOST_NODES: usize = 4000;
const MOST_STEPS: f64 = 200_000.0;

pub(super) fn check_node(key: &Key, eta: f64, exponent: u32, bias: f64) -> Result<(), Problem> {
    key.child("eta").within(eta, 0.0..=10.0)?;
    key.child("exponent").within(exponent, 1..=16)?;
    key.child("bias").within(bias, -100.0..=100.0).map(drop)
}

pub(super) fn check_steps(
    key: &Key,
    integrator: Integrator,
    max_step: Option<f64>,
    longest_delay: f64,
    period: f64,
) -> Result<(), Problem> {
    if let Some(step) = max_step {
        key.child("max_step").within(step, period / MOST_STEPS..=1e6)?;
    }
    if integrator == Integrator::Heun && max_step.unwrap_or(f64::MAX).min(longest_delay) >= 2.0 {
        return Err(key
            .child("integrator")
            .problem("Heun's method is unstable with steps of 2 or more", "set `max_step = 1`"));
    }
    Ok(())
}
