//! Controller files expand, refuse mistakes, and survive being written.

use homeon_input::{Document, Error, File};
use homeon_neuro::{Blueprint, Network, Role};

const TEXT: &str = r#"format = 1
synapses = [{ from = "left.loop", to = "right.loop", weight = -1 }]
[neurons]
"<b>=\"" = { kind = "tanh", bias = 0.30000000000000004 }
[modules.limb]
instances = ["left", "right"]
synapses = [
    { from = "angle", to = "loop", weight = [-1, 0] },
    { from = "<b>=\"", to = "loop", weight = 1 },
]
[modules.limb.neurons]
angle = { sensor = "{instance}.angle", scale = 0.5 }
loop = { bias = [0.1, -0.2], delta = 0.2 }
"#;

fn read(text: &str) -> Result<(Blueprint, Network), Error> {
    let document = Document::from_text(&File::on_disk("c.toml"), text.to_owned(), &[])?;
    let blueprint: Blueprint = document.parse()?;
    let network = blueprint.expand().map_err(|problem| document.locate(problem))?;
    Ok((blueprint, network))
}

#[test]
fn a_module_is_copied_for_each_instance_with_its_own_values() {
    let (_, network) = read(TEXT).unwrap();
    let right = network.find("right.loop").unwrap();
    assert_eq!(network.parameters[right].bias, -0.2);
    assert_eq!(network.parameters[right].rates.delta, 0.2);
    let sensor = &network.neurons[network.find("right.angle").unwrap()];
    assert!(matches!(&sensor.role, Role::Sensor(port) if port.signal == "right.angle"));
    let pairs: Vec<_> = network.synapses.iter().map(|synapse| (synapse.from, synapse.to)).collect();
    assert_eq!(pairs, [(0, 1), (4, 1), (4, 3), (1, 3)]);
}

#[test]
fn a_written_blueprint_reads_back_the_same() {
    let (blueprint, _) = read(TEXT).unwrap();
    let text = blueprint.to_toml("Two lines,\nformat = 2\r[oops]");
    assert_eq!(read(&text).unwrap().0, blueprint, "{text}");
}

#[test]
fn mistakes_get_their_line_and_a_fix() {
    for (from, to, line, fix) in [
        ("right.loop", "right.lop", 2, "did you mean \"right.loop\"?"),
        ("[0.1, -0.2]", "[0.1]", 13, "one for each"),
        ("delta = 0.2", "delta = -0.2", 13, "from 0 to 1"),
        ("delta = 0.2", "delta = \"0.2\"", 13, "no quotes"),
        ("scale = 0.5", "scale = 0", 12, "SI units"),
        ("scale = 0.5", "beta = 0.5", 12, "remove it"),
        ("\"tanh\"", "\"Tanh\"", 4, "did you mean \"tanh\"?"),
        ("to = \"loop\", weight = 1", "to = \"angle\", weight = 1", 9, "hidden or motor"),
        ("\"left.loop\", to = \"right", "\"left.angle\", to = \"left", 2, "only one"),
        ("\"left\", \"right\"", "\"left\", \"left\"", 6, "rename"),
    ] {
        let message = read(&TEXT.replace(from, to)).unwrap_err().to_string();
        assert!(message.contains(&format!("c.toml:{line}:")) && message.contains(fix), "{message}");
    }
}
