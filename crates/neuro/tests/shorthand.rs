//! Lines that stand for many neurons or synapses.

use homeon_input::{Document, Error, File};
use homeon_neuro::{Blueprint, Network};

const TEXT: &str = r#"format = 1
synapses = [
    { from = "in*", to = "h*", weight = 0.5, gate = "in1" },
    { from = "in1", to = "h2", weight = 0 },
    { from = ["h1", "h3"], to = "*.out" },
    { from = "left.eye", to = "left.out", weight = 3 },
]
[neurons]
"in{1..2}" = { sensor = "light" }
"h{1..3}" = { kind = "tanh" }
[modules.side]
instances = ["left", "right"]
synapses = [{ from = ["*", "in*"], to = "*", weight = [1, -1] }]
neurons = { eye = { sensor = "{instance}.eye" }, out = { motor = "{instance}.wheel" } }
"#;

fn read(text: &str) -> Result<(Blueprint, Network), Error> {
    let document = Document::from_text(&File::on_disk("c.toml"), text.to_owned(), &[])?;
    let blueprint: Blueprint = document.parse()?;
    let network = blueprint.expand().map_err(|problem| document.locate(problem))?;
    Ok((blueprint, network))
}

fn synapses(network: &Network) -> String {
    let name = |slot: usize| &network.neurons[slot].name;
    let all = network.synapses.iter();
    all.map(|one| format!("{}>{}={} ", name(one.from), name(one.to), one.weight)).collect()
}

#[test]
fn patterns_join_all_to_all_but_yield_to_a_line_for_one_synapse() {
    let (_, network) = read(TEXT).unwrap();
    assert_eq!(
        synapses(&network),
        "left.out>left.out=1 in1>left.out=1 in2>left.out=1 \
         right.eye>right.out=-1 right.out>right.out=-1 in1>right.out=-1 in2>right.out=-1 \
         in1>h1=0.5 in2>h1=0.5 in2>h2=0.5 in1>h3=0.5 in2>h3=0.5 left.eye>left.out=3 "
    );
    assert_eq!(network.synapses.iter().filter(|one| one.gate == network.find("in1")).count(), 5);
}

#[test]
fn it_is_the_same_network_when_written_or_spelled_out() {
    let (blueprint, network) = read(TEXT).unwrap();
    assert_eq!(read(&blueprint.to_toml("")).unwrap().0, blueprint);
    let plain = blueprint.spelled_out().unwrap();
    assert!(!plain.to_toml("").contains('*'));
    assert_eq!(read(&plain.to_toml("")).unwrap().1, network);
    assert_eq!(plain.spelled_out().unwrap(), plain);
}

#[test]
fn a_neuron_with_a_star_in_its_name_is_no_pattern() {
    let text = "format = 1\nneurons = { 'a*' = {}, ab = {} }\n\
                synapses = [{ from = 'a*', to = 'ab', weight = 1 }]";
    assert_eq!(synapses(&read(text).unwrap().1), "a*>ab=1 ");
}

#[test]
fn wrong_and_hostile_lines_get_their_place_and_a_fix() {
    let long = format!("to = \"{}\"", "*h".repeat(5000));
    let many = format!("[{}]", "'h*',".repeat(501));
    for (from, to, line, fix) in [
        ("to = \"h*\"", "to = \"g*\"", 3, "any text"),
        ("to = \"h*\"", "to = \"in*\"", 3, "hidden or motor"),
        ("to = \"h*\"", long.as_str(), 3, "129 characters"),
        ("gate = \"in1\"", "gate = \"in*\"", 3, "no neuron"),
        (", weight = 3", "", 6, "add `weight"),
        ("\"h3\"]", "\"h4\"]", 5, "no neuron \"h4\""),
        ("\"h3\"]", "\"in*\"]", 5, "narrow"),
        ("[\"h1\", \"h3\"]", "[]", 5, "one or more"),
        ("[\"h1\", \"h3\"]", "\"h1\\n\"", 5, "name"),
        ("[\"h1\", \"h3\"]", many.as_str(), 5, "keep to 500"),
        ("{1..3}", "{3..1}", 10, "lower first"),
        ("{1..3}", "{1..3}{1..3}", 10, "no dot"),
        ("{1..3}", "{0..18446744073709551615}", 10, "keep to 10000"),
        ("{1..3}", "{1..9999}", 10, "keep to 10000"),
        ("h{1..3}", "in{2..3}", 10, "two neurons"),
        ("kind = \"tanh\"", "bias = 1e9", 10, "use a value"),
        ("[1, -1]", "[1]", 13, "one for each"),
    ] {
        let message = read(&TEXT.replace(from, to)).unwrap_err().to_string();
        assert!(message.contains(&format!("c.toml:{line}:")) && message.contains(fix), "{message}");
    }
    let huge = "format = 1\nneurons = { 'h{1..9000}' = {} }\nsynapses = [{ from = '*', to = '*' }]";
    let message = read(huge).unwrap_err().to_string();
    assert!(message.contains("c.toml:3:") && message.contains("keep to 200000"), "{message}");
}
