//! A running kWTA network.

use homeon_math::{Seed, Stream, normal};
use rand::Rng;
use rand::seq::SliceRandom;

use super::spikes::Spikes;
use super::{KwtaPhase, KwtaSettings};
use crate::Reservoir;

#[derive(Clone, Debug)]
pub(crate) struct Kwta {
    settings: KwtaSettings,
    seed: Seed,
    inputs: usize,
    receptive_field: usize,
    /// A row of targets for each source.
    weights: Vec<f64>,
    thresholds: Vec<f64>,
    excitation: Vec<f64>,
    /// Where a reset leads.
    start: Spikes,
    previous: Spikes,
    spikes: Spikes,
    noise: Stream,
}

impl Kwta {
    pub(crate) fn new(settings: &KwtaSettings, inputs: usize, seed: Seed) -> Self {
        let neurons = settings.neurons;
        let mut stream = seed.named("weights").stream();
        let weight = |index: usize| {
            let (exists, size) =
                (stream.random_bool(settings.connectivity), stream.random::<f64>());
            if exists && index / neurons != index % neurons {
                settings.initial_weight * size
            } else {
                0.0
            }
        };
        let weights = (0..neurons * neurons).map(weight).collect();
        let mut stream = seed.named("thresholds").stream();
        let thresholds =
            (0..neurons).map(|_| settings.threshold_spread * normal(&mut stream)).collect();
        let start = Spikes::random(neurons, settings.winners, &mut seed.named("start").stream());
        let even_share = (neurons * 3 / 5 / inputs.max(1)).max(1);
        Self {
            settings: settings.clone(),
            seed,
            inputs,
            receptive_field: settings.receptive_field.unwrap_or(even_share),
            weights,
            thresholds,
            excitation: vec![0.0; neurons],
            previous: start.clone(),
            spikes: start.clone(),
            start,
            noise: seed.named("noise").stream(),
        }
    }

    fn advance(&mut self, input: &[f64], noise: f64) {
        let neurons = self.settings.neurons;
        std::mem::swap(&mut self.previous, &mut self.spikes);
        self.excitation
            .iter_mut()
            .zip(&self.thresholds)
            .for_each(|(sum, threshold)| *sum = -threshold);
        for &source in self.previous.firing() {
            let weights = &self.weights[source * neurons..][..neurons];
            self.excitation.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight);
        }
        // Fields lie side by side, and overlap only once they have gone round all neurons.
        let mut driven = (0..neurons).cycle();
        for value in input {
            for neuron in driven.by_ref().take(self.receptive_field) {
                self.excitation[neuron] += self.settings.drive * value;
            }
        }
        self.spikes.compete(&self.excitation);
        self.spikes.add_noise(noise, &mut self.noise);
    }

    /// STDP: strengthens each synapse that led to a spike, even from zero, and weakens its reverse.
    fn learn_timing(&mut self, rate: f64) {
        let neurons = self.settings.neurons;
        for &early in self.previous.firing() {
            for &late in self.spikes.firing() {
                // If both fired twice the changes cancel, which also rules out self-connections.
                if !(self.spikes.fires(early) && self.previous.fires(late)) {
                    let (causal, reverse) = (early * neurons + late, late * neurons + early);
                    self.weights[causal] = (self.weights[causal] + rate).min(1.0);
                    self.weights[reverse] = (self.weights[reverse] - rate).max(0.0);
                }
            }
        }
    }

    /// Intrinsic plasticity: draws each neuron's firing rate towards k/n.
    fn learn_thresholds(&mut self, rate: f64) {
        let target = self.settings.winners as f64 / self.settings.neurons as f64;
        for (threshold, level) in self.thresholds.iter_mut().zip(self.spikes.levels()) {
            *threshold += rate * (level - target);
        }
    }

    fn undergo<'a>(
        &mut self,
        phase: &KwtaPhase,
        rows: impl Iterator<Item = &'a [f64]>,
        seed: Seed,
    ) {
        self.noise = seed.named("noise").stream();
        for input in rows.take(phase.steps) {
            self.advance(input, phase.noise);
            if phase.synaptic_rate > 0.0 {
                self.learn_timing(phase.synaptic_rate);
            }
            self.learn_thresholds(phase.intrinsic_rate);
        }
        if phase.shuffle_weights {
            self.shuffle_weights(&mut seed.named("weights").stream());
        }
        if phase.shuffle_thresholds {
            self.thresholds.shuffle(&mut seed.named("thresholds").stream());
        }
    }

    /// Leaves the diagonal at zero.
    fn shuffle_weights(&mut self, stream: &mut Stream) {
        let neurons = self.settings.neurons;
        let places = (0..neurons * neurons).filter(|index| index / neurons != index % neurons);
        let mut values: Vec<f64> = places.clone().map(|index| self.weights[index]).collect();
        values.shuffle(stream);
        places.zip(values).for_each(|(index, value)| self.weights[index] = value);
    }
}

impl Reservoir for Kwta {
    fn inputs(&self) -> usize {
        self.inputs
    }

    fn features(&self) -> usize {
        self.settings.neurons
    }

    fn step(&mut self, input: &[f64]) -> &[f64] {
        self.advance(input, self.settings.noise);
        self.spikes.levels()
    }

    fn reset(&mut self) {
        self.spikes.clone_from(&self.start);
        self.noise = self.seed.named("noise").stream();
    }

    fn duplicate(&self) -> Box<dyn Reservoir> {
        Box::new(self.clone())
    }

    fn adapt(&mut self, sequences: &[&[f64]]) {
        self.reset();
        let width = self.inputs.max(1);
        let mut rows = sequences.iter().flat_map(|sequence| sequence.chunks_exact(width)).cycle();
        for (index, phase) in self.settings.phases.clone().iter().enumerate() {
            self.undergo(phase, &mut rows, self.seed.named("phase").nth(index as u64));
        }
        // Plasticity ends on a cycle that ignores the input, so where it goes on from matters.
        let mut stream = self.seed.named("restart").stream();
        if let Some(moved) = self.settings.perturbation {
            self.start.clone_from(&self.spikes);
            self.start.displace(moved, &mut stream);
        } else if self.settings.plastic_steps() > 0 {
            self.start = Spikes::random(self.settings.neurons, self.settings.winners, &mut stream);
        }
        self.reset();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Four neurons, two of which fire, each under the full control of one input.
    fn steered(phase: KwtaPhase, rows: &[[f64; 4]]) -> Kwta {
        let settings = KwtaSettings {
            neurons: 4,
            winners: 2,
            drive: 100.0,
            connectivity: 0.0,
            threshold_spread: 0.0,
            ..KwtaSettings::default()
        };
        let mut network = Kwta::new(&settings, 4, Seed(0));
        network.step(&[1.0, 1.0, 0.0, 0.0]);
        network.undergo(&phase, rows.iter().map(|row| &row[..]), Seed(0));
        network
    }

    #[test]
    fn stdp_grows_causal_synapses_from_zero_and_weakens_their_reverse() {
        let phase = KwtaPhase { synaptic_rate: 0.25, ..KwtaPhase::default() };
        let mut rows = vec![[0.0, 1.0, 1.0, 0.0]; 2];
        let grown = [[0.0, 0.25, 0.25, 0.0], [0.0, 0.0, 0.25, 0.0], [0.0; 4], [0.0; 4]];
        assert_eq!(steered(phase.clone(), &rows).weights, grown.concat());
        rows.push([1.0, 1.0, 0.0, 0.0]);
        let reversed = [[0.0; 4], [0.25, 0.0, 0.0, 0.0], [0.25, 0.25, 0.0, 0.0], [0.0; 4]];
        assert_eq!(steered(phase, &rows).weights, reversed.concat());
    }

    #[test]
    fn thresholds_rise_with_a_spike_and_fall_without() {
        let phase = KwtaPhase { intrinsic_rate: 0.5, ..KwtaPhase::default() };
        let network = steered(phase, &[[0.0, 1.0, 1.0, 0.0], [0.0, 1.0, 0.0, 1.0]]);
        assert_eq!(network.thresholds, [-0.5, 0.5, 0.0, 0.0]);
    }

    #[test]
    fn shuffling_moves_weights_but_keeps_their_values_and_the_empty_diagonal() {
        let mut network = Kwta::new(&KwtaSettings::default(), 4, Seed(1));
        let mut before = network.weights.clone();
        network.shuffle_weights(&mut Seed(2).stream());
        assert_ne!(network.weights, before);
        assert!(network.weights.iter().step_by(101).all(|weight| *weight == 0.0));
        network.weights.sort_by(f64::total_cmp);
        before.sort_by(f64::total_cmp);
        assert_eq!(network.weights, before);
    }

    #[test]
    fn a_perturbation_starts_twice_its_size_from_the_last_state() {
        let start = |moved| {
            let phases = vec![KwtaPhase { steps: 50, ..KwtaPhase::default() }];
            let settings =
                KwtaSettings { perturbation: Some(moved), phases, ..KwtaSettings::default() };
            let mut network = Kwta::new(&settings, 1, Seed(3));
            network.adapt(&[&[1.0]]);
            network.spikes.levels().to_vec()
        };
        for moved in [1, 5, 12] {
            assert_eq!(
                start(0).into_iter().zip(start(moved)).filter(|(a, b)| a != b).count(),
                2 * moved
            );
        }
    }
}
