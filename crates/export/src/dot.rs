//! A network as a Graphviz drawing.

use homeon_neuro::{Kind, Network, Neuron, Role};

use crate::SourceFile;

const EXCITES: &str = "#d55e00";
const INHIBITS: &str = "#0072b2";

/// controller.dot, with a box around each instance of a module.
pub fn graphviz(network: &Network) -> Vec<SourceFile> {
    let mut lines: Vec<String> = [
        "rankdir=LR;",
        "graph [fontname=Helvetica, color=gray];",
        "node [fontname=Helvetica, fontsize=11];",
        "edge [fontname=Helvetica, fontsize=9];",
    ]
    .map(String::from)
    .into();
    let slots: Vec<_> = network.neurons.iter().enumerate().collect();
    let together = |a: &Neuron, b: &Neuron| {
        a.origin.module == b.origin.module && a.origin.instance == b.origin.instance
    };
    for group in slots.chunk_by(|a, b| together(a.1, b.1)) {
        let nodes =
            group.iter().map(|&(slot, neuron)| node(slot, neuron, network.parameters[slot].bias));
        match group[0] {
            (first, Neuron { name, origin, .. }) if origin.module.is_some() => {
                let instance = name.split_once('.').map_or("", |(instance, _)| instance);
                lines.push(format!("subgraph cluster_{first} {{"));
                lines.push(format!("    label={};", label(&[instance])));
                lines.extend(nodes.map(|node| format!("    {node}")));
                lines.push("}".to_owned());
            }
            _ => lines.extend(nodes),
        }
    }

    for (index, synapse) in network.synapses.iter().enumerate() {
        let (colour, head) =
            if synapse.weight < 0.0 { (INHIBITS, "tee") } else { (EXCITES, "normal") };
        let weight = if synapse.weight.abs() == 1.0 {
            String::new()
        } else {
            format!(", label=\"{}\"", synapse.weight)
        };
        let mut from = format!("n{}", synapse.from);
        if let Some(gate) = synapse.gate {
            lines.push(format!("g{index} [shape=circle, label=\"×\", width=0.2, fixedsize=true];"));
            lines.push(format!("{from} -> g{index} [color=\"{colour}\", arrowhead=none];"));
            lines
                .push(format!("n{gate} -> g{index} [style=dashed, color=gray40, arrowhead=odot];"));
            from = format!("g{index}");
        }
        lines.push(format!(
            "{from} -> n{} [color=\"{colour}\", arrowhead={head}{weight}];",
            synapse.to
        ));
    }

    for (index, block) in network.blocks.iter().enumerate() {
        let text = label(&[&block.name, &format!("fDCR, {} nodes", block.spec.nodes)]);
        lines.push(format!("r{index} [shape=box3d, label={text}];"));
        lines.extend(
            block.sources.iter().map(|slot| format!("n{slot} -> r{index} [color=gray40];")),
        );
        let signals: Vec<_> = block.signals().collect();
        let readers = slots.iter().filter(|(_, neuron)| matches!(&neuron.role, Role::Sensor(port) if signals.contains(&port.signal)));
        lines.extend(readers.map(|(slot, _)| format!("r{index} -> n{slot} [color=gray40];")));
    }
    let body: String = lines.iter().map(|line| format!("    {line}\n")).collect();
    vec![("controller.dot", format!("digraph controller {{\n{body}}}\n"))]
}

fn node(slot: usize, neuron: &Neuron, bias: f64) -> String {
    let (shape, port) = match &neuron.role {
        Role::Sensor(port) => ("box", Some(port)),
        Role::Motor(port) => ("hexagon", Some(port)),
        Role::Hidden => ("ellipse", None),
    };
    let mut detail = neuron.kind.name().to_owned();
    if bias != 0.0 {
        detail += &format!(", bias {bias}");
    }
    let lines: Vec<&str> = [&neuron.origin.name, &detail]
        .into_iter()
        .chain(port.map(|port| &port.signal))
        .map(String::as_str)
        .collect();
    let style = match neuron.kind {
        _ if neuron.silent => "dotted",
        Kind::Srn => "bold",
        _ => "solid",
    };
    format!("n{slot} [shape={shape}, style={style}, label={}];", label(&lines))
}

/// Graphviz reads both backslashes and HTML entities in a label.
fn label(lines: &[&str]) -> String {
    let escaped = |line: &&str| {
        line.replace('&', "&amp;")
            .replace('\\', "\\\\")
            .replace('"', "&quot;")
            .replace(char::is_control, " ")
    };
    format!("\"{}\"", lines.iter().map(escaped).collect::<Vec<_>>().join("\\n"))
}
