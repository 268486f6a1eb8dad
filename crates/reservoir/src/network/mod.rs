//! Echo state networks, with or without distance delays and BCM plasticity.

mod activation;
mod bcm;
mod circuit;
mod settings;
mod wiring;

use std::sync::Arc;

use homeon_math::{InstructionSet, Kernel, Real, Seed};

use self::bcm::Plasticity;
use self::circuit::{Circuit, History};
pub use self::settings::EsnSettings;
pub use self::wiring::{Neuron, Synapse, Wiring};
use crate::{Batch, Reservoir};

/// One network and its recent activity.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    circuit: Arc<Circuit>,
    plasticity: Option<Arc<Plasticity>>,
    history: History<f32>,
    state: Vec<f64>,
    instructions: InstructionSet,
}

impl Network {
    pub fn new(settings: &EsnSettings, inputs: usize, seed: Seed) -> Self {
        let wiring = settings.wiring(inputs, seed);
        let circuit = Circuit::new(settings, &wiring, inputs);
        Self {
            plasticity: settings.bcm.as_ref().map(|bcm| Arc::new(Plasticity::new(bcm, &wiring))),
            history: circuit.history(),
            state: vec![0.0; circuit.features],
            circuit: Arc::new(circuit),
            instructions: InstructionSet::widest(),
        }
    }
}

impl Reservoir for Network {
    fn inputs(&self) -> usize {
        self.circuit.inputs
    }

    fn features(&self) -> usize {
        self.circuit.features
    }

    fn step(&mut self, input: &[f64]) -> &[f64] {
        assert_eq!(input.len(), self.circuit.inputs);
        compiled(
            self.instructions,
            #[inline(always)]
            || {
                self.circuit.step(&mut self.history, input);
                self.circuit.read(&self.history, 0, &mut self.state);
            },
        );
        &self.state
    }

    fn reset(&mut self) {
        self.history.clear();
    }

    fn duplicate(&self) -> Box<dyn Reservoir> {
        Box::new(self.clone())
    }

    fn adapt(&mut self, sequences: &[&[f64]]) {
        if let Some(plasticity) = &self.plasticity {
            compiled(
                self.instructions,
                #[inline(always)]
                || plasticity.adapt(Arc::make_mut(&mut self.circuit), sequences),
            );
        }
        self.reset();
    }

    fn batch(&self, copies: usize) -> Box<dyn Batch> {
        self.instructions.run(Widen { network: self, copies })
    }
}

/// Runs scalar code compiled for an instruction set. Without one, a fused multiply-add is a call.
fn compiled(instructions: InstructionSet, work: impl FnOnce()) {
    struct Work<F>(F);
    impl<F: FnOnce()> Kernel for Work<F> {
        type Output = ();
        fn run<R: Real>(self) {
            R::vectorized(self.0);
        }
    }
    instructions.run(Work(work));
}

struct Widen<'a> {
    network: &'a Network,
    copies: usize,
}

impl Kernel for Widen<'_> {
    type Output = Box<dyn Batch>;
    fn run<R: Real>(self) -> Box<dyn Batch> {
        let Network { circuit, history, state, .. } = self.network;
        let groups = vec![history.widen::<R>(); self.copies.div_ceil(R::LANES)];
        Box::new(Lanes { circuit: circuit.clone(), groups, state: state.clone() })
    }
}

/// Copies of a network, one to a lane.
struct Lanes<R> {
    circuit: Arc<Circuit>,
    groups: Vec<History<R>>,
    state: Vec<f64>,
}

impl<R: Real> Batch for Lanes<R> {
    fn step(&mut self, inputs: &[f64]) {
        let rows = inputs.chunks(R::LANES * self.circuit.inputs);
        for (history, inputs) in self.groups.iter_mut().zip(rows) {
            R::vectorized(
                #[inline(always)]
                || self.circuit.step(history, inputs),
            );
        }
    }

    fn state(&mut self, copy: usize) -> &[f64] {
        self.circuit.read(&self.groups[copy / R::LANES], copy % R::LANES, &mut self.state);
        &self.state
    }
}

#[cfg(test)]
mod tests {
    use super::settings::{Bcm, Delays};
    use super::*;

    #[test]
    fn neither_lanes_nor_the_instruction_set_change_a_bit() {
        let bcm = Some(Bcm { warm_up: 5, steps: 20, ..Bcm::default() });
        let delays = Some(Delays::default());
        let settings =
            EsnSettings { units: 43, read_inputs: true, delays, bcm, ..EsnSettings::default() };
        let signal: Vec<f64> = (0..2000).map(|index| f64::from(index).sin()).collect();
        let prepared = |instructions| {
            let mut network = Network { instructions, ..Network::new(&settings, 2, Seed(1)) };
            network.adapt(&[&signal]);
            network.step(&[0.3, 0.4]);
            network
        };
        for instructions in InstructionSet::available() {
            let mut batch = prepared(instructions).batch(19);
            let mut singles = vec![prepared(InstructionSet::widest()); 19];
            for inputs in signal.chunks_exact(2 * 19) {
                batch.step(inputs);
                for (copy, single) in singles.iter_mut().enumerate() {
                    assert_eq!(batch.state(copy), single.step(&inputs[2 * copy..][..2]));
                }
            }
        }
    }
}
