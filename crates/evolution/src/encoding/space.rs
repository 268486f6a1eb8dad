//! The free numbers of one structure, as a vector.

use serde::Serialize;

use crate::genome::Link;
use crate::group::{Domain, Group, Quantity, synapse_name};
use crate::{Dimension, Encoding, Genome};

/// The genomes that differ from one only in their numbers.
#[derive(Clone, Debug)]
pub struct Space {
    origin: Genome,
    parameters: Vec<FreeParameter>,
}

/// One entry of a [`Space`]'s vectors.
#[derive(Clone, Debug)]
pub struct FreeParameter {
    /// As in `L1.hip.bias`, `L1.hip.beta` or `L1.hip->L1.knee`, after the first of the tied
    /// instances, or the name of a variable.
    pub name: String,
    /// Its value in the genome that the space was made from, and its bounds.
    pub dimension: Dimension,
    domain: Domain,
    group: usize,
    gene: Gene,
}

#[derive(Clone, Copy, Debug)]
enum Gene {
    Number(usize),
    Link { index: usize, class: usize },
}

/// How much an encoding leaves free. Tied instances count once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Choices {
    /// The biases that evolve in the starting controller.
    pub biases: usize,
    /// Its weights that do.
    pub weights: usize,
    /// Its β, γ and δ that do.
    pub rates: usize,
    /// The variables that do.
    pub variables: usize,
    /// Its weights of which only the sign evolves.
    pub signs: usize,
    /// Its synapses that may be deleted.
    pub deletable_synapses: usize,
    /// The most neurons that may be added.
    pub spare_neurons: usize,
    /// The most synapses that may be added.
    pub new_synapses: usize,
}

impl Choices {
    /// The length of a vector of the starting controller's [`Space`].
    pub fn parameters(&self) -> usize {
        self.biases + self.weights + self.rates + self.variables
    }
}

impl Encoding {
    /// The numbers of `genome` that have a range and an effect.
    pub fn space(&self, genome: &Genome) -> Space {
        let mut parameters = Vec::new();
        for (index, (group, genes)) in self.groups.iter().zip(&genome.groups).enumerate() {
            let mut add = |name, domain: Domain, start, gene| {
                if let Some([min, max]) = domain.range.filter(|[min, max]| min < max) {
                    let dimension = Dimension { start, min, max, log: false };
                    parameters.push(FreeParameter { name, dimension, domain, group: index, gene });
                }
            };
            let effective = group.effective_spares(genes);
            for (at, (number, &value)) in group.numbers.iter().zip(&genes.values).enumerate() {
                if group.has_owner(&effective, &genes.kept, number.owner) {
                    add(number.name.clone(), number.domain, value, Gene::Number(at));
                }
            }
            let links = genes.links.iter().enumerate();
            for (index, link) in links.filter(|(_, link)| group.has(&effective, link.to)) {
                let liberty = group.link_liberty(&self.base, link.from, link.to);
                for (class, name) in self.link_names(group, link) {
                    let weight = link.weight_in(class);
                    if let Some(domain) = liberty.domain(weight) {
                        add(name, domain, weight, Gene::Link { index, class });
                    }
                }
            }
        }
        Space { origin: genome.clone(), parameters }
    }

    /// What is free at the start, and how much may be added.
    pub fn choices(&self) -> Choices {
        let mut choices = Choices::default();
        for parameter in self.space(&self.start()).parameters {
            *match parameter.domain.quantity {
                Quantity::Bias => &mut choices.biases,
                Quantity::Weight => &mut choices.weights,
                Quantity::Rate => &mut choices.rates,
                Quantity::Variable => &mut choices.variables,
            } += 1;
        }
        for group in &self.groups {
            choices.signs += group.numbers.iter().filter(|one| one.domain.range.is_none()).count();
            choices.deletable_synapses += group.deletable.len();
            choices.spare_neurons += group.spares.len();
            choices.new_synapses += group.rules.new_synapses;
        }
        choices
    }

    /// Each class of instances that has a new synapse, with the name of its first positive copy.
    pub(super) fn link_names(&self, group: &Group, link: &Link) -> Vec<(usize, String)> {
        let ties = group.ties(&group.link_liberty(&self.base, link.from, link.to));
        let mut copies: Vec<_> = group.copies(link.from, link.to).collect();
        copies.sort_by_key(|&(instance, ..)| (ties.of[instance].0, ties.of[instance].1 < 0.0));
        copies.dedup_by_key(|(instance, ..)| ties.of[*instance].0);
        let named = |(instance, from, to): (usize, _, _)| {
            (ties.of[instance].0, synapse_name(&self.base, from, to))
        };
        copies.into_iter().map(named).collect()
    }
}

impl Space {
    /// What each entry of a vector means.
    pub fn parameters(&self) -> &[FreeParameter] {
        &self.parameters
    }

    /// The genome with these values, each moved to the nearest that it may take. A NaN leaves its
    /// parameter as it was.
    ///
    /// # Panics
    /// Unless there is one value for each parameter.
    pub fn genome(&self, vector: &[f64]) -> Genome {
        self.filled(vector, Domain::bounded)
    }

    /// As [`Space::genome`], on the grid that mutation keeps to, for a short controller file.
    pub fn rounded(&self, vector: &[f64]) -> Genome {
        self.filled(vector, Domain::rounded)
    }

    fn filled(&self, vector: &[f64], nearest: fn(&Domain, f64) -> f64) -> Genome {
        assert_eq!(vector.len(), self.parameters.len(), "each parameter has its value");
        let mut genome = self.origin.clone();
        for (parameter, &value) in self.parameters.iter().zip(vector).filter(|one| !one.1.is_nan())
        {
            let genes = &mut genome.groups[parameter.group];
            let gene = match parameter.gene {
                Gene::Number(index) => genes.values.get_mut(index),
                Gene::Link { index, class } => genes.links[index].weights_mut().nth(class),
            };
            *gene.expect("it was found in this genome") = nearest(&parameter.domain, value);
        }
        genome
    }
}
