//! The map from genomes to networks.

use std::collections::BTreeSet;

use homeon_input::{Key, Problem, suggest};
use homeon_neuro::{Blueprint, Kind, Module, Network, NeuronSpec, Synapse};

use crate::group::Group;
use crate::{Constraints, Genome, Rules};

/// The most synapses that a controller file may have.
const MAX_SYNAPSES: usize = 200_000;

/// All controllers that can be reached from a starting one under some constraints.
#[derive(Clone, Debug)]
pub struct Encoding {
    /// The starting controller with every spare neuron added.
    pub(crate) roomy: Blueprint,
    /// Its network, with the protected synapses only.
    pub(crate) protected: Network,
    /// The source and target slots of the starting controller's synapses, free ones included.
    pub(crate) taken: BTreeSet<(usize, usize)>,
    /// One for each module, then one for what is outside them.
    pub(crate) groups: Vec<Group>,
}

impl Encoding {
    /// Checks `constraints`, which stand at `key` of their file, against the controller `start`.
    pub fn new(start: &Blueprint, constraints: &Constraints, key: &Key) -> Result<Self, Problem> {
        let rules = rules_by_group(start, constraints, key)?;
        let roomy = with_spares(start, &rules);
        let mut protected = roomy.expand().map_err(|problem| {
            let reason = problem.to_string().replace('\n', ";");
            let message = format!("the controller cannot take its spare neurons: {reason}");
            key.problem(message, "allow fewer `spare_neurons`")
        })?;

        let outside = Module {
            instances: Vec::new(),
            neurons: roomy.neurons.clone(),
            synapses: roomy.synapses.clone(),
        };
        let first_shared = protected.neurons.len() - outside.neurons.len();
        let (mut groups, mut first_slot) = (Vec::new(), 0);
        let mut most_synapses = 0;
        for (module, (rules, key)) in roomy.modules.values().chain([&outside]).zip(&rules) {
            let shared = first_shared..first_shared + start.neurons.len();
            let group = Group::new(module, &protected, first_slot, shared, rules, key)?;
            first_slot += group.instances().len() * group.width;
            most_synapses += group.instances().len() * (module.synapses.len() + rules.new_synapses);
            if most_synapses > MAX_SYNAPSES {
                let message = format!("the controller could grow past {MAX_SYNAPSES} synapses");
                return Err(key.child("new_synapses").problem(message, "allow fewer"));
            }
            groups.push(group);
        }

        let ends = |synapse: &Synapse| (synapse.from, synapse.to);
        let taken = protected.synapses.iter().map(ends).collect();
        let free = groups.iter().flat_map(|group| &group.free_synapses);
        let free: BTreeSet<_> = free.flat_map(|free| &free.copies).map(ends).collect();
        protected.synapses.retain(|synapse| !free.contains(&ends(synapse)));
        Ok(Self { roomy, protected, taken, groups })
    }

    /// The genome of the starting controller.
    pub fn start(&self) -> Genome {
        Genome { groups: self.groups.iter().map(Group::start).collect() }
    }

    /// The network of a genome of this encoding. All such networks share their neurons, so they
    /// can run side by side; a spare neuron that is not in use has no synapses.
    pub fn network(&self, genome: &Genome) -> Network {
        let mut network = self.protected.clone();
        for (group, genes) in self.groups.iter().zip(&genome.groups) {
            for (bias, &value) in group.biases.iter().zip(&genes.biases) {
                bias.slots.iter().for_each(|&slot| network.parameters[slot].bias = value);
            }
            for (free, _) in group.free_synapses.iter().zip(&genes.kept).filter(|(_, kept)| **kept)
            {
                network.synapses.extend(&free.copies);
            }
            for link in &genes.links {
                let synapse = |(from, to)| Synapse { from, to, weight: link.weight, gate: None };
                network.synapses.extend(group.copies(link.from, link.to).map(synapse));
            }
        }
        network
    }
}

/// The checked rules of each module and then of what is outside them, with their keys.
fn rules_by_group(
    start: &Blueprint,
    constraints: &Constraints,
    key: &Key,
) -> Result<Vec<(Rules, Key)>, Problem> {
    let (modules, shared) = (key.child("modules"), key.child("shared"));
    if let Some(name) = constraints.modules.keys().find(|name| !start.modules.contains_key(*name)) {
        let message = format!("the starting controller has no module {name:?}");
        return Err(modules.child(name).problem(message, suggest(name, start.modules.keys())));
    }
    let Rules { mirror, from_mirror, from_shared, .. } = &constraints.shared;
    let for_modules = [
        ("mirror", !mirror.is_empty()),
        ("from_mirror", *from_mirror),
        ("from_shared", *from_shared),
    ];
    if let Some((name, _)) = for_modules.into_iter().find(|(_, used)| *used) {
        let help = format!("move it to [{modules}.NAME]");
        return Err(shared.child(name).problem(format!("only a module has `{name}`"), help));
    }
    let of_module =
        |name| (constraints.modules.get(name).cloned().unwrap_or_default(), modules.child(name));
    let all = start.modules.keys().map(of_module).chain([(constraints.shared.clone(), shared)]);
    all.map(|(rules, key)| rules.check(&key).map(|()| (rules, key))).collect()
}

/// Spare neurons get names that are new to the whole controller, so that none hides another.
fn with_spares(start: &Blueprint, rules: &[(Rules, Key)]) -> Blueprint {
    let in_use = |name: &String| {
        start.neurons.contains_key(name)
            || start.modules.values().any(|module| module.neurons.contains_key(name))
    };
    let mut names = (1..).map(|number| format!("new{number}")).filter(|name| !in_use(name));
    let mut roomy = start.clone();
    let modules = roomy.modules.values_mut().map(|module| &mut module.neurons);
    for (neurons, (rules, _)) in modules.chain([&mut roomy.neurons]).zip(rules) {
        let kind = Some(rules.spare_kind).filter(|&kind| kind != Kind::Srn);
        let spare = |name| (name, NeuronSpec { kind, ..NeuronSpec::default() });
        neurons.extend(names.by_ref().take(rules.spare_neurons).map(spare));
    }
    roomy
}
