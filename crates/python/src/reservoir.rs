//! `homeon.Reservoir`

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use homeon_experiment::{Bundled, load_model};
use homeon_input::Error;
use homeon_math::Seed;
use homeon_reservoir::{Model, Readout, Regression};
use pyo3::prelude::*;

use crate::arguments;
use crate::arrays::{self, Packed};
use crate::fault::Result;
use crate::work::{go_on, interruptible};

/// Models list ridges for clean benchmarks, and measured data need these too.
const LARGE_RIDGES: [f64; 4] = [0.01, 0.1, 1.0, 10.0];
/// One in so many rows, the last ones, choose the ridge.
const VALIDATION_SHARE: usize = 5;

/// A checked model in JSON, and its input range.
#[pyfunction]
pub fn read_model(name: PathBuf, settings: Vec<String>) -> Result<(String, (f64, f64))> {
    let model = load_model(&Bundled::Model.resolve(name)?, &arguments::overrides(&settings)?)?;
    Ok((serde_json::to_string(&model)?, model.input_range.into()))
}

/// A reservoir in one state, from which every call starts.
#[pyclass(frozen, module = "homeon._native")]
pub struct Reservoir {
    start: Box<dyn homeon_reservoir::Reservoir>,
    ridges: Vec<f64>,
}

#[pymethods]
impl Reservoir {
    /// At rest, after any plasticity has acted on the `lesson`.
    #[new]
    fn new(py: Python, model: &str, inputs: usize, seed: u64, lesson: &[u8]) -> Result<Self> {
        let model: Model = serde_json::from_str(model)?;
        model.check().map_err(|problem| Error::new(problem.to_string()))?;
        let lesson = arrays::rows(lesson, inputs)?;
        py.detach(|| {
            let mut start = model.build(inputs, Seed(seed));
            start.adapt(&[&lesson]);
            Ok(Self { start, ridges: [&model.ridges[..], &LARGE_RIDGES].concat() })
        })
    }

    fn features(&self) -> usize {
        self.start.features()
    }

    fn after(&self, py: Python, inputs: &[u8]) -> Result<Self> {
        let start = interruptible(py, 1, |stop| self.feed(inputs, stop, |_, _| {}))?;
        Ok(Self { start, ridges: self.ridges.clone() })
    }

    fn states(&self, py: Python, inputs: &[u8]) -> Result<Packed> {
        let help = "give fewer rows; `Reservoir.fit` and `predict` take any number";
        let mut states = arrays::room("the states", self.rows_in(inputs), self.features(), help)?;
        interruptible(py, 1, |stop| self.feed(inputs, stop, |_, state| states.extend(state)))?;
        Ok(Packed(states))
    }

    /// The readout's weights and intercepts, and the ridge.
    #[pyo3(signature = (inputs, targets, outputs, washout, ridge))]
    fn fit(
        &self,
        py: Python,
        inputs: &[u8],
        targets: &[u8],
        outputs: usize,
        washout: usize,
        ridge: Option<f64>,
    ) -> Result<(Packed, Packed, f64)> {
        let rows = self.rows_in(inputs);
        let targets = arrays::vector(targets, rows * outputs)?;
        let validated = rows - rows.saturating_sub(washout) / VALIDATION_SHARE;
        let ridges = ridge.as_ref().map_or(&self.ridges[..], std::slice::from_ref);
        interruptible(py, 1, |stop| {
            let mut blocks = [(); 2].map(|()| Regression::new(self.features(), outputs));
            self.feed(inputs, stop, |row, state| {
                if row >= washout {
                    blocks[usize::from(row >= validated)]
                        .push(state, &targets[row * outputs..][..outputs]);
                }
            })?;
            let [training, validation] = &mut blocks;
            let (Readout { intercepts, weights }, ridge) =
                training.solve_validated(validation, ridges);
            Ok((Packed(weights.concat()), Packed(intercepts), ridge))
        })
    }

    fn predict(
        &self,
        py: Python,
        inputs: &[u8],
        weights: &[u8],
        intercepts: &[u8],
    ) -> Result<Packed> {
        let intercepts = arrays::rows(intercepts, 1)?;
        let (outputs, features) = (intercepts.len(), self.features());
        let weights = arrays::vector(weights, outputs * features)?;
        let readout =
            Readout { intercepts, weights: weights.chunks(features).map(Vec::from).collect() };
        let mut predictions =
            arrays::room("the predictions", self.rows_in(inputs), outputs, "give fewer rows")?;
        interruptible(py, 1, |stop| {
            self.feed(inputs, stop, |_, state| {
                predictions.extend((0..outputs).map(|output| readout.output(output, state)));
            })
        })?;
        Ok(Packed(predictions))
    }
}

impl Reservoir {
    fn rows_in(&self, inputs: &[u8]) -> usize {
        inputs.len() / (8 * self.start.inputs())
    }

    /// Calls `each` with a row's number and the state after it, and returns the reservoir at the end.
    fn feed(
        &self,
        inputs: &[u8],
        stop: &AtomicBool,
        mut each: impl FnMut(usize, &[f64]),
    ) -> Result<Box<dyn homeon_reservoir::Reservoir>> {
        let (mut reservoir, width) = (self.start.duplicate(), self.start.inputs());
        for (row, input) in arrays::rows(inputs, width)?.chunks(width).enumerate() {
            go_on(stop)?;
            each(row, reservoir.step(input));
        }
        Ok(reservoir)
    }
}
