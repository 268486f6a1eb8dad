//! Writing a blueprint as a controller file: one line for each neuron and each synapse.

use std::collections::HashMap;
use std::fmt::Write;

use homeon_input::FORMAT;
use indexmap::IndexMap;
use toml_edit::{Array, InlineTable, Key, Value};

use crate::ends::listed;
use crate::{BlockSpec, Blueprint, NeuronSpec, PerInstance, Rates, SynapseSpec, Trained};

impl Blueprint {
    /// The text of a controller file that reads back as this blueprint, under a `comment`.
    pub fn to_toml(&self, comment: &str) -> String {
        let printable = |line: &str| line.replace(char::is_control, " ");
        let mut text: String = (comment.lines())
            .map(|line| format!("# {}", printable(line)).trim_end().to_owned() + "\n")
            .collect();
        text += &format!("format = {FORMAT}\n");

        let Rates { beta, gamma, delta } = self.defaults;
        let rates = InlineTable::from_iter([("beta", beta), ("gamma", gamma), ("delta", delta)]);
        text += &format!("defaults = {rates}\n");
        if !self.synapses.is_empty() {
            text += &format!("\n{}", synapse_list(&self.synapses));
        }
        if !self.neurons.is_empty() {
            text += &format!("\n[neurons]\n{}", neuron_lines(&self.neurons));
        }
        for (name, module) in &self.modules {
            let name = Key::new(name);
            text += &format!(
                "\n[modules.{name}]\ninstances = {}\n{}\n[modules.{name}.neurons]\n{}",
                Array::from_iter(&module.instances),
                synapse_list(&module.synapses),
                neuron_lines(&module.neurons),
            );
        }
        for (name, block) in &self.reservoirs {
            text += &block_tables(&Key::new(name), block);
        }
        text
    }
}

fn value<T: Clone + Into<Value>>(value: &PerInstance<T>) -> Value {
    match value {
        PerInstance::Shared(value) => value.clone().into(),
        PerInstance::Each(values) => Array::from_iter(values.iter().cloned()).into(),
    }
}

/// A search writes thousands of these lines in each generation, so each name is quoted only once.
fn synapse_list(synapses: &[SynapseSpec]) -> String {
    let mut quoted = HashMap::new();
    let mut add_name = |text: &mut String, key: &str, name| {
        let value = quoted.entry(name).or_insert_with(|| match listed(name) {
            Some(names) => Array::from_iter(names).to_string(),
            None => Value::from(name).to_string(),
        });
        text.extend([key, value.as_str()]);
    };
    let mut text = "synapses = [\n".to_owned();
    for synapse in synapses {
        add_name(&mut text, "    { from = ", synapse.from.as_str());
        add_name(&mut text, ", to = ", synapse.to.as_str());
        let written = match synapse.weight {
            // Signs read better as 1 and -1 than as 1.0 and -1.0.
            PerInstance::Shared(weight) if weight.abs() == 1.0 || weight.fract().abs() > 0.0 => {
                write!(text, ", weight = {weight}")
            }
            ref weight if synapse.has_weight() => write!(text, ", weight = {}", value(weight)),
            _ => Ok(()),
        };
        written.expect("a string takes any text");
        if let Some(gate) = &synapse.gate {
            add_name(&mut text, ", gate = ", gate.as_str());
        }
        text += " },\n";
    }
    text + "]\n"
}

fn neuron_lines(neurons: &IndexMap<String, NeuronSpec>) -> String {
    let line = |(name, spec): (&String, &NeuronSpec)| {
        let NeuronSpec { kind, sensor, motor, scale, offset, bias, beta, gamma, delta, silent } =
            spec;
        let entries = [
            ("kind", kind.map(|kind| kind.name().into())),
            ("sensor", sensor.as_ref().map(value)),
            ("motor", motor.as_ref().map(value)),
            ("scale", scale.as_ref().map(value)),
            ("offset", offset.as_ref().map(value)),
            ("bias", bias.as_ref().map(value)),
            ("beta", beta.as_ref().map(value)),
            ("gamma", gamma.as_ref().map(value)),
            ("delta", delta.as_ref().map(value)),
            ("silent", silent.as_ref().map(value)),
        ];
        let given = entries.into_iter().filter_map(|(key, value)| Some((key, value?)));
        format!("{} = {}\n", Key::new(name), InlineTable::from_iter(given))
    };
    neurons.iter().map(line).collect()
}

fn block_tables(name: &Key, block: &BlockSpec) -> String {
    let BlockSpec { inputs, outputs, feedback, nodes, theta, eta, bias, trained } = block;
    let mut text = format!(
        "\n[reservoirs.{name}]\ninputs = {}\noutputs = {}\nnodes = {nodes}\n",
        InlineTable::from_iter(inputs.iter().map(|(neuron, &gain)| (neuron, gain))),
        Array::from_iter(outputs),
    );
    for (key, &value) in [("feedback", feedback), ("theta", theta), ("eta", eta), ("bias", bias)] {
        text += &format!("{key} = {}\n", Value::from(value));
    }
    if let Some(Trained { initial, intercepts, weights, masks }) = trained {
        let row = |values: &Vec<f64>| Array::from_iter(values.iter().copied());
        let rows = |rows: &[Vec<f64>]| -> String {
            rows.iter().map(|values| format!("    {},\n", row(values))).collect()
        };
        text += &format!(
            "\n[reservoirs.{name}.trained]\ninitial = {}\nintercepts = {}\nweights = [\n{}]\nmasks = [\n{}]\n",
            row(initial),
            row(intercepts),
            rows(weights),
            rows(masks),
        );
    }
    text
}
