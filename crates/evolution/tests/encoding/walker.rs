//! A controller under every kind of constraint at once, and what those mean for a network. The
//! checks know the network by its names alone.

use std::collections::{BTreeMap, BTreeSet};

use homeon_neuro::{Blueprint, Network};

use crate::{document, synapses};

pub const START: &str = r#"
synapses = [
    { from = "L1.hub", to = "L2.hub", weight = -1 },
    { from = "R1.hub", to = "R2.hub", weight = -1 },
    { from = "L3.hub", to = "R3.hub", weight = 1 },
    { from = "tilt", to = "boss", weight = 1 },
]
neurons = { tilt = { sensor = "tilt" }, cue = { sensor = "memory.side" }, boss = { kind = "tanh" } }

[reservoirs.memory]
inputs = { boss = 0.05, "R2.hub" = 0.01 }
outputs = ["side"]
nodes = 1
trained = { initial = [0.5], intercepts = [0.1], weights = [[0.123456789]], masks = [[1], [-1], [0.5]] }

[modules.leg]
instances = ["L1", "L2", "L3", "R1", "R2", "R3"]
synapses = [
    { from = "eye", to = "hub", weight = -1 },
    { from = "hub", to = "hub", weight = 1 },
    { from = "hub", to = "aux", weight = 1 },
    { from = "aux", to = "out", weight = 0.7 },
    { from = "eye", to = "out", weight = 0.8, gate = "cue" },
    { from = "tilt", to = "out", weight = [0.3, 0.3, 0.3, -0.3, -0.3, -0.3] },
]
[modules.leg.neurons]
eye = { sensor = "{instance}.eye" }
hub = {}
aux = { kind = "tanh", bias = 0.4 }
out = { motor = "{instance}.out", kind = "tanh" }
"#;

pub const RULES: &str = r#"
variables.gain = { start = 1, range = [0.5, 2] }

[modules.leg]
mirror = [["L1", "R1"], ["L2", "R2"], ["L3", "R3"]]
clones = [["L1", "L2"]]
spare_neurons = [1, 4]
new_synapses = 8
sources = ["sensors", "hub", "new*"]
targets = ["aux", "new*", "motors"]
from_shared = true
feed_forward = ["eye", "new*", "aux", "out"]
insert = ["chain"]
neurons.hub = { bias = [-0.1, 0.2], beta = [0.05, 0.3], gamma = "0.1 * gain", symmetry = "opposite" }
neurons.aux = { bias = "fixed" }
neurons.out = { symmetry = "structure" }
synapses = [
    { from = "*", to = "out", weight = [-2, 2], protect = ["existence", "sign"] },
    { from = "tilt", to = "out", weight = [-0.5, 0.5], symmetry = "opposite" },
    { from = "aux", to = "out", protect = ["value"] },
    { from = "eye", to = "hub", protect = ["existence"], symmetry = "all" },
    { from = "hub", to = "aux", weight = "gain * gain" },
]

[couplings.along]
pairs = [["L1", "L2"], ["R1", "R2"]]
synapses = [{ from = "hub", to = "hub", weight = [-1.5, -0.5] }]

[couplings.across]
pairs = [["L1", "R1"], ["R1", "L1"]]
new_synapses = 2
sources = ["hub", "aux"]
targets = ["hub", "aux"]

[library.chain]
neurons = { first = { bias = 0.777 }, second = {} }
synapses = [
    { from = "sensors", to = "first", weight = 0.25 },
    { from = "first", to = "second", weight = -0.25 },
    { from = "second", to = "out", weight = 1 },
]
"#;

const LEGS: [&str; 6] = ["L1", "L2", "L3", "R1", "R2", "R3"];

pub fn start() -> Blueprint {
    document(START).parse().unwrap()
}

/// Panics unless `network` keeps to [`RULES`].
pub fn assert_rules_hold(network: &Network) {
    assert_neurons_hold(network);
    let mut all = synapses(network);
    assert_no_loop(&all);
    // Takes a synapse out of each leg, which must all have it or all lack it.
    let mut take = |from: &str, to: &str| {
        let source = |leg| {
            if ["tilt", "cue"].contains(&from) { from.into() } else { format!("{leg}.{from}") }
        };
        let found = LEGS.map(|leg| all.remove(&(source(leg), format!("{leg}.{to}"))));
        assert!(found.iter().all(|one| one.is_some() == found[0].is_some()), "{from} → {to}");
        found[0].map(|_| found.map(Option::unwrap))
    };
    let gain = 10.0 * network.parameters[network.find("L1.hub").unwrap()].rates.gamma;
    assert!(take("hub", "aux").unwrap().iter().all(|weight| (weight - gain * gain).abs() < 1e-12));
    assert_eq!(take("hub", "hub"), Some([1.0; 6]));
    assert!([Some([1.0; 6]), Some([-1.0; 6])].contains(&take("eye", "hub")));
    assert!([Some([0.7; 6]), None].contains(&take("aux", "out")));
    let gated = take("eye", "out").unwrap();
    assert!(is_tied(gated, 1.0) && gated.iter().all(|&weight| weight > 0.0 && weight <= 2.0));
    let tilt = take("tilt", "out").unwrap();
    assert!(is_tied(tilt, -1.0) && tilt.iter().all(|weight| weight.abs() <= 0.5));

    let mut added = 0;
    for from in ["eye", "tilt", "cue", "hub", "new1", "new2", "new3", "new4"] {
        for to in ["aux", "out", "new1", "new2", "new3", "new4"] {
            let Some(weights) = take(from, to) else { continue };
            added += 1;
            assert!(is_tied(weights, 1.0), "{from} → {to}");
            if to == "out" {
                assert!(
                    weights.iter().all(|w| w.abs() <= 2.0 && w * weights[0] > 0.0),
                    "{weights:?}"
                );
            } else {
                assert!([1.0, 0.25].contains(&weights[0].abs()) && weights == [weights[0]; 6]);
            }
        }
    }
    assert!(added <= 8);

    let mut between = |from: &str, to: &str| all.remove(&(from.to_owned(), to.to_owned()));
    let along = between("L1.hub", "L2.hub").unwrap();
    assert!((-1.5..=-0.5).contains(&along) && between("R1.hub", "R2.hub") == Some(along));
    assert_eq!([between("L3.hub", "R3.hub"), between("tilt", "boss")], [Some(1.0); 2]);
    let mut across = 0;
    for (from, to) in [("hub", "hub"), ("hub", "aux"), ("aux", "hub"), ("aux", "aux")] {
        let there = between(&format!("L1.{from}"), &format!("R1.{to}"));
        assert_eq!(there, between(&format!("R1.{from}"), &format!("L1.{to}")));
        across += usize::from(there.is_some());
    }
    assert!(across <= 2);
    assert!(all.is_empty(), "no rule allows {all:?}");

    let name = |slot: usize| network.neurons[slot].name.as_str();
    for synapse in &network.synapses {
        let is_gated = name(synapse.from).ends_with("eye") && name(synapse.to).ends_with("out");
        assert_eq!(synapse.gate.map(name), is_gated.then_some("cue"));
    }
    let [block] = &network.blocks[..] else { panic!("there is one reservoir") };
    assert_eq!(block.spec, start().reservoirs["memory"]);
    assert!(block.sources.iter().copied().map(name).eq(["boss", "R2.hub"]));
}

fn assert_neurons_hold(network: &Network) {
    let each = |name: &str| {
        LEGS.map(|leg| network.parameters[network.find(&format!("{leg}.{name}")).unwrap()])
    };
    let biases = |name: &str| each(name).map(|one| one.bias);
    assert_eq!((biases("aux"), biases("eye")), ([0.4; 6], [0.0; 6]));
    let (hub, out) = (biases("hub"), biases("out"));
    assert!(is_tied(hub, -1.0) && hub[..3].iter().all(|bias| (-0.1..=0.2).contains(bias)));
    assert!(out[0] == out[1] && out.iter().all(|bias| bias.abs() <= 1.0));
    let rates = each("hub").map(|one| one.rates);
    assert!(is_tied(rates.map(|rates| rates.beta), 1.0));
    for one in rates {
        assert!((0.05..=0.3).contains(&one.beta) && (0.05..=0.2).contains(&one.gamma));
        assert_eq!((one.gamma, one.delta), (rates[0].gamma, 0.1));
    }
    let names = network.neurons.iter().filter_map(|neuron| neuron.name.strip_prefix("L1."));
    let spares: Vec<_> = names.filter(|name| name.starts_with("new")).collect();
    assert!((1..=4).contains(&spares.len()));
    assert_eq!(network.neurons.len(), 6 * (4 + spares.len()) + 3);
    assert!(spares.iter().all(|name| is_tied(biases(name), 1.0)));
}

/// Whether the clones agree, and each right leg has the left one's value times `factor`.
fn is_tied(values: [f64; 6], factor: f64) -> bool {
    values[0] == values[1] && (0..3).all(|left| values[left + 3] == factor * values[left])
}

/// Peels off the feed-forward neurons that nothing left feeds, which leaves any loop behind.
fn assert_no_loop(synapses: &BTreeMap<(String, String), f64>) {
    let is_member = |name: &str| name.contains('.') && !name.ends_with("hub");
    let mut left: Vec<_> =
        synapses.keys().filter(|(from, to)| is_member(from) && is_member(to)).collect();
    while !left.is_empty() {
        let (fed, before) =
            (BTreeSet::from_iter(left.iter().map(|ends| ends.1.clone())), left.len());
        left.retain(|(from, _)| fed.contains(from));
        assert!(left.len() < before, "there is a loop among {left:?}");
    }
}
