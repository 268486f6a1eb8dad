//! A delay line with trained feedback (fDCR), which can hold a cue for as long as needed.

use homeon_input::{Key, Problem};
use homeon_math::{Real, Seed};
use serde::{Deserialize, Serialize};

use super::stepper::Stepper;
use super::{DcrSettings, DelayLine};
use crate::Readout;

/// Periods without input that bring a new state to rest.
const SETTLING: usize = 100;
/// How many running sums a readout keeps, so that none waits for another.
const SUMS: usize = 8;

/// The description of an fDCR. [`Fdcr::train`] fits it, and an [`FdcrState`] runs it.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Fdcr {
    /// Its masks are those of the inputs, then one for each output, which is fed back a step later.
    pub line: DelayLine,
    /// From the nodes to the outputs.
    pub readout: Readout,
    /// The outputs before the first step.
    pub initial: Vec<f64>,
    /// The lowest and highest output, if they are limited.
    #[serde(default, deserialize_with = "homeon_input::exact_list")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clip: Option<[f64; 2]>,
}

impl Fdcr {
    /// Draws an untrained, unclipped one from checked settings. The gains stand in for γ: one for
    /// each input, and one for each output, where 0 makes an output that is not fed back.
    pub fn new(
        settings: &DcrSettings,
        input_gains: &[f64],
        feedback_gains: &[f64],
        seed: Seed,
    ) -> Self {
        let line = DelayLine::new(settings, &[input_gains, feedback_gains].concat(), seed);
        let initial = vec![0.0; feedback_gains.len()];
        let weights = vec![vec![0.0; line.delays.len()]; initial.len()];
        Self {
            line,
            readout: Readout { intercepts: initial.clone(), weights },
            initial,
            clip: None,
        }
    }

    /// How many numbers it takes at each step.
    pub fn inputs(&self) -> usize {
        self.line.masks.len() - self.outputs()
    }

    /// How many numbers it gives at each step.
    pub fn outputs(&self) -> usize {
        self.initial.len()
    }

    /// The control experiment: the same readouts, with nothing fed back.
    pub fn without_feedback(mut self) -> Self {
        let inputs = self.inputs();
        self.line.masks[inputs..].iter_mut().for_each(|mask| mask.fill(0.0));
        self
    }

    /// Checks a description that was read from the table at `key`.
    pub fn check(&self, key: &Key) -> Result<(), Problem> {
        self.line.check(&key.child("line"))?;
        let (outputs, nodes) = (self.outputs(), self.line.delays.len());
        if outputs > self.line.masks.len() {
            let help = "give `line.masks` a mask for each input and each output";
            return Err(key.child("initial").problem("there are more outputs than masks", help));
        }
        let Readout { intercepts, weights } = &self.readout;
        if [intercepts.len(), weights.len()] != [outputs; 2]
            || weights.iter().any(|row| row.len() != nodes)
        {
            let help =
                format!("give each of the {outputs} outputs an intercept and {nodes} weights");
            return Err(key.child("readout").problem("the readout has the wrong shape", help));
        }
        if self.clip.is_some_and(|[low, high]| high <= low) {
            let help = "write the lower end first, as in [-1, 1]";
            return Err(key.child("clip").problem("the range is empty", help));
        }
        Ok(())
    }
}

/// A running fDCR, one in each lane of `R`. Stepping it allocates nothing.
#[derive(Clone, Debug)]
pub struct FdcrState<R> {
    stepper: Stepper<R>,
    inputs: usize,
    /// For each output, a weight for each integration step, which is 0 between the nodes.
    weights: Vec<Vec<R>>,
    intercepts: Vec<R>,
    clip: [R; 2],
    outputs: Vec<R>,
}

impl<R: Real> FdcrState<R> {
    /// At rest, with no input and the initial outputs fed back.
    pub fn new(fdcr: &Fdcr) -> Self {
        let constants =
            |values: &[f64]| values.iter().copied().map(R::constant).collect::<Vec<R>>();
        let (mut stepper, outputs) = (Stepper::new(&fdcr.line), constants(&fdcr.initial));
        R::vectorized(
            #[inline(always)]
            || {
                for _ in 0..SETTLING {
                    let silence = std::iter::repeat_n(R::zero(), fdcr.inputs());
                    stepper.advance(silence.chain(outputs.iter().copied()));
                }
            },
        );
        let spread = |weights: &Vec<f64>| {
            let mut spread = vec![R::zero(); stepper.activity().len()];
            for (&step, &weight) in stepper.node_steps().iter().zip(weights) {
                spread[step] = R::constant(weight);
            }
            spread
        };
        Self {
            inputs: fdcr.inputs(),
            weights: fdcr.readout.weights.iter().map(spread).collect(),
            intercepts: constants(&fdcr.readout.intercepts),
            clip: fdcr.clip.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]).map(R::constant),
            outputs,
            stepper,
        }
    }

    /// Takes `inputs` together with its own last outputs, and returns the new ones.
    #[inline(always)]
    pub fn step(&mut self, inputs: &[R]) -> &[R] {
        assert_eq!(inputs.len(), self.inputs);
        self.stepper.advance(inputs.iter().chain(&self.outputs).copied());
        let [low, high] = self.clip;
        let readouts = self.weights.iter().zip(&self.intercepts);
        for (output, (weights, &intercept)) in self.outputs.iter_mut().zip(readouts) {
            // In this order a NaN stays one, and shows.
            *output = high.min(low.max(dot(weights, self.stepper.activity()) + intercept));
        }
        &self.outputs
    }

    /// Replaces the outputs, so that the next step feeds `teacher` back.
    #[inline(always)]
    pub fn force(&mut self, teacher: &[R]) {
        self.outputs.copy_from_slice(teacher);
    }

    /// What the next step will feed back.
    #[inline(always)]
    pub fn outputs(&self) -> &[R] {
        &self.outputs
    }

    /// The activity at each node.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = R> {
        self.stepper.nodes()
    }
}

#[inline(always)]
fn dot<R: Real>(weights: &[R], values: &[R]) -> R {
    let ((weights, last_weights), (values, last_values)) =
        (weights.as_chunks::<SUMS>(), values.as_chunks::<SUMS>());
    let mut sums = [R::zero(); SUMS];
    for (weights, values) in weights.iter().zip(values) {
        for index in 0..SUMS {
            sums[index] += weights[index] * values[index];
        }
    }
    let mut total = R::zero();
    for sum in sums {
        total += sum;
    }
    for (&weight, &value) in last_weights.iter().zip(last_values) {
        total += weight * value;
    }
    total
}
