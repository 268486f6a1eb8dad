//! Rules that cannot all hold are refused, at the line that breaks them.

use crate::encoding_of;
use crate::walker::{RULES, START};

#[test]
fn a_contradiction_is_placed_and_explained() {
    // What is replaced, by what, what stands on the blamed line, and part of the error.
    for (rule, faulty, blamed, advice) in [
        (
            "clones = [[\"L1\", \"L2\"]]",
            "clones = [[\"L1\", \"R1\"]]",
            "neurons.hub",
            "its own opposite",
        ),
        ("clones = [[\"L1\", \"L2\"]]", "clones = [[\"L1\"]]", "clones", "two instances or more"),
        ("[1, 4]", "[5, 4]", "spare_neurons", "from 5 to 100"),
        ("[1, 4]", "[1, 2, 3]", "spare_neurons", "as in [1, 3]"),
        ("[1, 4]", "[3, 4]", "insert", "no room"),
        ("\"hub\", \"new*\"]", "\"hbu\", \"new*\"]", "hbu", "did you mean \"hub\""),
        (
            "\"new*\", \"aux\", \"out\"]",
            "\"out\", \"aux\"]",
            "feed_forward",
            "L1.aux->L1.out does not run forward",
        ),
        ("[\"eye\", \"new*\"", "[\"hub\", \"new*\"", "feed_forward", "L1.hub->L1.hub does not"),
        ("[\"eye\", \"new*\"", "[\"eye\", \"new3\", \"new*\"", "insert", "no place"),
        ("bias = [-0.1, 0.2]", "bias = [0.1, 0.2]", "neurons.hub", "L1.hub.bias starts at 0"),
        ("beta = [0.05, 0.3]", "beta = [0.05, 3]", "neurons.hub", "from 0.05 to 1"),
        ("0.1 * gain", "10 * gain", "neurons.hub", "not a number from 0 to 1"),
        ("0.1 * gain", "0.1 * gian", "neurons.hub", "did you mean \"gain\""),
        ("bias = \"fixed\"", "beta = [0, 1]", "neurons.aux", "only a self-regulating"),
        ("bias = \"fixed\"", "bias = true", "neurons.aux", "a range such as"),
        ("bias = \"fixed\"", "symmetry = \"opposite\"", "neurons.aux", "are not opposite"),
        (
            "neurons.aux = { bias = \"fixed\" }",
            "neurons.eye.bias = 1",
            "neurons.eye",
            "sensor neuron keeps",
        ),
        ("neurons.aux", "neurons.axu", "axu", "did you mean \"aux\""),
        ("from_shared = true", "fixed_biases = [\"h*\"]", "neurons.hub", "`fixed_biases` fixes"),
        (
            "weight = [-0.5, 0.5], symmetry = \"opposite\"",
            "symmetry = \"same\"",
            "\"tilt\"",
            "weights differ",
        ),
        (
            "protect = [\"value\"]",
            "protect = [\"value\"], weight = [0, 1]",
            "\"value\"",
            "protects the value",
        ),
        ("\"gain * gain\"", "\"gain\", protect = [\"sign\"]", "\"gain\"", "protects the sign"),
        ("[-1.5, -0.5]", "[0, 0]", "[0, 0]", "no synapse"),
        ("[-1.5, -0.5]", "[0.5, 1.5]", "[0.5, 1.5]", "starts at -1"),
        ("[\"R1\", \"R2\"]]", "[\"R2\", \"R3\"]]", "couplings.along", "controller lacks"),
        (
            "[\"R1\", \"L1\"]]",
            "[\"L1\", \"L2\"]]",
            "[\"L1\", \"R1\"], [\"L1\", \"L2\"]",
            "coupled twice",
        ),
        ("[\"R1\", \"L1\"]]", "[\"R1\", \"R1\"]]", "[\"R1\", \"R1\"]", "to itself"),
        (
            "from_shared = true",
            "from_mirror = true",
            "[\"R1\", \"L1\"]",
            "couples this pair already",
        ),
        ("start = 1", "start = 3", "variables.gain", "from 0.5 to 2"),
        (
            "variables.gain",
            "variables.idle = { start = 0, range = [0, 1] }\nvariables.gain",
            "idle",
            "no formula uses",
        ),
        ("insert = [\"chain\"]", "", "library.chain", "nothing inserts"),
        (
            "to = \"out\", weight = 1 }",
            "to = \"hub\", weight = 1 }",
            "\"second\", to",
            "names no neuron",
        ),
    ] {
        assert!(RULES.contains(rule), "{rule}");
        let rules = RULES.replacen(rule, faulty, 1);
        let error = encoding_of(START, &rules).expect_err(faulty).to_string();
        let line = 2 + rules.lines().position(|line| line.contains(blamed)).unwrap();
        assert!(
            error.contains(advice) && error.contains(&format!("test:{line}:")),
            "{faulty}: {error}"
        );
    }
}
