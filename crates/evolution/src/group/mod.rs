//! The rules for one part of a controller, resolved from names to slots.

mod circuits;
mod genes;
mod neurons;
mod number;
mod parts;
mod synapses;
mod ties;

use std::ops::Range;

use homeon_input::{Key, Problem};
use homeon_neuro::Network;

pub(crate) use self::number::{
    Cell, Course, Derived, Domain, Liberty, Number, Owner, Quantity, derive, synapse_name,
};
pub(crate) use self::parts::{End, Given, Insert};
use self::ties::Ties;
pub(crate) use self::ties::{Kinship, two};
use crate::constraints::{Rules, Symmetry};
use crate::genome::{Genes, Source};

const SYMMETRIES: [Symmetry; 4] =
    [Symmetry::Same, Symmetry::Opposite, Symmetry::Structure, Symmetry::All];

/// Instances that share one structure: those of a module, the pairs of a coupling, or what is
/// outside the modules, which is one instance. The variables are a group with no neurons.
///
/// A neuron's *place* is its index within an instance, where the spare neurons come last. Its
/// *slot* is its index in the network.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub key: Key,
    pub rules: Rules,
    pub instances: Vec<Instance>,
    /// The places of the spare neurons.
    pub spares: Range<usize>,
    /// In the order of [`SYMMETRIES`].
    ties: [Ties; 4],
    /// The biases come first.
    pub numbers: Vec<Number>,
    pub derived: Vec<Derived>,
    /// The starting synapses that may be deleted.
    pub deletable: Vec<Given>,
    /// The `weight` of each rule for synapses.
    weights: Vec<Option<Course>>,
    pub sources: Vec<Source>,
    pub targets: Vec<usize>,
    pub inserts: Vec<Insert>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Instance {
    /// The slot of its first neuron.
    pub first: usize,
    /// That of the instance in which a [`Source::Mirror`] lies.
    pub other: Option<usize>,
}

/// What the rules of a group are checked against.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    /// The starting controller with all spare neurons.
    pub network: &'a Network,
    /// With their starting values.
    pub variables: &'a [(&'a str, f64)],
}

impl Group {
    /// A group in which nothing is free yet.
    pub fn new(
        rules: Rules,
        instances: Vec<Instance>,
        kinship: &Kinship,
        key: &Key,
    ) -> Result<Self, Problem> {
        let ties = SYMMETRIES.map(|symmetry| kinship.ties(instances.len(), symmetry));
        let of_neurons = (rules.neurons.iter())
            .map(|(name, rule)| (rule.symmetry, key.child("neurons").child(name)));
        let of_synapses = (rules.synapses.iter().enumerate())
            .map(|(index, rule)| (rule.symmetry, key.child("synapses").child(index)));
        let mut all = of_neurons.chain(of_synapses).chain([(Some(rules.symmetry), key.clone())]);
        if let Some((_, key)) = all.find(|(symmetry, _)| *symmetry == Some(Symmetry::Opposite)) {
            let key = key.child("symmetry");
            if kinship.mirror.is_empty() {
                let help = "name the pairs in the module's `mirror`";
                return Err(key.problem("there are no mirror partners to be opposite", help));
            }
            if ties[Symmetry::Opposite as usize].is_contradictory {
                let message = "through `clones` and `mirror` an instance would be its own opposite";
                return Err(key.problem(message, "keep each set of clones to one side"));
            }
        }
        Ok(Self {
            key: key.clone(),
            rules,
            instances,
            spares: 0..0,
            ties,
            numbers: Vec::new(),
            derived: Vec::new(),
            deletable: Vec::new(),
            weights: Vec::new(),
            sources: Vec::new(),
            targets: Vec::new(),
            inserts: Vec::new(),
        })
    }

    /// The choices that give the starting controller.
    pub fn start(&self) -> Genes {
        Genes {
            values: self.numbers.iter().map(|number| number.start).collect(),
            spares: self.least_spares(),
            kept: vec![true; self.deletable.len()],
            links: Vec::new(),
        }
    }

    /// Whether each spare neuron must be in use.
    pub fn least_spares(&self) -> Vec<bool> {
        (0..self.spares.len()).map(|spare| spare < self.rules.spare_neurons.least).collect()
    }

    /// Whether a path leads from each spare neuron to one that is always there.
    pub fn effective_spares(&self, genes: &Genes) -> Vec<bool> {
        let mut effective = self.least_spares();
        loop {
            let found = (genes.links.iter().filter(|link| self.has(&effective, link.to)))
                .filter_map(|link| link.from.place())
                .find(|&place| !self.has(&effective, place));
            match found {
                Some(place) => effective[place - self.spares.start] = true,
                None => return effective,
            }
        }
    }

    pub fn slot(&self, instance: usize, place: usize) -> usize {
        self.instances[instance].first + place
    }

    /// Whether the neuron at `place` exists, given which `spares` are in use.
    pub fn has(&self, spares: &[bool], place: usize) -> bool {
        !self.spares.contains(&place) || spares[place - self.spares.start]
    }

    /// Whether `owner` exists, given which `spares` are in use and which synapses are `kept`.
    pub fn has_owner(&self, spares: &[bool], kept: &[bool], owner: Owner) -> bool {
        match owner {
            Owner::Group => true,
            Owner::Spare(place) => self.has(spares, place),
            Owner::Synapse(index) => kept[index],
        }
    }

    pub fn ties(&self, liberty: &Liberty) -> &Ties {
        match (liberty.quantity, liberty.symmetry) {
            (Quantity::Rate, Symmetry::Opposite) => self.families(),
            (_, symmetry) => &self.ties[symmetry as usize],
        }
    }

    /// The instances that `mirror` and `clones` join.
    pub fn families(&self) -> &Ties {
        &self.ties[Symmetry::Same as usize]
    }

    /// The instance, source slot and target slot of each copy of a new synapse.
    pub fn copies(&self, from: Source, to: usize) -> impl Iterator<Item = (usize, usize, usize)> {
        self.instances.iter().enumerate().filter_map(move |(index, instance)| {
            let source = match from {
                Source::Own(place) => instance.first + place,
                Source::Mirror(place) => instance.other? + place,
                Source::Shared(slot) => slot,
            };
            Some((index, source, instance.first + to))
        })
    }

    /// The key that a clash of tied values is laid at.
    fn tie_key(&self) -> Key {
        let Rules { mirror, clones, symmetry, .. } = &self.rules;
        self.key.child(match symmetry {
            Symmetry::Same if clones.is_empty() && !mirror.is_empty() => "mirror",
            Symmetry::Same | Symmetry::Structure if !clones.is_empty() => "clones",
            _ => "symmetry",
        })
    }
}
