//! A genome as a short controller file.

use homeon_neuro::{Blueprint, Network, NeuronSpec, PerInstance, SynapseSpec};
use indexmap::IndexMap;

use crate::genome::{Genes, Source};
use crate::group::Group;
use crate::{Encoding, Genome};

impl Encoding {
    /// The controller of a genome, without the spare neurons that have no effect. The others keep
    /// their names and their order, so it steps to the same bits as [`Encoding::network`].
    pub fn blueprint(&self, genome: &Genome) -> Blueprint {
        let network = self.network(genome);
        let mut blueprint = self.roomy.clone();
        let Blueprint { modules, neurons, synapses, .. } = &mut blueprint;
        let modules =
            modules.values_mut().map(|module| (&mut module.neurons, &mut module.synapses));
        let mut crossing = Vec::new();
        for ((neurons, synapses), (group, genes)) in
            modules.chain([(neurons, synapses)]).zip(self.groups.iter().zip(&genome.groups))
        {
            crossing.extend(rewrite(neurons, synapses, group, genes, &network));
        }
        blueprint.synapses.extend(crossing);
        blueprint
    }
}

/// Writes `genes` into a group's lists, and returns the synapses that belong in the outermost one.
fn rewrite(
    neurons: &mut IndexMap<String, NeuronSpec>,
    synapses: &mut Vec<SynapseSpec>,
    group: &Group,
    genes: &Genes,
    network: &Network,
) -> Vec<SynapseSpec> {
    for bias in &group.biases {
        let value = |instance| network.parameters[group.slot(instance, bias.place)].bias;
        let values = PerInstance::from_values(group.instances().map(value).collect());
        neurons[bias.place].bias = Some(values).filter(|values| *values != 0.0.into());
    }
    for (free, _) in group.free_synapses.iter().zip(&genes.kept).rev().filter(|(_, kept)| !**kept) {
        synapses.remove(free.index);
    }

    let effective = effective_spares(group, genes);
    let local_name = |slot: usize| &network.neurons[slot].origin.name;
    let full_name = |slot: usize| &network.neurons[slot].name;
    let mut crossing = Vec::new();
    for link in genes.links.iter().filter(|link| group.has(&effective, link.to)) {
        let spec = |from: &String, to: &String| SynapseSpec {
            from: from.clone(),
            to: to.clone(),
            weight: link.weight.into(),
            gate: None,
        };
        let to = local_name(group.slot(0, link.to));
        match link.from {
            Source::Own(place) => synapses.push(spec(local_name(group.slot(0, place)), to)),
            // Inside a module, a neuron of its own hides a shared one of the same name.
            Source::Shared(slot) if !neurons.contains_key(local_name(slot)) => {
                synapses.push(spec(local_name(slot), to));
            }
            Source::Shared(_) | Source::Mirror(_) => {
                let copies = group.copies(link.from, link.to);
                crossing.extend(copies.map(|(from, to)| spec(full_name(from), full_name(to))));
            }
        }
    }
    for place in (0..group.width).rev().filter(|&place| !group.has(&effective, place)) {
        neurons.shift_remove_index(place);
    }
    crossing
}

/// Whether a path leads from each spare neuron to one of the starting controller.
fn effective_spares(group: &Group, genes: &Genes) -> Vec<bool> {
    let mut effective = vec![false; genes.spares.len()];
    loop {
        let found = (genes.links.iter().filter(|link| group.has(&effective, link.to)))
            .filter_map(|link| link.from.place())
            .find(|&place| !group.has(&effective, place));
        match found {
            Some(place) => effective[place - group.first_spare()] = true,
            None => return effective,
        }
    }
}
