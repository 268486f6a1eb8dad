//! The delay-sensitive BCM rule.
//!
//! Δw = η x(n) (x(n) − θ) x′(n − d), with θ = mean(x)² / y₀: x is the receiver's activity, and
//! x′ the sender's as it arrives. Only synapses between neurons that start positive learn.

use std::array;

use super::circuit::{Circuit, History, WIDTH};
use super::settings::Bcm;
use super::wiring::{Neuron, Wiring};

/// The rule's constants, laid out like a [`Circuit`].
#[derive(Debug)]
pub(super) struct Plasticity {
    settings: Bcm,
    blocks: Vec<PlasticBlock>,
}

#[derive(Debug)]
struct PlasticBlock {
    targets: [f32; WIDTH],
    /// One for each bundle.
    rates: Vec<[f32; WIDTH]>,
}

impl Plasticity {
    pub fn new(settings: &Bcm, wiring: &Wiring) -> Self {
        let block = |neurons: &[Neuron]| {
            let bundles = neurons.iter().map(|neuron| neuron.synapses.len()).max().unwrap_or(0);
            let (mut targets, mut rates) = ([1.0; WIDTH], vec![[0.0; WIDTH]; bundles]);
            for (slot, neuron) in neurons.iter().enumerate() {
                targets[slot] = settings.target.of(neuron.cluster) as f32;
                for (rates, synapse) in rates.iter_mut().zip(&neuron.synapses) {
                    if let Some(sender) = wiring.neurons.get(synapse.source)
                        && synapse.weight > 0.0
                    {
                        rates[slot] = settings.rate.between(sender.cluster, neuron.cluster) as f32;
                    }
                }
            }
            PlasticBlock { targets, rates }
        };
        Self {
            settings: settings.clone(),
            blocks: wiring.neurons.chunks(WIDTH).map(block).collect(),
        }
    }

    /// Makes its passes over the sequences in turn. Each starts from silence, and reads on from
    /// where the last pass over that sequence stopped.
    #[inline(always)]
    pub fn adapt(&self, circuit: &mut Circuit, sequences: &[&[f64]]) {
        let Bcm { window, passes, warm_up, steps, .. } = self.settings;
        let usable = sequences.iter().filter(|sequence| sequence.len() >= circuit.inputs);
        let mut readers: Vec<_> =
            usable.map(|sequence| sequence.chunks_exact(circuit.inputs).cycle()).collect();
        for reader in (0..readers.len()).cycle().take(passes) {
            let mut history = circuit.history();
            let mut means = RunningMeans::new(self.blocks.len(), window);
            for (step, input) in readers[reader].by_ref().take(warm_up + steps).enumerate() {
                circuit.step(&mut history, input);
                means.observe(&history);
                if step >= warm_up {
                    self.learn(circuit, &history, &means);
                }
            }
        }
    }

    #[inline(always)]
    fn learn(&self, circuit: &mut Circuit, history: &History<f32>, means: &RunningMeans) {
        let arrived = history.arrivals();
        for (index, (block, plastic)) in circuit.blocks.iter_mut().zip(&self.blocks).enumerate() {
            let (activity, means) = (history.block(index), means.of(index));
            let drive: [f32; WIDTH] = array::from_fn(|slot| {
                let threshold = means[slot] * means[slot] / plastic.targets[slot];
                activity[slot] * (activity[slot] - threshold)
            });
            for (bundle, rates) in block.bundles.iter_mut().zip(&plastic.rates) {
                let sent = bundle.offsets.map(|offset| arrived[offset as usize]);
                for slot in 0..WIDTH {
                    bundle.weights[slot] += rates[slot] * drive[slot] * sent[slot];
                }
            }
        }
    }
}

/// Each neuron's mean activity over the last steps.
struct RunningMeans {
    window: usize,
    /// A ring of `window` rows of blocks.
    recent: Vec<[f32; WIDTH]>,
    oldest: usize,
    /// In double precision, so that adding and removing leaves no drift to speak of.
    sums: Vec<[f64; WIDTH]>,
}

impl RunningMeans {
    fn new(blocks: usize, window: usize) -> Self {
        let (recent, sums) = (vec![[0.0; WIDTH]; blocks * window], vec![[0.0; WIDTH]; blocks]);
        Self { window, recent, oldest: 0, sums }
    }

    #[inline(always)]
    fn observe(&mut self, history: &History<f32>) {
        let row = &mut self.recent[self.oldest * self.sums.len()..];
        for (block, (sums, old)) in self.sums.iter_mut().zip(row).enumerate() {
            let new = history.block(block);
            for slot in 0..WIDTH {
                sums[slot] += f64::from(new[slot]) - f64::from(old[slot]);
            }
            *old = new;
        }
        self.oldest = (self.oldest + 1) % self.window;
    }

    #[inline(always)]
    fn of(&self, block: usize) -> [f32; WIDTH] {
        self.sums[block].map(|sum| sum as f32 / self.window as f32)
    }
}
