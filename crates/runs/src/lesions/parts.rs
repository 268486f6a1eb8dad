//! The parts that can be taken from a network, singly and with all their copies.

use std::sync::Arc;

use homeon_neuro::{Kind, Network, Neuron, Role, Synapse};
use indexmap::IndexMap;
use serde::Serialize;

/// What kind of thing a lesion takes away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    /// It is cut.
    Synapse,
    /// Its output is held at zero.
    Neuron,
}

/// One synapse or neuron, or all its copies in a module's instances.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lesion {
    /// As in `L1.loop → L1.motor`, or with the module's name for all copies.
    pub name: String,
    /// The name of the lesion that takes this part with all its copies, if that is another.
    pub copy_of: Option<String>,
    /// What it takes away.
    pub part: Part,
    /// Their indices among the network's synapses, or their slots.
    pub members: Vec<usize>,
}

impl Lesion {
    /// The lesions of the neurons in `slots`, which are in order, and of the synapses to them.
    pub fn all(network: &Network, slots: &[usize]) -> Vec<Self> {
        let neurons = &network.neurons;
        let mut families: IndexMap<(bool, String), Vec<(String, usize)>> = IndexMap::new();
        for (index, synapse) in network.synapses.iter().enumerate() {
            if slots.binary_search(&synapse.to).is_ok() {
                let [from, to] = [synapse.from, synapse.to].map(|slot| &neurons[slot].origin);
                let is_between = from.module.is_some()
                    && from.module == to.module
                    && from.instance != to.instance;
                let family = describe(synapse, |slot| family_name(&neurons[slot]))
                    + if is_between { ", between instances" } else { "" };
                let own = describe(synapse, |slot| neurons[slot].name.clone());
                families.entry((false, family)).or_default().push((own, index));
            }
        }
        for &slot in slots.iter().filter(|&&slot| !neurons[slot].silent) {
            let family = families.entry((true, family_name(&neurons[slot]))).or_default();
            family.push((neurons[slot].name.clone(), slot));
        }

        let mut lesions = Vec::new();
        for ((is_neuron, family), copies) in families {
            let part = if is_neuron { Part::Neuron } else { Part::Synapse };
            let copy_of = (copies.len() > 1).then_some(family);
            let members = copies.iter().map(|(_, member)| *member).collect();
            lesions.extend(copy_of.clone().map(|name| Self { name, copy_of: None, part, members }));
            lesions.extend(copies.into_iter().map(|(name, member)| Self {
                name,
                copy_of: copy_of.clone(),
                part,
                members: vec![member],
            }));
        }
        lesions
    }
}

/// A name that all copies of a neuron share.
fn family_name(neuron: &Neuron) -> String {
    match &neuron.origin.module {
        Some(module) => format!("{module}.{}", neuron.origin.name),
        None => neuron.name.clone(),
    }
}

fn describe(synapse: &Synapse, name: impl Fn(usize) -> String) -> String {
    let gate = synapse.gate.map(|gate| format!(", gated by {}", name(gate)));
    format!("{} → {}{}", name(synapse.from), name(synapse.to), gate.unwrap_or_default())
}

/// `network` with all of `lesions`.
///
/// Only networks with equal neurons share a register. So a neuron is silenced by cutting its
/// synapses wherever that has the same effect, bit for bit.
pub(super) fn without<'a>(
    network: &Network,
    lesions: impl IntoIterator<Item = &'a Lesion>,
) -> Network {
    let mut damaged = network.clone();
    let mut is_cut = vec![false; network.synapses.len()];
    let mut is_silent = vec![false; network.neurons.len()];
    for lesion in lesions {
        let marks = if lesion.part == Part::Synapse { &mut is_cut } else { &mut is_silent };
        lesion.members.iter().for_each(|&member| marks[member] = true);
    }
    for (slot, neuron) in network.neurons.iter().enumerate().filter(|(slot, _)| is_silent[*slot]) {
        let is_motor = matches!(neuron.role, Role::Motor(_));
        let feeds_block = network.blocks.iter().any(|block| block.sources.contains(&slot));
        if feeds_block || (is_motor && neuron.kind == Kind::Logistic) {
            Arc::make_mut(&mut damaged.neurons)[slot].silent = true;
        }
        damaged.parameters[slot].bias = 0.0;
    }
    let is_kept = |(synapse, is_cut): &(&Synapse, bool)| {
        let mut ends = [synapse.from, synapse.to].into_iter().chain(synapse.gate);
        !is_cut && !ends.any(|slot| is_silent[slot])
    };
    damaged.synapses =
        network.synapses.iter().zip(is_cut).filter(is_kept).map(|(synapse, _)| *synapse).collect();
    damaged
}
