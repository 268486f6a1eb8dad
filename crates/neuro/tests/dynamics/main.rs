//! Neurons follow their equations.

mod analysis;

use homeon_input::{Document, File};
use homeon_math::Real;
use homeon_neuro::{Blueprint, Dynamics, Network, NeuronState};

fn network(text: &str) -> Network {
    let document = Document::from_text(&File::on_disk("test"), format!("format = 1\n{text}"), &[]);
    document.unwrap().parse::<Blueprint>().unwrap().expand().unwrap()
}

/// One self-regulating neuron with a constant input: the thesis's equation 58.
fn single<R: Real>(bias: f64, self_sign: f64, input: f64, steps: usize) -> NeuronState<R> {
    let network = network(&format!(
        r#"synapses = [
            {{ from = "n", to = "n", weight = {self_sign:?} }},
            {{ from = "input", to = "n", weight = 1 }},
        ]
        neurons = {{ n = {{ bias = {bias:?} }}, input = {{ sensor = "any" }} }}"#
    ));
    let mut dynamics = Dynamics::<R>::new(&[&network], |_| 0.1);
    (0..steps).for_each(|_| dynamics.step(&[R::constant(input)]));
    dynamics.states()[0]
}

fn assert_reference_values<R: Real>(tolerance: f64) {
    for (bias, self_sign, input, steps, expected) in [
        (0.5, 0.0, 0.3, 1, [0.8, 1.03233996242, 1.00996679946]),
        (0.5, 0.0, 0.3, 100, [0.684999637266, 0.61538861273, 1.59771708227]),
        (0.0, 1.0, 0.0, 100, [0.654603053372, 0.727562148138, 1.57059936345]),
        (0.0, -1.0, 0.0, 100, [0.669573032452, 1.13315267292, 0.977032550141]),
        (1.5, 0.0, 0.3, 100, [1.50195205685, 0.00619021292261, 1.90580316616]),
    ] {
        let state = single::<R>(bias, self_sign, input, steps);
        let found = [state.activation, state.receptor_strength, state.transmitter_strength];
        for (found, expected) in found.into_iter().zip(expected) {
            let found = found.lane(0);
            assert!((found - expected).abs() < tolerance, "θ = {bias}: {found} ≠ {expected}");
        }
    }
}

#[test]
fn reference_values_hold_in_double_precision() {
    assert_reference_values::<f64>(1e-9);
}

#[test]
fn reference_values_hold_in_single_precision() {
    assert_reference_values::<f32>(1e-5);
}

#[test]
fn a_self_exciting_neuron_settles_at_the_most_nonlinear_point() {
    let state = single::<f64>(0.0, 1.0, 0.0, 5000);
    assert!((state.activation - 0.6584789485).abs() < 1e-9);
    assert!((state.receptor_strength * state.transmitter_strength - 1.1405189945).abs() < 1e-9);
}

#[test]
fn the_receptor_stays_a_normal_number_with_no_input_and_when_dead() {
    assert_eq!(single::<f32>(0.0, 0.0, 0.0, 10_000).receptor_strength, 100.0);
    assert!(single::<f32>(1.5, 0.0, 0.3, 10_000).receptor_strength.is_normal());
}

#[test]
fn plain_neurons_use_their_own_weight_and_the_previous_output() {
    let network = network(
        r#"synapses = [
            { from = "source", to = "tanh", weight = 2 },
            { from = "source", to = "logistic", weight = 2 },
            { from = "source", to = "linear", weight = 2 },
            { from = "source", to = "mute", weight = 2 },
        ]
        [neurons]
        source = { bias = 0.4, delta = 0.5 }
        tanh = { kind = "tanh", bias = 0.1 }
        logistic = { kind = "logistic", bias = 0.1 }
        linear = { kind = "linear", bias = 0.1 }
        mute = { kind = "logistic", silent = true }"#,
    );
    let mut dynamics = Dynamics::<f64>::new(&[&network], |_| 0.0);
    dynamics.step(&[]);
    assert_eq!(dynamics.states()[3].output, 0.1);
    dynamics.step(&[]);
    let activation = 2.0 * 0.4_f64.tanh() + 0.1;
    let expected = [activation.tanh(), 1.0 / (1.0 + (-activation).exp()), activation, 0.0];
    for (state, expected) in dynamics.states()[1..].iter().zip(expected) {
        assert!((state.output - expected).abs() < 1e-12, "{state:?}");
    }
}

#[test]
fn a_gate_multiplies_its_synapse_by_its_own_output() {
    let network = network(
        r#"synapses = [{ from = "input", to = "sum", weight = 3, gate = "gate" }]
        neurons = { input = { sensor = "a" }, gate = { sensor = "b" }, sum = { kind = "linear" } }"#,
    );
    let mut dynamics = Dynamics::<f64>::new(&[&network], |_| 0.0);
    for (gate, expected) in [(0.0, 0.0), (1.0, 6.0), (-0.5, -3.0)] {
        dynamics.step(&[2.0, gate]);
        assert_eq!(dynamics.states()[2].output, expected);
        assert_eq!(dynamics.weight_of(&network.synapses[0]), 3.0 * gate);
    }
}
