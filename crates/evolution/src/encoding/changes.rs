//! How one genome differs from another.

use std::fmt;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use crate::group::Cell;
use crate::{Encoding, Genome};

/// One difference between two controllers. It holds for all instances that are tied to the one
/// that it names.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "change", rename_all = "lowercase")]
#[allow(missing_docs, reason = "a name is a neuron's, or as that of a free parameter")]
pub enum Change {
    /// A neuron or a synapse came.
    Added { name: String },
    /// A neuron or a synapse went.
    Removed { name: String },
    /// A number changed.
    Moved { name: String, from: f64, to: f64 },
}

impl fmt::Display for Change {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Added { name } => write!(formatter, "added {name}"),
            Self::Removed { name } => write!(formatter, "removed {name}"),
            Self::Moved { name, from, to } => write!(formatter, "{name} from {from} to {to}"),
        }
    }
}

impl Encoding {
    /// What went, what came and what moved on the way from `before` to `after`.
    pub fn changes(&self, before: &Genome, after: &Genome) -> Vec<Change> {
        let ([old_parts, new_parts], [old_values, new_values]) = (
            [before, after].map(|one| self.parts(one)),
            [before, after].map(|one| self.values(one)),
        );
        let gone =
            old_parts.difference(&new_parts).map(|name| Change::Removed { name: name.clone() });
        let come =
            new_parts.difference(&old_parts).map(|name| Change::Added { name: name.clone() });
        let moved = new_values.into_iter().filter_map(|(name, to)| {
            let from = *old_values.get(&name)?;
            (from != to).then_some(Change::Moved { name, from, to })
        });
        gone.chain(come).chain(moved).collect()
    }

    /// The names of its neurons and synapses that can come and go.
    fn parts(&self, genome: &Genome) -> IndexSet<String> {
        let mut parts = IndexSet::new();
        for (group, genes) in self.groups.iter().zip(&genome.groups) {
            let spares = group.spares.clone().filter(|&place| group.has(&genes.spares, place));
            parts.extend(spares.map(|place| group.target(&self.base, place).name.clone()));
            let kept = group.deletable.iter().zip(&genes.kept).filter(|(_, kept)| **kept);
            let firsts = kept.filter_map(|(synapse, _)| synapse.copies.iter().flatten().next());
            parts.extend(firsts.map(|&index| Cell::Weight(index).name(&self.base)));
            let names = genes.links.iter().map(|link| self.link_names(group, link).swap_remove(0));
            parts.extend(names.map(|(_, name)| name));
        }
        parts
    }

    fn values(&self, genome: &Genome) -> IndexMap<String, f64> {
        let mut values = IndexMap::new();
        for (group, genes) in self.groups.iter().zip(&genome.groups) {
            for (number, &value) in group.numbers.iter().zip(&genes.values) {
                if group.has_owner(&genes.spares, &genes.kept, number.owner) {
                    values.insert(number.name.clone(), value);
                }
            }
            for link in &genes.links {
                let names = self.link_names(group, link).into_iter().take(1 + link.others.len());
                values.extend(names.map(|(class, name)| (name, link.weight_in(class))));
            }
        }
        values
    }
}
