//! Feed-forward groups, as an order of neurons that synapses must follow.

use homeon_input::Problem;
use homeon_neuro::Network;

use crate::constraints::{is_class, selects, selects_none};
use crate::group::{Group, synapse_name};

/// For each slot in a feed-forward group: the group, and the neuron's rank within it.
#[derive(Clone, Debug)]
pub(super) struct Order(Vec<Option<(usize, [usize; 3])>>);

impl Order {
    /// Ranks by the entry of `feed_forward`, then by place, then by instance, and checks that the
    /// starting synapses keep to that.
    pub fn new(groups: &[Group], network: &Network) -> Result<Self, Problem> {
        let mut order = Self(vec![None; network.neurons.len()]);
        for (index, group) in groups.iter().enumerate() {
            let entries = &group.rules.feed_forward;
            let neurons = || (0..group.spares.end).map(|place| group.target(network, place));
            let is_idle =
                |entry: &String| !is_class(entry) && !neurons().any(|one| selects(entry, one));
            if let Some(at) = entries.iter().position(is_idle) {
                let key = group.key.child("feed_forward").child(at);
                return Err(selects_none(&entries[at], neurons(), &key));
            }
            for (place, neuron) in neurons().enumerate() {
                let layer = entries.iter().position(|entry| selects(entry, neuron));
                for instance in 0..group.instances.len() {
                    order.0[group.slot(instance, place)] =
                        layer.map(|layer| (index, [layer, place, instance]));
                }
            }
        }
        for synapse in &network.synapses {
            // A gate acts on the target as a source does.
            let mut sources = [synapse.from].into_iter().chain(synapse.gate);
            if let Some(from) = sources.find(|&from| !order.admits(from, synapse.to)) {
                let (group, _) = order.0[from].expect("only a ranked neuron can be out of order");
                let name = synapse_name(network, from, synapse.to);
                return Err(groups[group].key.child("feed_forward").problem(
                    format!("the starting controller's {name} does not run forward"),
                    "name its source before its target, or leave one of the two out",
                ));
            }
        }
        Ok(order)
    }

    pub fn admits(&self, from: usize, to: usize) -> bool {
        self.0[from].zip(self.0[to]).is_none_or(|(from, to)| from.0 != to.0 || from.1 < to.1)
    }
}
