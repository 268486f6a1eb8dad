//! Moving biases, weights, rates and variables.

use homeon_math::{Stream, normal};
use rand::Rng;

use crate::genome::Genes;
use crate::group::{Domain, Group, Owner, Quantity};
use crate::{Encoding, Mutation};

impl Encoding {
    pub(super) fn mutate_link_weights(
        &self,
        group: &Group,
        genes: &mut Genes,
        mutation: &Mutation,
        stream: &mut Stream,
    ) {
        for link in &mut genes.links {
            let liberty = group.link_liberty(&self.base, link.from, link.to);
            for weight in link.weights_mut() {
                if let Some(domain) = liberty.domain(*weight) {
                    mutate(&domain, weight, mutation, stream);
                }
            }
        }
    }
}

/// Draws the biases of the `chosen` owners anew, around their starting values.
pub(super) fn scatter_biases(
    group: &Group,
    genes: &mut Genes,
    chosen: impl Fn(Owner) -> bool,
    stream: &mut Stream,
) {
    for (number, value) in group.numbers.iter().zip(&mut genes.values) {
        if number.domain.quantity == Quantity::Bias && chosen(number.owner) {
            let step = group.rules.bias_spread * stream.random_range(-1.0..=1.0);
            *value = moved(&number.domain, number.start, step);
        }
    }
}

pub(super) fn mutate_numbers(
    group: &Group,
    genes: &mut Genes,
    chosen: impl Fn(Quantity) -> bool,
    mutation: &Mutation,
    stream: &mut Stream,
) {
    for (number, value) in group.numbers.iter().zip(&mut genes.values) {
        if chosen(number.domain.quantity)
            && group.has_owner(&genes.spares, &genes.kept, number.owner)
        {
            mutate(&number.domain, value, mutation, stream);
        }
    }
}

fn mutate(domain: &Domain, value: &mut f64, mutation: &Mutation, stream: &mut Stream) {
    if let Some([lowest, highest]) = domain.range {
        let (probability, sigma) = match domain.quantity {
            Quantity::Bias => (mutation.bias_probability, mutation.bias_sigma),
            Quantity::Weight => (mutation.weight_probability, mutation.weight_sigma),
            Quantity::Rate => (mutation.rate_probability, mutation.rate_sigma),
            Quantity::Variable => {
                (mutation.variable_probability, mutation.variable_sigma * (highest - lowest))
            }
        };
        if stream.random_bool(probability) {
            *value = moved(domain, *value, sigma * normal(stream));
        }
    }
    if domain.flips && stream.random_bool(mutation.flip_sign) && domain.contains(-*value) {
        *value = -*value;
    }
}

fn moved(domain: &Domain, value: f64, step: f64) -> f64 {
    if step == 0.0 { value } else { domain.rounded(value + step) }
}
