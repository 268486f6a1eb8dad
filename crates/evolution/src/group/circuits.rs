//! Circuits of the library, fitted to the group that may take them.

use homeon_input::{Key, Problem, suggest};
use homeon_neuro::{Network, Neuron};
use indexmap::IndexMap;

use super::{End, Group, Insert};
use crate::constraints::{Circuit, MAX_VALUE, selects, selects_none};

impl Group {
    /// Fits the circuits that its rules name, from the `library` at `key`.
    pub fn allow_circuits(
        &mut self,
        library: &IndexMap<String, Circuit>,
        network: &Network,
        key: &Key,
    ) -> Result<(), Problem> {
        for (index, name) in self.rules.insert.iter().enumerate() {
            let own_key = self.key.child("insert").child(index);
            let Some(circuit) = library.get(name) else {
                let message = format!("`{key}` has no circuit {name:?}");
                return Err(own_key.problem(message, suggest(name, library.keys())));
            };
            let (neurons, synapses) = (circuit.neurons.len(), circuit.synapses.len());
            if neurons > self.spares.len() - self.rules.spare_neurons.least
                || synapses > self.rules.new_synapses
            {
                return Err(own_key.problem(
                    format!("there is no room for {name:?}"),
                    format!(
                        "it needs {neurons} free `spare_neurons` and {synapses} `new_synapses`"
                    ),
                ));
            }
            self.inserts.push(self.fitted(circuit, network, &key.child(name))?);
        }
        Ok(())
    }

    fn fitted(&self, circuit: &Circuit, network: &Network, key: &Key) -> Result<Insert, Problem> {
        let is_spare = |place: usize| self.spares.contains(&place);
        let sources = self.sources.iter().filter(|from| !from.place().is_some_and(is_spare));
        let sources: Vec<_> = sources.map(|&from| (from, self.source(network, from))).collect();
        let targets = self.targets.iter().filter(|&&to| !is_spare(to));
        let targets: Vec<_> = targets.map(|&to| (to, self.target(network, to))).collect();

        let mut insert = Insert { biases: Vec::new(), synapses: Vec::new() };
        for (name, neuron) in &circuit.neurons {
            let key = key.child("neurons").child(name).child("bias");
            insert.biases.push(key.within(neuron.bias, -MAX_VALUE..=MAX_VALUE)?);
        }
        for (index, synapse) in circuit.synapses.iter().enumerate() {
            let key = key.child("synapses").child(index);
            let weight = key.child("weight").within(synapse.weight, -MAX_VALUE..=MAX_VALUE)?;
            if weight == 0.0 {
                return Err(key
                    .child("weight")
                    .problem("a weight of 0 is no synapse", "leave it out"));
            }
            let from = end(&synapse.from, circuit, &sources, &key.child("from"))?;
            insert.synapses.push((
                from,
                end(&synapse.to, circuit, &targets, &key.child("to"))?,
                weight,
            ));
        }
        Ok(insert)
    }
}

fn end<T: Copy>(
    name: &str,
    circuit: &Circuit,
    host: &[(T, &Neuron)],
    key: &Key,
) -> Result<End<T>, Problem> {
    if let Some(index) = circuit.neurons.get_index_of(name) {
        return Ok(End::Inner(index));
    }
    let found: Vec<T> = host.iter().filter(|one| selects(name, one.1)).map(|one| one.0).collect();
    if found.is_empty() {
        return Err(selects_none(name, host.iter().map(|one| one.1), key));
    }
    Ok(End::Host(found))
}
