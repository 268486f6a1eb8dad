//! The thesis's three operators (section 4.5.3): neurons, synapses and biases.

use homeon_math::{Stream, normal};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::genome::{Genes, Link, Source};
use crate::group::Group;
use crate::{Encoding, Genome, Variation};

/// Biases move on a grid of thousandths, so that a controller file is both short and exact.
const BIAS_STEPS_PER_UNIT: f64 = 1000.0;
/// How many pairs of neurons an insertion draws before it gives up on finding a free one.
const ATTEMPTS: usize = 32;

/// How much a child differs from its parent. Each probability is from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mutation {
    /// That a bias moves, for each bias.
    pub bias_probability: f64,
    /// The standard deviation of that move.
    pub bias_sigma: f64,
    /// That a neuron is added, for each spare one not in use.
    pub insert_neuron: f64,
    /// That a neuron is deleted with its synapses, for each added one.
    pub delete_neuron: f64,
    /// That a synapse is added, for each one still allowed.
    pub insert_synapse: f64,
    /// That a synapse is deleted, for each one that is not protected.
    pub delete_synapse: f64,
}

impl Variation for Encoding {
    type Genome = Genome;
    type Settings = Mutation;

    /// The first is the starting controller itself, so that a good one is never lost.
    fn founder(&self, index: usize, mutation: &Mutation, stream: &mut Stream) -> Genome {
        let mut genome = self.start();
        if index == 0 {
            return genome;
        }
        for (group, genes) in self.groups.iter().zip(&mut genome.groups) {
            scatter_biases(group, genes, |place| place < group.first_spare(), stream);
            mutate_neurons(group, genes, mutation, stream);
            self.mutate_synapses(group, genes, mutation, stream);
        }
        genome
    }

    fn child(&self, parent: &Genome, mutation: &Mutation, stream: &mut Stream) -> Genome {
        let mut genome = parent.clone();
        for (group, genes) in self.groups.iter().zip(&mut genome.groups) {
            mutate_neurons(group, genes, mutation, stream);
            self.mutate_synapses(group, genes, mutation, stream);
            mutate_biases(group, genes, mutation, stream);
        }
        genome
    }
}

impl Encoding {
    fn mutate_synapses(
        &self,
        group: &Group,
        genes: &mut Genes,
        mutation: &Mutation,
        stream: &mut Stream,
    ) {
        for kept in &mut genes.kept {
            let change = if *kept { mutation.delete_synapse } else { mutation.insert_synapse };
            *kept ^= stream.random_bool(change);
        }
        let room = group.rules.new_synapses - genes.links.len();
        genes.links.retain(|_| !stream.random_bool(mutation.delete_synapse));
        for _ in 0..room {
            if stream.random_bool(mutation.insert_synapse) {
                let link = (0..ATTEMPTS).find_map(|_| self.draw_link(group, genes, stream));
                genes.links.extend(link);
            }
        }
        // One order, so that equal controllers have equal genomes.
        genes.links.sort_unstable_by_key(|link| (link.to, link.from));
    }

    /// A synapse between a random source and target, if both exist and are not yet joined.
    fn draw_link(&self, group: &Group, genes: &Genes, stream: &mut Stream) -> Option<Link> {
        let (from, to): (Source, usize) =
            (*group.sources.choose(stream)?, *group.targets.choose(stream)?);
        let exist = from.place().into_iter().chain([to]).all(|at| group.has(&genes.spares, at));
        let joined = genes.links.iter().any(|link| (link.from, link.to) == (from, to))
            || group.copies(from, to).any(|ends| self.taken.contains(&ends));
        let sign = if stream.random() { 1.0 } else { -1.0 };
        let weight = sign * group.new_weight(&self.protected, to);
        (exist && !joined).then_some(Link { from, to, weight })
    }
}

fn mutate_neurons(group: &Group, genes: &mut Genes, mutation: &Mutation, stream: &mut Stream) {
    for (spare, place) in (group.first_spare()..group.width).enumerate() {
        let in_use = genes.spares[spare];
        if !stream.random_bool(if in_use { mutation.delete_neuron } else { mutation.insert_neuron })
        {
            continue;
        }
        genes.spares[spare] = !in_use;
        if in_use {
            genes.links.retain(|link| link.to != place && link.from.place() != Some(place));
            let biases = group.biases.iter().zip(&mut genes.biases);
            for (bias, value) in biases.filter(|(bias, _)| bias.place == place) {
                *value = bias.start;
            }
        } else {
            scatter_biases(group, genes, |other| other == place, stream);
        }
    }
}

fn scatter_biases(
    group: &Group,
    genes: &mut Genes,
    chosen: impl Fn(usize) -> bool,
    stream: &mut Stream,
) {
    for (bias, value) in group.biases.iter().zip(&mut genes.biases) {
        if chosen(bias.place) {
            let step = group.rules.bias_spread * stream.random_range(-1.0..=1.0);
            *value = moved(group, bias.start, step);
        }
    }
}

fn mutate_biases(group: &Group, genes: &mut Genes, mutation: &Mutation, stream: &mut Stream) {
    for (bias, value) in group.biases.iter().zip(&mut genes.biases) {
        if group.has(&genes.spares, bias.place) && stream.random_bool(mutation.bias_probability) {
            *value = moved(group, *value, mutation.bias_sigma * normal(stream));
        }
    }
}

fn moved(group: &Group, bias: f64, step: f64) -> f64 {
    if step == 0.0 {
        return bias;
    }
    let on_grid = ((bias + step) * BIAS_STEPS_PER_UNIT).round() / BIAS_STEPS_PER_UNIT;
    // Adding zero turns −0, which a file would leave out, into 0.
    group.bounded(on_grid) + 0.0
}
