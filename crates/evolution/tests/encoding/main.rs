//! Whatever mutation does, a genome keeps to its constraints and saves exactly.

mod contradictions;
mod properties;
mod walker;

use std::collections::{BTreeMap, BTreeSet};

use homeon_evolution::{Constraints, Encoding, Genome, Mutation, Schedule, StageSpec, Variation};
use homeon_input::{Document, Error, File, Key};
use homeon_math::{Seed, normal};
use homeon_neuro::{Blueprint, Dynamics, Kind, Network, Neuron, Role};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// It has a centre instance with no partner, a shared neuron that the module's `hub` hides, and a
/// neuron with the name that the first spare one would get.
const START: &str = r#"
synapses = [
    { from = "left.hub", to = "right.hub", weight = -1 },
    { from = "tilt", to = "hub", weight = 1 },
]
neurons = { tilt = { sensor = "tilt" }, hub = {}, new1 = { motor = "tail" } }

[modules.side]
instances = ["left", "centre", "right"]
synapses = [
    { from = "eye", to = "hub", weight = -1 },
    { from = "hub", to = "hub", weight = [1, 0, 1] },
    { from = "hub", to = "wheel", weight = 0.5 },
]
[modules.side.neurons]
eye = { sensor = "{instance}.eye", bias = 0.5 }
hub = { bias = [0.1, 0.2, 0.1] }
held = { bias = [0.7, 0.8, 0.9] }
wheel = { motor = "{instance}.wheel", kind = "tanh" }
"#;

const RULES: &str = r#"
shared = { spare_neurons = 1, new_synapses = 3, spare_kind = "logistic", bias_range = [-0.3, 0.3] }

[modules.side]
mirror = [["right", "left"]]
spare_neurons = 3
new_synapses = 8
targets = ["hidden", "motors"]
from_mirror = true
from_shared = true
plain_weight = 2
free_synapses = [{ from = "*", to = "hub" }]
fixed_biases = ["held"]
bias_range = [-0.3, 0.3]
"#;

fn document(text: &str) -> Document {
    Document::from_text(&File::on_disk("test"), format!("format = 1\n{text}"), &[]).unwrap()
}

fn encoding(rules: &str) -> Result<Encoding, Error> {
    encoding_of(START, rules)
}

fn encoding_of(start: &str, rules: &str) -> Result<Encoding, Error> {
    let rules = document(rules);
    let constraints: Constraints = rules.parse()?;
    Encoding::new(&document(start).parse().unwrap(), &constraints, &Key::default())
        .map_err(|problem| rules.locate(problem))
}

fn lineage(encoding: &Encoding, seed: u64, mutation: Mutation) -> impl Iterator<Item = Genome> {
    let mut stream = Seed(seed).stream();
    let founder = encoding.founder(1, &mutation, &mut stream);
    let child = move |parent: &Genome| Some(encoding.child(parent, &mutation, &mut stream));
    std::iter::successors(Some(founder), child).take(30)
}

fn mutation([bias, insert_neuron, delete_neuron, insert, delete]: [f64; 5]) -> Mutation {
    Mutation {
        bias_probability: bias,
        bias_sigma: 0.2,
        insert_neuron,
        delete_neuron,
        insert_synapse: insert,
        delete_synapse: delete,
        ..usual_mutation()
    }
}

fn usual_mutation() -> Mutation {
    Schedule::new(&[StageSpec::default()], false, &Key::default()).unwrap().stages()[0].mutation
}

fn synapses(network: &Network) -> BTreeMap<(String, String), f64> {
    let name = |slot: usize| network.neurons[slot].name.clone();
    let all: BTreeMap<_, _> = (network.synapses.iter())
        .map(|synapse| ((name(synapse.from), name(synapse.to)), synapse.weight))
        .collect();
    assert_eq!(all.len(), network.synapses.len(), "a pair of neurons is joined twice");
    all
}

fn assert_constraints_hold(start: &Network, network: &Network) {
    let neuron = |name: &str| &network.neurons[network.find(name).unwrap()];
    let bias = |network: &Network, name: &str| network.parameters[network.find(name).unwrap()].bias;
    let mirrored =
        |name: &str| name.replace("left", "*").replace("right", "left").replace('*', "right");
    for Neuron { name, role, origin, .. } in network.neurons.iter() {
        let value = bias(network, name);
        if origin.name == "held" || matches!(role, Role::Sensor(_)) {
            assert_eq!(value, bias(start, name));
        } else {
            assert!(value.abs() <= 0.3 && value.to_string().len() <= 6, "{name}: {value}");
            assert_eq!(value, bias(network, &mirrored(name)));
        }
    }

    let (before, mut added) = (synapses(start), synapses(network));
    for (ends, weight) in &before {
        let found = added.remove(ends);
        let free = ends.1.ends_with(".hub") && *ends != ("left.hub".into(), "right.hub".into());
        assert!(found == Some(*weight) || (free && found.is_none()), "{ends:?}");
    }
    for ((from, to), weight) in &added {
        assert!(!matches!(neuron(from).role, Role::Motor(_)), "{from}");
        assert!(!matches!(neuron(to).role, Role::Sensor(_)) && to != "new1", "{to}");
        let plain_size = if to.contains('.') { 2.0 } else { 1.0 };
        assert_eq!(weight.abs(), if neuron(to).kind == Kind::Srn { 1.0 } else { plain_size });
        assert_eq!(added.get(&(mirrored(from), mirrored(to))), Some(weight));
        if to.starts_with("left.") && !from.starts_with("right.") {
            let centre = (from.replace("left", "centre"), to.replace("left", "centre"));
            assert_eq!(added.get(&centre), Some(weight));
        }
    }
    assert!(added.keys().filter(|(_, to)| to.starts_with("left.")).count() <= 8);
    assert!(added.keys().filter(|(_, to)| !to.contains('.')).count() <= 3);
}

/// The bits of each neuron's output after some steps of random input.
fn outputs(network: &Network) -> BTreeMap<String, u32> {
    let initial = |neuron: &Neuron| 0.1 * normal(&mut Seed(1).named(&neuron.name).stream());
    let mut dynamics = Dynamics::<f32>::new(&[network], initial);
    let mut stream = Seed(2).stream();
    for _ in 0..60 {
        dynamics.step(&[(); 8].map(|()| normal(&mut stream) as f32));
    }
    let names = network.neurons.iter().map(|neuron| neuron.name.clone());
    names.zip(dynamics.states().iter().map(|state| state.output.to_bits())).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_sequence_of_mutations_breaks_a_constraint(seed: u64, rates in [0.0..=1.0, 0.0..=1.0, 0.0..=1.0, 0.0..=1.0, 0.0..=1.0]) {
        let encoding = encoding(RULES).unwrap();
        let start = document(START).parse::<Blueprint>().unwrap().expand().unwrap();
        for genome in lineage(&encoding, seed, mutation(rates)) {
            assert_constraints_hold(&start, &encoding.network(&genome));
            assert_constraints_hold(&start, &encoding.blueprint(&genome).expand().unwrap());
        }
    }

    #[test]
    fn a_saved_controller_steps_to_the_bits_of_the_searched_one(seed: u64, rates in [0.0..=1.0, 0.0..=1.0, 0.0..=0.3, 0.0..=1.0, 0.0..=0.3]) {
        let encoding = encoding(RULES).unwrap();
        for genome in lineage(&encoding, seed, mutation(rates)).step_by(5) {
            let text = encoding.blueprint(&genome).to_toml("");
            let saved = Document::from_text(&File::on_disk("saved"), text, &[]).unwrap();
            let searched = outputs(&encoding.network(&genome));
            for (name, bits) in outputs(&saved.parse::<Blueprint>().unwrap().expand().unwrap()) {
                prop_assert_eq!(searched[&name], bits, "{}", name);
            }
        }
    }
}

#[test]
fn mutation_reaches_every_kind_of_change() {
    let encoding = encoding(RULES).unwrap();
    let mut seen = BTreeSet::new();
    for genome in (0..20).flat_map(|seed| lineage(&encoding, seed, mutation([0.3; 5]))) {
        let network = encoding.blueprint(&genome).expand().unwrap();
        let all = synapses(&network);
        if !all.contains_key(&("left.eye".into(), "left.hub".into())) {
            seen.insert("deletion".to_owned());
        }
        seen.extend(all.keys().map(|(from, to)| format!("{from} {to}")));
        let bias = |name| network.parameters[network.find(name).unwrap()].bias;
        if bias("left.wheel") != bias("centre.wheel") {
            seen.insert("untied bias".to_owned());
        }
    }
    for change in [
        "deletion",
        "untied bias",
        "right.eye left.wheel",
        "tilt left.hub",
        "hub left.wheel",
        "left.new2 left.hub",
        "new5 hub",
    ] {
        assert!(seen.contains(change), "{change}");
    }
}

#[test]
fn the_first_founder_is_the_starting_controller_without_spare_neurons() {
    let encoding = encoding(RULES).unwrap();
    let founder = encoding.founder(0, &mutation([1.0; 5]), &mut Seed(1).stream());
    assert_eq!(encoding.blueprint(&founder), document(START).parse().unwrap());
}

#[test]
fn rules_that_do_not_fit_the_controller_are_placed_and_explained() {
    for (rule, advice) in [
        ("modules.sied = {}", "did you mean \"side\""),
        ("modules.side.mirror = [['left', 'rihgt']]", "did you mean \"right\""),
        ("modules.side.mirror = [['left', 'left']]", "named twice"),
        ("modules.side.mirror = [['left']]", "two instances"),
        ("modules.side.mirror = [['left', 'right']]", "their biases differ"),
        ("modules.side.bias_range = [-0.3, 0.3]", "outside `modules.side.bias_range`"),
        ("modules.side.bias_range = [1, -1]", "from 1 to 100"),
        ("modules.side.fixed_biases = ['hbu']", "did you mean \"hub\""),
        ("modules.side.free_synapses = [{ from = 'eye', to = 'hbu' }]", "eye → hub"),
        ("modules.side.from_mirror = true", "no mirror partners"),
        ("modules.side.targets = ['sensors']", "take no synapses"),
        ("modules.side = { new_synapses = 1, targets = [] }", "none to end at"),
        ("modules.side.spare_neurons = 1", "nothing could connect"),
        ("shared.from_shared = true", "only a module"),
    ] {
        let error = encoding(rule).unwrap_err().to_string();
        assert!(error.contains(advice) && error.contains("test:2:"), "{rule}: {error}");
    }
}
