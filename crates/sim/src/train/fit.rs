//! Fitting the readouts of a controller's block.

use homeon_input::Error;
use homeon_math::Seed;
use homeon_neuro::{BlockSpec, Trained};
use homeon_reservoir::{Lesson, Readout, Teaching};
use rand::Rng;

use crate::reservoirs::fdcr_of;

/// Draws the masks from `seed` and fits the readouts.
pub(super) fn fit(
    spec: &BlockSpec,
    initial: Vec<f64>,
    lessons: &[Lesson],
    teaching: &Teaching,
    seed: Seed,
) -> Result<Trained, Error> {
    // Three decimals keep the file short.
    let mask = |index: usize| {
        let mut stream = seed.nth(index as u64).stream();
        (0..spec.nodes).map(|_| f64::from(stream.random_range(-1000..=1000)) / 1000.0).collect()
    };
    let outputs = spec.outputs.len();
    let blank = Trained {
        initial,
        intercepts: vec![0.0; outputs],
        weights: vec![vec![0.0; spec.nodes]; outputs],
        masks: (0..spec.inputs.len() + outputs).map(mask).collect(),
    };
    let mut fdcr = fdcr_of(spec, &blank);
    fdcr.train(lessons, teaching)?;
    let Readout { intercepts, weights } = &fdcr.readout;
    Ok(Trained {
        intercepts: shortened(intercepts),
        weights: weights.iter().map(|row| shortened(row)).collect(),
        ..blank
    })
}

/// Controllers run in single precision, so further digits would say nothing.
fn shortened(values: &[f64]) -> Vec<f64> {
    values.iter().map(|&value| (value as f32).to_string().parse().expect("a number")).collect()
}
