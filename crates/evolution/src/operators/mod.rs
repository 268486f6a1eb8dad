//! Mutation and crossover. The operators on neurons, synapses and biases are the thesis's (section
//! 4.5.3). One that the constraints give nothing to work on draws no random numbers.

mod numbers;
mod structure;

use homeon_math::Stream;
use rand::Rng;

use self::numbers::{mutate_numbers, scatter_biases};
use self::structure::mutate_neurons;
use crate::group::{Group, Quantity};
use crate::{Encoding, Genome, Variation};

/// How much a child differs from its parent. Each probability is from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mutation {
    /// That a bias moves, for each bias.
    pub bias_probability: f64,
    /// The standard deviation of that move.
    pub bias_sigma: f64,
    /// That a weight moves, for each that has a range.
    pub weight_probability: f64,
    /// The standard deviation of that move.
    pub weight_sigma: f64,
    /// That a β, γ or δ moves, for each that has a range.
    pub rate_probability: f64,
    /// The standard deviation of that move.
    pub rate_sigma: f64,
    /// That a variable moves, for each variable.
    pub variable_probability: f64,
    /// The standard deviation of that move, as a share of the variable's range.
    pub variable_sigma: f64,
    /// That a weight changes sign, for each whose sign is not protected.
    pub flip_sign: f64,
    /// That a neuron is added, for each spare one not in use.
    pub insert_neuron: f64,
    /// That a neuron is deleted with its synapses, for each added one.
    pub delete_neuron: f64,
    /// That a synapse is added, for each one still allowed.
    pub insert_synapse: f64,
    /// That a synapse is deleted, for each one that is not protected.
    pub delete_synapse: f64,
    /// That a circuit of the library is inserted, for each that a module may take.
    pub insert_circuit: f64,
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
            let spares = genes.spares.clone();
            scatter_biases(group, genes, |owner| group.has_owner(&spares, &[], owner), stream);
            mutate_neurons(group, genes, mutation, stream);
            self.mutate_synapses(group, genes, mutation, stream);
            mutate_numbers(group, genes, |quantity| quantity != Quantity::Bias, mutation, stream);
            self.mutate_link_weights(group, genes, mutation, stream);
            self.mutate_circuits(group, genes, mutation, stream);
        }
        genome
    }

    fn child(&self, parent: &Genome, mutation: &Mutation, stream: &mut Stream) -> Genome {
        let mut genome = parent.clone();
        for (group, genes) in self.groups.iter().zip(&mut genome.groups) {
            mutate_neurons(group, genes, mutation, stream);
            self.mutate_synapses(group, genes, mutation, stream);
            mutate_numbers(group, genes, |_| true, mutation, stream);
            self.mutate_link_weights(group, genes, mutation, stream);
            self.mutate_circuits(group, genes, mutation, stream);
        }
        genome
    }

    /// Each module and coupling takes its structure whole from one parent. Each family of its
    /// instances then takes the numbers of what both parents have from one parent too.
    fn cross(&self, parents: [&Genome; 2], stream: &mut Stream) -> Genome {
        let cross_group = |(index, group): (usize, &Group)| {
            let host = usize::from(stream.random::<bool>());
            let mut genes = parents[host].groups[index].clone();
            let (guest, families) = (&parents[1 - host].groups[index], group.families());
            // A lone family is the whole module, which must not be torn apart.
            let is_divisible = families.classes.len() > 1;
            let is_guest: Vec<bool> =
                families.classes.iter().map(|_| is_divisible && stream.random()).collect();
            for (at, number) in group.numbers.iter().enumerate() {
                let is_common = [&genes, guest]
                    .iter()
                    .all(|one| group.has_owner(&one.spares, &one.kept, number.owner));
                if is_common && is_guest[families.of[number.instance].0] {
                    genes.values[at] = guest.values[at];
                }
            }
            genes
        };
        Genome { groups: self.groups.iter().enumerate().map(cross_group).collect() }
    }
}
