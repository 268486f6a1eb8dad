//! Mutation, crossover and parameter vectors under every kind of constraint at once.

use std::collections::BTreeSet;

use homeon_evolution::{Change, Encoding, Genome, Mutation, Variation};
use homeon_input::{Document, File};
use homeon_math::{Seed, normal};
use homeon_neuro::{Blueprint, Network};
use proptest::array::uniform;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::walker::{self, RULES, START, assert_rules_hold};
use crate::{encoding_of, outputs, synapses};

fn mutation(rates: [f64; 10]) -> Mutation {
    Mutation {
        bias_probability: rates[0],
        weight_probability: rates[1],
        rate_probability: rates[2],
        variable_probability: rates[3],
        flip_sign: rates[4],
        insert_neuron: rates[5],
        delete_neuron: rates[6],
        insert_synapse: rates[7],
        delete_synapse: rates[8],
        insert_circuit: rates[9],
        bias_sigma: 0.3,
        weight_sigma: 1.0,
        rate_sigma: 0.2,
        variable_sigma: 0.5,
    }
}

/// Each step makes a genome from those before: by mutation, by crossover, or from a wild vector.
fn descendants(
    encoding: &Encoding,
    seed: u64,
    mutation: &Mutation,
    steps: &[[usize; 3]],
) -> Vec<Genome> {
    let stream = &mut Seed(seed).stream();
    let mut all: Vec<_> = (0..3).map(|index| encoding.founder(index, mutation, stream)).collect();
    for [operator, one, other] in steps {
        // Recent ones, so that lines grow long.
        let parents = [one, other].map(|back| &all[all.len() - 1 - back % 3]);
        all.push(match operator % 5 {
            0 | 1 => encoding.cross(parents, stream),
            2 => {
                let space = encoding.space(parents[0]);
                let wild =
                    |_| [0.0, f64::NAN, f64::INFINITY, normal(stream), normal(stream)][other % 5];
                space.genome(&Vec::from_iter(space.parameters().iter().map(wild)))
            }
            _ => encoding.child(parents[0], mutation, stream),
        });
    }
    all
}

fn saved(encoding: &Encoding, genome: &Genome) -> Network {
    let text = encoding.blueprint(genome).to_toml("");
    let document = Document::from_text(&File::on_disk("saved"), text, &[]).unwrap();
    document.parse::<Blueprint>().unwrap().expand().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_sequence_of_mutations_and_crossovers_breaks_a_constraint(
        seed: u64, rates in uniform(0.0..=1.0), steps in vec(uniform(0..15_usize), 40),
    ) {
        let encoding = encoding_of(START, RULES).unwrap();
        for genome in descendants(&encoding, seed, &mutation(rates), &steps) {
            assert_rules_hold(&encoding.network(&genome));
            assert_rules_hold(&encoding.blueprint(&genome).expand().unwrap());
        }
    }

    #[test]
    fn what_is_saved_or_sent_steps_to_the_same_bits(
        seed: u64, rates in uniform(0.0..=0.5), steps in vec(uniform(0..15_usize), 12),
    ) {
        let encoding = encoding_of(START, RULES).unwrap();
        let genome = descendants(&encoding, seed, &mutation(rates), &steps).pop().unwrap();
        let searched = outputs(&encoding.network(&genome));
        for (name, bits) in outputs(&saved(&encoding, &genome)) {
            prop_assert_eq!(searched[&name], bits, "{}", name);
        }
        let sent: Genome = serde_json::from_str(&serde_json::to_string(&genome).unwrap()).unwrap();
        prop_assert_eq!(sent, genome);
    }
}

#[test]
fn the_check_fails_once_any_rule_is_loosened() {
    for (rule, looser) in [
        ("clones = [[\"L1\", \"L2\"]]", ""),
        ("feed_forward = [\"eye\", \"new*\", \"aux\", \"out\"]", ""),
        ("spare_neurons = [1, 4]", "spare_neurons = 4"),
        ("sources = [\"sensors\", \"hub\", \"new*\"]", ""),
        ("gain\", symmetry = \"opposite\"", "gain\""),
        ("[\"existence\", \"sign\"]", "[\"existence\"]"),
        ("[\"existence\", \"sign\"]", "[\"sign\"]"),
        ("[\"value\"]", "[\"sign\"]"),
        ("[-1.5, -0.5] }", "[-1.5, -0.5], symmetry = \"structure\" }"),
        ("\"gain * gain\"", "[0.25, 4]"),
    ] {
        let encoding = encoding_of(START, &RULES.replace(rule, looser)).unwrap();
        let all = descendants(&encoding, 1, &mutation([0.3; 10]), &[[3, 0, 0]; 60]);
        let networks: Vec<_> =
            all.iter().map(|one| encoding.blueprint(one).expand().unwrap()).collect();
        assert!(
            std::panic::catch_unwind(|| networks.iter().for_each(assert_rules_hold)).is_err(),
            "{rule}"
        );
    }
}

#[test]
fn the_operators_reach_all_that_the_rules_set_free() {
    let encoding = encoding_of(START, RULES).unwrap();
    let all = descendants(&encoding, 3, &mutation([0.2; 10]), &[[3, 0, 0]; 300]);
    let seen: BTreeSet<String> =
        (all.windows(2).flat_map(|pair| encoding.changes(&pair[0], &pair[1])))
            .map(|change| match change {
                Change::Moved { name, .. } => name,
                other => other.to_string(),
            })
            .collect();
    for change in [
        "gain",
        "L1.hub.beta",
        "R3.out.bias",
        "L1.eye->L1.hub",
        "L3.eye->L3.out",
        "L3.hub->L3.out",
        "L1.hub->L2.hub",
        "added R1.aux->L1.hub",
        "removed L1.aux->L1.out",
        "added L1.new4",
    ] {
        let mirrored = change.replace("R1.aux->L1", "L1.aux->R1");
        assert!(seen.contains(change) || seen.contains(&mirrored), "{change}");
    }
}

#[test]
fn a_circuit_is_inserted_whole() {
    let encoding = encoding_of(START, RULES).unwrap();
    let mut rates = [0.0; 10];
    rates[9] = 1.0;
    let child = encoding.child(&encoding.start(), &mutation(rates), &mut Seed(1).stream());
    let network = saved(&encoding, &child);
    let all = synapses(&network);
    assert_eq!(all.len(), walker::start().expand().unwrap().synapses.len() + 6 * 3);
    assert_eq!(all[&("R3.new2".into(), "R3.new3".into())], -0.25);
    assert_eq!(network.parameters[network.find("R3.new2").unwrap()].bias, 0.777);
}

#[test]
fn crossover_takes_each_leg_and_each_coupling_whole_from_one_parent() {
    let encoding = encoding_of(START, RULES).unwrap();
    let space = encoding.space(&encoding.start());
    let parents =
        [f64::MIN, f64::MAX].map(|end| space.genome(&vec![end; space.parameters().len()]));
    let stream = &mut Seed(1).stream();
    let mut mixtures = BTreeSet::new();
    for _ in 0..200 {
        let child = encoding.space(&encoding.cross([&parents[0], &parents[1]], stream));
        let origin = |part: fn(&str) -> bool| {
            let own = child.parameters().iter().filter(|one| part(&one.name));
            let origins =
                BTreeSet::from_iter(own.map(|one| one.dimension.start == one.dimension.max));
            assert_eq!(origins.len(), 1);
            origins.contains(&true)
        };
        let front =
            origin(|name| (name.contains("L1.") || name.contains("R1.")) && !name.contains("L2."));
        mixtures.insert((
            front,
            origin(|name| name.contains("3.")),
            origin(|name| name.contains("->L2.")),
        ));
    }
    assert_eq!(mixtures.len(), 8);
}

#[test]
fn the_free_parameters_are_counted_and_named() {
    let encoding = encoding_of(START, RULES).unwrap();
    let choices = encoding.choices();
    // Biases: two families each for hub and new1, five for out, and boss.
    assert_eq!((choices.biases, choices.weights, choices.rates, choices.variables), (10, 5, 2, 1));
    assert_eq!((choices.signs, choices.deletable_synapses, choices.new_synapses), (1, 1, 10));
    let space = encoding.space(&encoding.start());
    let names: BTreeSet<_> = space.parameters().iter().map(|one| one.name.as_str()).collect();
    assert_eq!(names.len(), choices.parameters());

    let value = |name: &str, start| if name == "tilt->L3.out" { 0.123456 } else { start };
    let vector: Vec<_> =
        space.parameters().iter().map(|one| value(&one.name, one.dimension.start)).collect();
    let weight = |genome| synapses(&encoding.network(&genome))[&("tilt".into(), "R3.out".into())];
    assert_eq!(
        [weight(space.genome(&vector)), weight(space.rounded(&vector))],
        [-0.123456, -0.123]
    );
}

#[test]
fn a_formula_that_replaces_a_saved_value_is_pointed_out() {
    assert_eq!(encoding_of(START, RULES).unwrap().warning(), None);
    let moved = encoding_of(START, &RULES.replace("start = 1", "start = 2")).unwrap();
    assert!(moved.warning().unwrap().contains("L1.hub.gamma is 0.1"));
}
