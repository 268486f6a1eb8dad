//! A controller's reservoir blocks while they run.

use std::sync::Arc;

use homeon_math::Real;
use homeon_neuro::{Block, NeuronState};
use homeon_reservoir::FdcrState;

use crate::reservoirs::fdcr_of;

#[derive(Clone, Debug)]
pub(crate) struct Memory<R> {
    pub blocks: Arc<[Block]>,
    /// One for each block that is trained.
    pub states: Vec<Option<FdcrState<R>>>,
    /// Block by block. Those of an untrained block stay as they are set.
    pub readouts: Vec<R>,
    inputs: Vec<R>,
}

impl<R: Real> Memory<R> {
    pub fn new(blocks: &Arc<[Block]>, has_feedback: bool) -> Self {
        let state = |block: &Block| {
            let fdcr = fdcr_of(&block.spec, block.spec.trained.as_ref()?);
            Some(FdcrState::new(&if has_feedback { fdcr } else { fdcr.without_feedback() }))
        };
        let initial = |block: &Block| match &block.spec.trained {
            Some(trained) => trained.initial.clone(),
            None => vec![0.0; block.spec.outputs.len()],
        };
        let most_inputs = blocks.iter().map(|block| block.sources.len()).max().unwrap_or(0);
        Self {
            states: blocks.iter().map(state).collect(),
            readouts: blocks.iter().flat_map(initial).map(R::constant).collect(),
            inputs: Vec::with_capacity(most_inputs),
            blocks: blocks.clone(),
        }
    }

    /// Feeds each block its neurons' outputs of the step before.
    #[inline(always)]
    pub fn step(&mut self, neurons: &[NeuronState<R>]) {
        let mut first = 0;
        for (block, state) in self.blocks.iter().zip(&mut self.states) {
            let count = block.spec.outputs.len();
            if let Some(state) = state {
                self.inputs.clear();
                self.inputs.extend(block.sources.iter().map(|&slot| neurons[slot].output));
                self.readouts[first..first + count].copy_from_slice(state.step(&self.inputs));
            }
            first += count;
        }
    }
}
