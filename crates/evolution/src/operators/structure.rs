//! Adding and deleting neurons, synapses and whole circuits.

use homeon_input::Problem;
use homeon_math::{Seed, Stream};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::numbers::scatter_biases;
use crate::genome::{Genes, Link, Source};
use crate::group::{End, Group, Insert, Owner, Quantity};
use crate::{Encoding, Mutation};

/// How many places an insertion draws before it gives up on finding a free one.
const ATTEMPTS: usize = 32;

impl Encoding {
    pub(super) fn mutate_synapses(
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
        genes.links.sort_unstable_by_key(Link::ends);
    }

    /// It comes after the other operators, so that a circuit is scored once as it was written.
    pub(super) fn mutate_circuits(
        &self,
        group: &Group,
        genes: &mut Genes,
        mutation: &Mutation,
        stream: &mut Stream,
    ) {
        for insert in &group.inserts {
            if stream.random_bool(mutation.insert_circuit)
                && let Some(grown) =
                    (0..ATTEMPTS).find_map(|_| self.with_circuit(group, genes, insert, stream))
            {
                *genes = grown;
            }
        }
    }

    /// Refuses a circuit that the other rules leave no place for.
    pub(crate) fn check_circuits(&self) -> Result<(), Problem> {
        let stream = &mut Seed(0).stream();
        for group in &self.groups {
            let start = group.start();
            for (index, insert) in group.inserts.iter().enumerate() {
                if (0..ATTEMPTS * ATTEMPTS)
                    .all(|_| self.with_circuit(group, &start, insert, stream).is_none())
                {
                    return Err(group.key.child("insert").child(index).problem(
                        "no place was found for this circuit",
                        "check that `sources` and `targets` allow the spare neurons, that it keeps \
                         to `feed_forward`, and that none of its synapses is there already",
                    ));
                }
            }
        }
        Ok(())
    }

    /// A synapse between a random source and target, if it may be added.
    fn draw_link(&self, group: &Group, genes: &Genes, stream: &mut Stream) -> Option<Link> {
        let (from, to) = (*group.sources.choose(stream)?, *group.targets.choose(stream)?);
        let sign = if stream.random() { 1.0 } else { -1.0 };
        let weight = sign * group.new_weight(&self.base, to);
        self.is_open(group, genes, from, to).then(|| group.link(&self.base, from, to, weight))
    }

    /// Whether both ends exist and may be joined, and are not yet.
    fn is_open(&self, group: &Group, genes: &Genes, from: Source, to: usize) -> bool {
        from.place().into_iter().chain([to]).all(|place| group.has(&genes.spares, place))
            && genes.links.iter().all(|link| link.ends() != (to, from))
            && self.admits(group, from, to)
    }

    /// The genes with a circuit in the first free spare neurons, if all of it may be added.
    fn with_circuit(
        &self,
        group: &Group,
        genes: &Genes,
        insert: &Insert,
        stream: &mut Stream,
    ) -> Option<Genes> {
        let free = group.spares.clone().filter(|&place| !group.has(&genes.spares, place));
        let places: Vec<usize> = free.take(insert.biases.len()).collect();
        let room = group.rules.new_synapses - genes.links.len();
        if places.len() < insert.biases.len() || room < insert.synapses.len() {
            return None;
        }
        let mut genes = genes.clone();
        for (&place, &bias) in places.iter().zip(&insert.biases) {
            genes.spares[place - group.spares.start] = true;
            for (number, value) in group.numbers.iter().zip(&mut genes.values) {
                if (number.owner, number.domain.quantity) == (Owner::Spare(place), Quantity::Bias) {
                    *value = number.domain.bounded(bias);
                }
            }
        }
        for (from, to, weight) in &insert.synapses {
            let from = pick(from, |inner| Source::Own(places[inner]), &group.sources, stream)?;
            let to = pick(to, |inner| places[inner], &group.targets, stream)?;
            if !self.is_open(group, &genes, from, to) {
                return None;
            }
            genes.links.push(group.link(&self.base, from, to, *weight));
        }
        genes.links.sort_unstable_by_key(Link::ends);
        Some(genes)
    }
}

fn pick<T: Copy + PartialEq>(
    end: &End<T>,
    inner: impl Fn(usize) -> T,
    allowed: &[T],
    stream: &mut Stream,
) -> Option<T> {
    match end {
        End::Inner(index) => Some(inner(*index)).filter(|own| allowed.contains(own)),
        End::Host(neurons) => neurons.choose(stream).copied(),
    }
}

pub(super) fn mutate_neurons(
    group: &Group,
    genes: &mut Genes,
    mutation: &Mutation,
    stream: &mut Stream,
) {
    for (spare, place) in group.spares.clone().enumerate().skip(group.rules.spare_neurons.least) {
        let in_use = genes.spares[spare];
        if !stream.random_bool(if in_use { mutation.delete_neuron } else { mutation.insert_neuron })
        {
            continue;
        }
        genes.spares[spare] = !in_use;
        if in_use {
            genes.links.retain(|link| link.to != place && link.from.place() != Some(place));
            let numbers = group.numbers.iter().zip(&mut genes.values);
            for (number, value) in numbers.filter(|(number, _)| number.owner == Owner::Spare(place))
            {
                *value = number.start;
            }
        } else {
            scatter_biases(group, genes, |owner| owner == Owner::Spare(place), stream);
        }
    }
}
