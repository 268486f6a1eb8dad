//! What all models have in common.

use crate::Chart;

/// A driven dynamical system, whose state is what a linear readout sees.
pub trait Reservoir: Send + Sync {
    /// How many numbers it takes at each step.
    fn inputs(&self) -> usize;

    /// How many numbers its state has.
    fn features(&self) -> usize;

    /// Takes one input and returns the state that follows from it.
    fn step(&mut self, input: &[f64]) -> &[f64];

    /// Forgets all input so far. What it has learnt stays.
    fn reset(&mut self);

    /// A copy that goes on with the same bits.
    fn duplicate(&self) -> Box<dyn Reservoir>;

    /// Lets its plasticity, if it has any, act on sequences of input rows, and resets it. A model
    /// reads only as much as it needs, and repeats what is too short. Call it before
    /// [`Reservoir::features`], which may change.
    fn adapt(&mut self, _sequences: &[&[f64]]) {}

    /// Pictures of how it is built, if it has any.
    fn charts(&self) -> Vec<Chart> {
        Vec::new()
    }

    /// Takes rows of input and writes a row of `states` for each, as [`Reservoir::step`] would.
    fn run(&mut self, inputs: &[f64], states: &mut [f64]) {
        let (width, features) = (self.inputs(), self.features());
        for (input, state) in inputs.chunks_exact(width).zip(states.chunks_exact_mut(features)) {
            state.copy_from_slice(self.step(input));
        }
    }
}
