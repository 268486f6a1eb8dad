//! Chosen neurons of a network, with all others held.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use homeon_input::Error;
use homeon_math::{Seed, normal};

use super::transfer::transfer;
use crate::{Kind, Network, Parameters, Role, Synapse};

const MAX_NEURONS: usize = 1000;
/// Zero is a fixed point of any neuron without a bias.
const FIRST_ACTIVATION: f64 = 0.1;

/// Chosen neurons of a network as a map from one state to the next.
///
/// A state holds each neuron's activation, and then ξ and η of each self-regulating one. Sensors,
/// and other neurons that feed the chosen ones, are *held*: at 0 until a [`super::Knob`] is set.
#[derive(Clone, Debug)]
pub struct System {
    /// The chosen neurons, then the held ones. Everything here counts neurons in this order.
    pub(super) names: Arc<[String]>,
    pub(super) units: Vec<Unit>,
    pub(super) held: Vec<Held>,
    /// By target.
    pub(super) links: Vec<Synapse>,
    pub(super) start: Vec<f64>,
    pub(super) signals: Vec<Signal>,
    /// How `signals` change along one tangent.
    pub(super) changes: Vec<Signal>,
}

#[derive(Clone, Debug)]
pub(super) struct Unit {
    pub kind: Kind,
    pub parameters: Parameters,
    pub links: Range<usize>,
    /// The place of ξ in a state. η follows it.
    pub strengths: Option<usize>,
}

/// How a held value becomes an output: as a sensor neuron's reading does, or unchanged.
#[derive(Clone, Debug)]
pub(super) struct Held {
    pub kind: Kind,
    pub bias: f64,
}

/// What a neuron gives to plain targets, and what to self-regulating ones.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Signal {
    pub output: f64,
    pub transmitted: f64,
}

impl System {
    /// The neurons in these `slots`, of which sensors and silent neurons have no dynamics.
    pub fn new(network: &Network, slots: &[usize]) -> Result<Self, Error> {
        let is_sensor = |slot: usize| matches!(network.neurons[slot].role, Role::Sensor(_));
        let is_silent = |slot: usize| network.neurons[slot].silent;
        let mut members = slots.to_vec();
        members.retain(|&slot| !is_sensor(slot) && !is_silent(slot));
        let count = members.len();
        if !(1..=MAX_NEURONS).contains(&count) {
            let help =
                format!("choose from 1 to {MAX_NEURONS}, other than sensors, with --neurons");
            return Err(Error::new(format!("there are {count} neurons to analyse")).help(help));
        }

        let mut places = vec![None; network.neurons.len()];
        members.iter().enumerate().for_each(|(place, &slot)| places[slot] = Some(place));
        let mut synapses = network.synapses.clone();
        synapses.retain(|synapse| {
            places[synapse.to].is_some()
                && !is_silent(synapse.from)
                && !synapse.gate.is_some_and(is_silent)
        });
        synapses.sort_by_key(|synapse| (places[synapse.to], synapse.from));
        let mut place = |slot: usize| {
            *places[slot].get_or_insert_with(|| {
                members.push(slot);
                members.len() - 1
            })
        };
        let links: Vec<_> = (synapses.iter())
            .map(|synapse| Synapse {
                from: place(synapse.from),
                to: place(synapse.to),
                gate: synapse.gate.map(&mut place),
                ..*synapse
            })
            .collect();

        let mut start = vec![FIRST_ACTIVATION; count];
        let unit = |(place, &slot): (usize, &usize)| {
            let kind = network.neurons[slot].kind;
            let strengths = (kind == Kind::Srn).then_some(start.len());
            start.extend(strengths.iter().flat_map(|_| [1.0; 2]));
            let first = |target: usize| links.partition_point(|link| link.to < target);
            let parameters = network.parameters[slot];
            Unit { kind, parameters, links: first(place)..first(place + 1), strengths }
        };
        let units = members[..count].iter().enumerate().map(unit).collect();
        let held = |&slot: &usize| match is_sensor(slot) {
            true => Held { kind: network.neurons[slot].kind, bias: network.parameters[slot].bias },
            false => Held { kind: Kind::Linear, bias: 0.0 },
        };
        let mut system = Self {
            names: members.iter().map(|&slot| network.neurons[slot].name.clone()).collect(),
            units,
            held: members[count..].iter().map(held).collect(),
            links,
            start,
            signals: vec![Signal::default(); members.len()],
            changes: vec![Signal::default(); members.len()],
        };
        (count..members.len()).for_each(|place| system.hold(place, 0.0));
        Ok(system)
    }

    /// The names of the neurons that have dynamics.
    pub fn neurons(&self) -> &[String] {
        &self.names[..self.units.len()]
    }

    /// The names of the held neurons that feed them.
    pub fn inputs(&self) -> &[String] {
        &self.names[self.units.len()..]
    }

    /// How many synapses lead to its neurons.
    pub fn synapses(&self) -> usize {
        self.links.len()
    }

    /// The state that orbits start from.
    pub fn start(&self) -> &[f64] {
        &self.start
    }

    pub(super) fn hold(&mut self, place: usize, value: f64) {
        let Held { kind, bias } = self.held[place - self.units.len()];
        let output = transfer(kind, value + bias);
        self.signals[place] = Signal { output, transmitted: output };
    }

    /// Moves each activation a little, so that an orbit cannot rest on an unstable point or keep a
    /// symmetry that any noise would break.
    pub(super) fn nudge(&self, state: &mut [f64], size: f64) {
        let mut stream = Seed(0).named("nudge").stream();
        state[..self.units.len()].iter_mut().for_each(|value| *value += size * normal(&mut stream));
    }

    /// The neurons that a signal from `origin` reaches, nearest first, with itself if it is chosen.
    pub(super) fn downstream(&self, origin: usize) -> Vec<usize> {
        let mut is_seen = vec![false; self.names.len()];
        is_seen[origin] = true;
        let (mut queue, mut reached) = (VecDeque::from([origin]), Vec::new());
        while let Some(source) = queue.pop_front() {
            reached.extend((source < self.units.len()).then_some(source));
            for link in &self.links {
                if (link.from == source || link.gate == Some(source)) && !is_seen[link.to] {
                    is_seen[link.to] = true;
                    queue.push_back(link.to);
                }
            }
        }
        reached
    }

    /// The index of a neuron's synapse to itself.
    pub(super) fn self_link(&self, place: usize) -> Option<usize> {
        self.units[place].links.clone().find(|&index| self.links[index].from == place)
    }
}
