//! A genome as a short controller file.

use std::collections::BTreeSet;

use homeon_neuro::{Blueprint, Network, NeuronSpec, PerInstance, SynapseSpec};
use indexmap::IndexMap;

use crate::genome::{Genes, Source};
use crate::group::{Cell, Given, Group};
use crate::{Encoding, Genome};

impl Encoding {
    /// The controller of a genome, without the spare neurons that have no effect. The others keep
    /// their names and their order, so it steps to the same bits as [`Encoding::network`].
    pub fn blueprint(&self, genome: &Genome) -> Blueprint {
        let variables = self.variables(genome);
        let network = self.filled(genome, &variables);
        let mut blueprint = self.roomy.clone();
        let Blueprint { modules, neurons, synapses, .. } = &mut blueprint;
        let modules =
            modules.values_mut().map(|module| (&mut module.neurons, &mut module.synapses));
        let mut lists = modules.chain(std::iter::once((neurons, synapses))).zip(&self.written);
        let mut crossing = Vec::new();
        for (group, genes) in self.groups.iter().zip(&genome.groups) {
            let (mut no_neurons, mut no_synapses) = (IndexMap::new(), Vec::new());
            let (neurons, synapses) = match lists.next() {
                Some(((neurons, synapses), written)) => {
                    self.rewrite_neurons(neurons, group, &network);
                    self.rewrite_synapses(synapses, written, &network);
                    (neurons, synapses)
                }
                None => (&mut no_neurons, &mut no_synapses),
            };
            crossing.extend(self.grow(neurons, synapses, group, genes, &variables));
        }
        blueprint.synapses.extend(crossing);
        blueprint
    }

    fn rewrite_neurons(
        &self,
        neurons: &mut IndexMap<String, NeuronSpec>,
        group: &Group,
        network: &Network,
    ) {
        let evolved = group.numbers.iter().map(|number| &number.cells);
        let cells = evolved.chain(group.derived.iter().map(|derived| &derived.cells)).flatten();
        let of_bias =
            |(cell, _): &(Cell, f64)| if let Cell::Bias(slot) = cell { Some(*slot) } else { None };
        let free_biases: BTreeSet<usize> = cells.filter_map(of_bias).collect();
        for (place, NeuronSpec { bias, beta, gamma, delta, .. }) in neurons.values_mut().enumerate()
        {
            let values = |cell: fn(usize) -> Cell, network| {
                let value = |instance| cell(group.slot(instance, place)).read(network);
                PerInstance::from_values((0..group.instances.len()).map(value).collect())
            };
            if free_biases.contains(&group.slot(0, place)) {
                *bias = Some(values(Cell::Bias, network)).filter(|values| *values != 0.0.into());
            }
            let cells: [fn(usize) -> Cell; 3] = [Cell::Beta, Cell::Gamma, Cell::Delta];
            for (rate, cell) in [beta, gamma, delta].into_iter().zip(cells) {
                if values(cell, network) != values(cell, &self.base) {
                    *rate = Some(values(cell, network));
                }
            }
        }
    }

    fn rewrite_synapses(&self, specs: &mut Vec<SynapseSpec>, written: &[Given], network: &Network) {
        let mut written = written.iter();
        specs.retain_mut(|spec| {
            let copies = &written.next().expect("there is one for each").copies;
            let weights = |network: &Network| {
                let weight =
                    |copy: &Option<usize>| copy.map_or(0.0, |at| network.synapses[at].weight);
                PerInstance::from_values(copies.iter().map(weight).collect())
            };
            let (before, after) = (weights(&self.base), weights(network));
            if after == before {
                // What a pattern left at 0 needs no line, but a 0 that the user wrote stays.
                return after != 0.0.into() || copies.iter().all(Option::is_none);
            }
            spec.weight = after;
            spec.weight != 0.0.into()
        });
    }

    /// Writes a group's new synapses and drops its idle neurons. Returns the synapses that belong
    /// in the outermost list.
    fn grow(
        &self,
        neurons: &mut IndexMap<String, NeuronSpec>,
        synapses: &mut Vec<SynapseSpec>,
        group: &Group,
        genes: &Genes,
        variables: &[(&str, f64)],
    ) -> Vec<SynapseSpec> {
        let effective = group.effective_spares(genes);
        let spec = |from: &String, to: &String, weight| SynapseSpec {
            from: from.clone(),
            to: to.clone(),
            weight,
            gate: None,
        };
        let full_name = |slot: usize| &self.base.neurons[slot].name;
        let mut crossing = Vec::new();
        for link in genes.links.iter().filter(|link| group.has(&effective, link.to)) {
            let copies = self.synapses(group, link, variables);
            let from = &group.source(&self.base, link.from).origin.name;
            let is_local = match link.from {
                Source::Own(_) => true,
                // Inside a module, a neuron of its own hides a shared one of the same name.
                Source::Shared(_) => !neurons.contains_key(from),
                Source::Mirror(_) => false,
            };
            if is_local {
                let weights = PerInstance::from_values(copies.map(|copy| copy.weight).collect());
                synapses.push(spec(from, &group.target(&self.base, link.to).origin.name, weights));
            } else {
                crossing.extend(copies.map(|copy| {
                    spec(full_name(copy.from), full_name(copy.to), copy.weight.into())
                }));
            }
        }
        for place in group.spares.clone().rev().filter(|&place| !group.has(&effective, place)) {
            neurons.shift_remove_index(place);
        }
        crossing
    }
}
