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

    /// Copies that go on from the present state, each with inputs of its own. They give the bits
    /// that [`Reservoir::step`] would, and some models step them several times as fast.
    fn batch(&self, copies: usize) -> Box<dyn Batch> {
        Box::new(OneByOne((0..copies).map(|_| (self.duplicate(), Vec::new())).collect()))
    }
}

/// Copies of one reservoir that step together.
pub trait Batch {
    /// Takes a row of input for each copy.
    fn step(&mut self, inputs: &[f64]);

    /// The state of one copy, once there has been a step.
    fn state(&mut self, copy: usize) -> &[f64];
}

/// Each copy with its last state.
struct OneByOne(Vec<(Box<dyn Reservoir>, Vec<f64>)>);

impl Batch for OneByOne {
    fn step(&mut self, inputs: &[f64]) {
        for (copy, (reservoir, state)) in self.0.iter_mut().enumerate() {
            let width = reservoir.inputs();
            reservoir.step(&inputs[copy * width..][..width]).clone_into(state);
        }
    }

    fn state(&mut self, copy: usize) -> &[f64] {
        &self.0[copy].1
    }
}
