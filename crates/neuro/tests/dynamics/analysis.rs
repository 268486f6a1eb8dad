//! The analysis steps the same map as a robot does, and knows its derivative.

use std::f64::consts::LN_2;

use homeon_neuro::Dynamics;
use homeon_neuro::analysis::{Map, Regime, Span, System, choose, lyapunov};

use crate::network;

/// Every kind of neuron, gates by a neuron and by a sensor, and a silent source and gate.
const MIXED: &str = r#"synapses = [
        { from = "eye", to = "a", weight = -1 },
        { from = "a", to = "a", weight = 1, gate = "soft" },
        { from = "b", to = "a", weight = -1 },
        { from = "a", to = "b", weight = 0.7, gate = "eye" },
        { from = "plain", to = "b", weight = 1 },
        { from = "b", to = "plain", weight = 1.3, gate = "a" },
        { from = "sum", to = "plain", weight = -0.4 },
        { from = "plain", to = "soft", weight = 2 },
        { from = "a", to = "sum", weight = 0.5, gate = "a" },
        { from = "soft", to = "sum", weight = 1 },
        { from = "mute", to = "sum", weight = 3 },
        { from = "b", to = "soft", weight = 3, gate = "mute" },
    ]
    [neurons]
    a = { bias = 0.2, delta = 0.2 }
    eye = { sensor = "any", kind = "tanh", bias = 0.1 }
    b = { bias = -0.1, beta = 0.3, gamma = 0.05 }
    plain = { kind = "tanh", bias = 0.3 }
    soft = { kind = "logistic", bias = -0.2 }
    sum = { kind = "linear", bias = 0.1 }
    mute = { bias = 0.5, silent = true }"#;

fn whole(text: &str, holds: &[(&str, f64)]) -> System {
    let network = network(text);
    let mut system = System::new(&network, &Vec::from_iter(0..network.neurons.len())).unwrap();
    holds.iter().for_each(|&(name, value)| system.set(&system.knob(name).unwrap(), value));
    system
}

fn span(system: &System, name: &str, [from, to]: [f64; 2], count: u32) -> Span {
    let value = |index| from + (to - from) * f64::from(index) / f64::from(count - 1);
    Span { knob: system.knob(name).unwrap(), values: (0..count).map(value).collect() }
}

#[test]
fn a_system_takes_the_same_step_as_the_running_network() {
    let (network, mut system) = (network(MIXED), whole(MIXED, &[("eye", 0.4)]));
    let slots: Vec<_> = system.neurons().iter().map(|name| network.find(name).unwrap()).collect();
    let state_of = |dynamics: &Dynamics<f64>| -> Vec<f64> {
        let states = slots.iter().map(|&slot| dynamics.states()[slot]);
        let strengths = states
            .clone()
            .take(2)
            .flat_map(|srn| [srn.receptor_strength, srn.transmitter_strength]);
        states.map(|state| state.activation).chain(strengths).collect()
    };
    let mut dynamics = Dynamics::<f64>::new(&[&network], |_| 0.1);
    assert_eq!(system.start(), state_of(&dynamics));
    for _ in 0..500 {
        let mut state = state_of(&dynamics);
        dynamics.step(&[0.4]);
        system.step(&mut state, &mut []);
        for (running, analysed) in state_of(&dynamics).iter().zip(&state) {
            assert!((running - analysed).abs() < 1e-13, "{running} ≠ {analysed}");
        }
    }
}

#[test]
fn the_jacobian_matches_finite_differences_along_an_orbit() {
    const STEP: f64 = 1e-6;
    let mut system = whole(MIXED, &[("eye", 0.4)]);
    let mut state = system.start().to_vec();
    assert_eq!(state.len(), 5 + 2 * 2);
    for _ in 0..30 {
        let unit = |column| Vec::from_iter((0..state.len()).map(|row| f64::from(row == column)));
        let mut jacobian: Vec<_> = (0..state.len()).map(unit).collect();
        let before = state.clone();
        system.step(&mut state, &mut jacobian);
        for (column, derivatives) in jacobian.iter().enumerate() {
            let [above, below] = [STEP, -STEP].map(|shift| {
                let mut moved = before.clone();
                moved[column] += shift;
                system.step(&mut moved, &mut []);
                moved
            });
            for (row, derivative) in derivatives.iter().enumerate() {
                let estimate = (above[row] - below[row]) / (2.0 * STEP);
                assert!((estimate - derivative).abs() < 1e-7, "{row}, {column}: {derivative}");
            }
        }
    }
}

struct Logistic(f64);

impl Map for Logistic {
    fn step(&mut self, state: &mut [f64], tangents: &mut [Vec<f64>]) {
        tangents.iter_mut().for_each(|tangent| tangent[0] *= self.0 * (1.0 - 2.0 * state[0]));
        state[0] *= self.0 * (1.0 - state[0]);
    }
}

#[test]
fn the_logistic_map_has_an_exponent_of_ln_2_at_4_and_of_its_slope_at_a_fixed_point() {
    let exponent = |rate| lyapunov(&mut Logistic(rate), &mut [0.3], 1, 100_000)[0];
    assert!((exponent(4.0) - LN_2).abs() < 1e-4, "{}", exponent(4.0));
    assert!((exponent(2.5) + LN_2).abs() < 1e-9);
}

struct Henon;

impl Map for Henon {
    fn step(&mut self, state: &mut [f64], tangents: &mut [Vec<f64>]) {
        let (x, y) = (state[0], state[1]);
        for tangent in tangents {
            *tangent = vec![tangent[1] - 2.8 * x * tangent[0], 0.3 * tangent[0]];
        }
        state.copy_from_slice(&[1.0 - 1.4 * x * x + y, 0.3 * x]);
    }
}

#[test]
fn the_exponents_of_the_henon_map_add_up_to_its_contraction() {
    let exponents = lyapunov(&mut Henon, &mut [0.1, 0.1], 2, 100_000);
    assert!((exponents[0] - 0.419).abs() < 0.005, "{exponents:?}");
    assert!((exponents[0] + exponents[1] - 0.3_f64.ln()).abs() < 1e-9);
}

/// Two tanh neurons that each excite or inhibit themselves, and that nothing connects.
fn pair(weight: f64) -> System {
    let text = format!(
        r#"[modules.twin]
        instances = ["left", "right"]
        neurons.cell = {{ kind = "tanh" }}
        synapses = [{{ from = "cell", to = "cell", weight = {weight:?} }}]"#
    );
    whole(&text, &[])
}

#[test]
fn basins_tell_four_corners_apart_and_oscillators_in_step_from_those_out_of_step() {
    let basins = |system: System| {
        let spans = ["left.cell.activation", "right.cell.activation"]
            .map(|name| span(&system, name, [-1.0, 2.0], 6));
        let basins = system.basins(&spans, 1000, &[]);
        assert_eq!(basins.cells[35], Some(0));
        Vec::from_iter(
            basins.attractors.iter().map(|(found, count)| (found.regime.period.unwrap(), *count)),
        )
    };
    // Of each neuron's six starts, two are negative.
    assert_eq!(basins(pair(2.0)), [(1, 16), (1, 8), (1, 8), (1, 4)]);
    assert_eq!(basins(pair(-2.0)), [(2, 20), (2, 16)]);
    assert_eq!(basins(pair(0.5)), [(1, 36)]);
}

#[test]
fn a_tanh_neuron_doubles_its_period_at_a_weight_of_minus_one() {
    let system = pair(1.0);
    let regimes =
        system.periods(&[span(&system, "*.cell:*.cell.weight", [-1.01, -0.99], 2)], 20_000);
    assert_eq!(regimes, [2, 1].map(|period| Regime { period: Some(period), dead: 0 }));
}

#[test]
fn neurons_that_are_not_chosen_become_inputs() {
    let network = network(MIXED);
    let system = System::new(&network, &choose(&network, &["plain".to_owned()]).unwrap());
    let mut system = system.unwrap();
    assert_eq!(system.inputs(), ["b", "a", "sum"]);
    for (name, value) in [("b", 0.5), ("a", -1.0), ("sum", 2.0)] {
        system.set(&system.knob(name).unwrap(), value);
    }
    let mut state = [0.0];
    system.step(&mut state, &mut []);
    assert!((state[0] - (0.3 - 1.3 * 0.5 - 0.4 * 2.0)).abs() < 1e-12);
}
