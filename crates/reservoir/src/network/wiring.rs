//! Drawing one network from the distribution that its settings describe.

use homeon_math::{Seed, Stream, normal};
use rand::Rng;

use super::settings::{Delays, EsnSettings};

/// The neurons and synapses of an echo state network, before any plasticity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wiring {
    /// In the order of the state.
    pub neurons: Vec<Neuron>,
}

/// A leaky neuron.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Neuron {
    /// The cluster that it was drawn from.
    pub cluster: usize,
    /// Where it lies; the origin in a network without delays.
    pub position: [f64; 2],
    /// Added to its input.
    pub bias: f32,
    /// How much of its state each step replaces.
    pub leak: f32,
    /// Those that feed it.
    pub synapses: Vec<Synapse>,
}

/// A weighted, delayed connection.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Synapse {
    /// The index of a neuron, or the number of neurons plus the index of an input.
    pub source: usize,
    /// At least 1, which carries a neuron's last state or the present input.
    pub delay: usize,
    /// Multiplies what arrives.
    pub weight: f32,
}

impl EsnSettings {
    /// The network that [`Model::build`](crate::Model::build) makes from the same arguments.
    ///
    /// Every possible synapse has its own random numbers, so that a small change of the settings
    /// gives a similar network from the same seed. Tuning depends on that.
    pub fn wiring(&self, inputs: usize, seed: Seed) -> Wiring {
        let clusters = self.memberships();
        let mut stream = seed.named("positions").stream();
        let mut place = |&cluster: &usize| match &self.delays {
            Some(delays) => delays.position(cluster, &mut stream),
            None => [0.0; 2],
        };
        let mut positions: Vec<[f64; 2]> = clusters.iter().map(&mut place).collect();
        let input_position = self.delays.as_ref().map_or([0.0; 2], |delays| delays.input_position);
        positions.resize(self.units + inputs, input_position);

        let neuron = |(index, &cluster): (usize, &usize)| {
            let mut stream = seed.named("weights").nth(index as u64).stream();
            let bias = (self.bias_scale.of(cluster) * signed(&mut stream)) as f32;
            let position = positions[index];
            let synapse = |source: usize| {
                let (chance, scale) = match clusters.get(source) {
                    Some(&sender) => (
                        self.connectivity.between(sender, cluster),
                        self.weight_scale.between(sender, cluster),
                    ),
                    None => (self.input_connectivity.of(cluster), self.input_scale.of(cluster)),
                };
                let (luck, weight) = (stream.random::<f64>(), scale * signed(&mut stream));
                let delay = |delays: &Delays| delays.between(positions[source], position);
                (luck < chance).then(|| Synapse {
                    source,
                    delay: self.delays.as_ref().map_or(1, delay),
                    weight: weight as f32,
                })
            };
            let synapses = (0..positions.len()).filter_map(synapse).collect();
            Neuron { cluster, position, bias, leak: self.leak.of(cluster) as f32, synapses }
        };
        Wiring { neurons: by_fan_in(clusters.iter().enumerate().map(neuron).collect()) }
    }

    /// Each neuron's cluster, as close to the clusters' shares as whole numbers come.
    fn memberships(&self) -> Vec<usize> {
        let ends: Vec<f64> = (0..self.clusters)
            .scan(0.0, |end, cluster| {
                *end += self.share.of(cluster);
                Some(*end)
            })
            .collect();
        let spacing = ends[self.clusters - 1] / self.units as f64;
        let cluster = |index| ends.partition_point(|&end| end < (index as f64 + 0.5) * spacing);
        (0..self.units).map(cluster).collect()
    }
}

impl Delays {
    /// A draw from a cluster's Gaussian, moved to the field's edge if it falls outside.
    fn position(&self, cluster: usize, stream: &mut Stream) -> [f64; 2] {
        let (along, across) = (normal(stream), normal(stream));
        let correlation = self.correlation.of(cluster);
        let mixed = correlation * along + (1.0 - correlation * correlation).sqrt() * across;
        [
            (self.mean_x.of(cluster) + self.spread_x.of(cluster) * along).clamp(0.0, self.field[0]),
            (self.mean_y.of(cluster) + self.spread_y.of(cluster) * mixed).clamp(0.0, self.field[1]),
        ]
    }

    /// ⌈longest · distance / diagonal⌉, and at least one step.
    fn between(&self, from: [f64; 2], to: [f64; 2]) -> usize {
        let square = |[x, y]: [f64; 2]| x * x + y * y;
        let share = (square([to[0] - from[0], to[1] - from[1]]) / square(self.field)).sqrt();
        ((self.longest as f64 * share).ceil() as usize).max(1)
    }
}

fn signed(stream: &mut Stream) -> f64 {
    2.0 * stream.random::<f64>() - 1.0
}

/// Renumbers neurons by their number of synapses, so that those stepped together have equal work.
fn by_fan_in(neurons: Vec<Neuron>) -> Vec<Neuron> {
    let mut sorted: Vec<(usize, Neuron)> = neurons.into_iter().enumerate().collect();
    sorted.sort_by_key(|(_, neuron)| neuron.synapses.len());
    let mut numbers = vec![0; sorted.len()];
    sorted.iter().enumerate().for_each(|(new, &(old, _))| numbers[old] = new);
    let renumber = |(_, mut neuron): (usize, Neuron)| {
        for synapse in &mut neuron.synapses {
            synapse.source = numbers.get(synapse.source).copied().unwrap_or(synapse.source);
        }
        neuron
    };
    sorted.into_iter().map(renumber).collect()
}
