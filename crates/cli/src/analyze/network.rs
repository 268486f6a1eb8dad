//! `homeon analyze network`

use homeon_experiment::csv_text;
use homeon_neuro::Synapse;
use homeon_report::network_svg;
use serde_json::{Value, json};

use super::subject::Common;
use crate::exit::Exit;
use crate::output::{count, table};
use crate::results::{Results, words};

pub fn execute(common: &Common) -> Result<(), Exit> {
    let subject = common.load()?;
    let (network, slots) = (&subject.controller.network, &subject.slots);
    let name = |slot: usize| network.neurons[slot].name.as_str();
    let is_chosen = |slot: usize| slots.binary_search(&slot).is_ok();
    let synapses: Vec<_> = network
        .synapses
        .iter()
        .filter(|synapse| is_chosen(synapse.from) && is_chosen(synapse.to))
        .collect();

    let cells = |synapse: &Synapse, text: fn(&str) -> String| {
        let gate = synapse.gate.map_or("", name);
        vec![
            text(name(synapse.from)),
            text(name(synapse.to)),
            synapse.weight.to_string(),
            text(gate),
        ]
    };
    let has_gates = synapses.iter().any(|synapse| synapse.gate.is_some());
    let mut lines = vec![words(["from", "to", "weight", if has_gates { "gate" } else { "" }])];
    lines.extend(synapses.iter().map(|synapse| cells(synapse, str::to_owned)));
    let rows = synapses.iter().map(|synapse| cells(synapse, |text| csv_text(text).into_owned()));

    let neuron_json = |&slot: &usize| json!({ "name": name(slot), "kind": network.neurons[slot].kind.name(), "bias": network.parameters[slot].bias });
    let synapse_json = |synapse: &&Synapse| {
        let Synapse { from, to, weight, gate } = **synapse;
        json!({ "from": name(from), "to": name(to), "weight": weight, "gate": gate.map(name) })
    };
    let title = format!("Network of {}", subject.name);
    let sizes =
        [count(slots.len(), "neuron", "neurons"), count(synapses.len(), "synapse", "synapses")];
    common.deliver(Results {
        text: format!("{title}: {}\n{}", sizes.join(", "), table(&lines)),
        json: json!({
            "neurons": Value::from_iter(slots.iter().map(neuron_json)),
            "synapses": Value::from_iter(synapses.iter().map(synapse_json)),
        }),
        rows: Box::new([words(["from", "to", "weight", "gate"])].into_iter().chain(rows)),
        svg: Box::new(|| network_svg(&title, network, slots)),
    })
}
