//! Taking away what does not matter.
//!
//! Two parts that each do no harm when missing may stand in for one another. So parts are taken
//! one after the other, and what is left is checked on tries that had no say in the choice.

use std::collections::{BTreeMap, BTreeSet};

use homeon_neuro::{Blueprint, Network, PerInstance, Role, SynapseSpec};
use homeon_sim::{Backend, Controller};

use super::parts::without;
use super::{BATCH, Lesion, LesionStudy, Part, Ranking};

/// A smaller controller, and how it did on Rapier with fresh seeds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pruned {
    /// What is left, still in modules.
    pub blueprint: Blueprint,
    /// The same, expanded.
    pub network: Network,
    /// The names of the lesions that made it. Neurons that then reached no motor are gone too.
    pub removed: Vec<String>,
    /// The seed of the first try of the check.
    pub seed: u64,
    /// Its fitness in the check.
    pub fitness: f64,
    /// The intact controller's in the same tries.
    pub intact: f64,
    /// How many smaller controllers failed the check before.
    pub refused: usize,
}

impl LesionStudy<'_> {
    /// Removes as much as loses no more than the share `tolerance` of fitness, with all copies of
    /// a part or none. None if even the intact controller fails the check.
    pub fn prune(
        &self,
        controller: &Controller,
        ranking: &Ranking,
        tolerance: f64,
    ) -> Option<Pruned> {
        let network = &controller.network;
        // The other half is left for luck and for the change of engine.
        let mut removed =
            self.dispensable(network, ranking, tolerance / 2.0 * ranking.intact.abs());
        let mut check = Self { trial: self.trial.on(Backend::REFERENCE), ..*self };
        for refused in 0.. {
            let blueprint = remainder(&controller.blueprint, &without(network, removed.clone()));
            let smaller = blueprint.expand().expect("a part of a valid controller is valid");
            check.seed = check.seed.wrapping_add(check.tries as u64);
            let fitnesses = check.fitnesses(&[network, &smaller]);
            if let (Some(intact), Some(fitness)) = (fitnesses[0], fitnesses[1])
                && intact - fitness <= tolerance * intact.abs()
            {
                let removed = removed.iter().map(|lesion| lesion.name.clone()).collect();
                let (network, seed) = (smaller, check.seed);
                return Some(Pruned {
                    blueprint,
                    network,
                    removed,
                    seed,
                    fitness,
                    intact,
                    refused,
                });
            }
            if removed.is_empty() {
                break;
            }
            removed.truncate(removed.len() * 3 / 4);
        }
        None
    }

    /// From the most harmless on, each lesion that with those before loses no more than `allowed`.
    fn dispensable<'a>(
        &self,
        network: &Network,
        ranking: &'a Ranking,
        allowed: f64,
    ) -> Vec<&'a Lesion> {
        // A motor or a reservoir would need its neuron to stay in the file, if only as a silent one.
        let can_go = |lesion: &&Lesion| {
            let is_needed = |&slot: &usize| is_outlet(network, slot);
            lesion.copy_of.is_none()
                && (lesion.part == Part::Synapse || !lesion.members.iter().any(is_needed))
        };
        let harmless = ranking
            .losses
            .iter()
            .rev()
            .filter(|loss| loss.lost.is_some_and(|lost| lost <= allowed));
        let candidates: Vec<_> = harmless.map(|loss| &loss.lesion).filter(can_go).collect();
        // Spare lanes look ahead, which saves time and changes no choice.
        let ahead = if self.trial.backend().width() == 1 { 1 } else { BATCH };
        let (mut removed, mut rest) = (Vec::new(), &candidates[..]);
        while !rest.is_empty() {
            let with_next = |count| without(network, removed.iter().chain(&rest[..count]).copied());
            let networks: Vec<_> = (1..=ahead.min(rest.len())).map(with_next).collect();
            let is_fit = |fitness: &&Option<f64>| {
                fitness.is_some_and(|fitness| ranking.intact - fitness <= allowed)
            };
            let passed =
                self.fitnesses(&Vec::from_iter(&networks)).iter().take_while(is_fit).count();
            removed.extend(&rest[..passed]);
            rest = &rest[networks.len().min(passed + 1)..];
        }
        removed
    }
}

/// Whether the neuron's output is used outside the network.
fn is_outlet(network: &Network, slot: usize) -> bool {
    matches!(network.neurons[slot].role, Role::Motor(_))
        || network.blocks.iter().any(|block| block.sources.contains(&slot))
}

/// Whether each neuron has a path to a motor or a reservoir.
fn has_effect(network: &Network) -> Vec<bool> {
    let mut sources = vec![Vec::new(); network.neurons.len()];
    for synapse in &network.synapses {
        sources[synapse.to].extend([synapse.from].into_iter().chain(synapse.gate));
    }
    let mut open: Vec<_> = (0..sources.len()).filter(|&slot| is_outlet(network, slot)).collect();
    let mut has_effect = vec![false; sources.len()];
    while let Some(slot) = open.pop() {
        has_effect[slot] = true;
        open.append(&mut sources[slot]);
    }
    has_effect
}

/// `blueprint` with only the synapses of `damaged`, and without neurons of which no copy has effect.
fn remainder(blueprint: &Blueprint, damaged: &Network) -> Blueprint {
    let family = |slot: usize| {
        let origin = &damaged.neurons[slot].origin;
        (origin.module.as_deref(), origin.name.as_str())
    };
    let effects = has_effect(damaged);
    let kept: BTreeSet<_> = (0..effects.len()).filter(|&slot| effects[slot]).map(family).collect();
    let pairs: BTreeSet<_> = (damaged.synapses.iter())
        .filter(|synapse| {
            let mut ends = [synapse.from, synapse.to].into_iter().chain(synapse.gate);
            ends.all(|slot| kept.contains(&family(slot)))
        })
        .map(|synapse| [synapse.from, synapse.to])
        .collect();
    let slots: BTreeMap<_, _> =
        damaged.neurons.iter().map(|neuron| neuron.name.as_str()).zip(0..).collect();

    // Each of `prefixes` turns a name within one instance into a full one.
    let thin = |specs: &mut Vec<SynapseSpec>, prefixes: &[String]| {
        specs.retain_mut(|spec| {
            let weight = |(instance, prefix): (usize, &String)| {
                let slot = |name: &String| {
                    *slots
                        .get(format!("{prefix}{name}").as_str())
                        .unwrap_or_else(|| &slots[name.as_str()])
                };
                let is_kept = pairs.contains(&[&spec.from, &spec.to].map(slot));
                if is_kept { *spec.weight.get(instance) } else { 0.0 }
            };
            spec.weight =
                PerInstance::from_values(prefixes.iter().enumerate().map(weight).collect());
            spec.weight != 0.0.into()
        });
    };
    let mut blueprint = blueprint.spelled_out().expect("it has been expanded before");
    thin(&mut blueprint.synapses, &[String::new()]);
    blueprint.neurons.retain(|name, _| kept.contains(&(None, name)));
    blueprint.modules.retain(|module_name, module| {
        let prefixes: Vec<_> = module.instances.iter().map(|name| format!("{name}.")).collect();
        thin(&mut module.synapses, &prefixes);
        module.neurons.retain(|name, _| kept.contains(&(Some(module_name), name)));
        !(module.neurons.is_empty() && module.synapses.is_empty())
    });
    blueprint
}
