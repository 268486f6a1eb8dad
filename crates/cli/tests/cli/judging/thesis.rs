//! The bundled small controllers give Figures 20-25 and 27D-G of Toutounji's thesis.

use std::path::Path;

use serde_json::Value;

use crate::support::json;

/// tanh a*, the output that a self-regulating neuron aims for.
const PREFERRED: f64 = 0.577_350_269;

fn analyze(line: &str) -> Value {
    json(Path::new("."), &format!("analyze {line}"))
}

fn numbers(list: &Value) -> Vec<f64> {
    serde_json::from_value(list.clone()).unwrap()
}

/// Each value of a sweep with its attractors on the way up and on the way down.
fn sweep(line: &str) -> Vec<(f64, [Value; 2])> {
    let result = analyze(&format!("bifurcation {line}"));
    let values = numbers(&result["sweeps"][0]["values"]).into_iter().enumerate();
    values
        .map(|(index, value)| (value, ["rising", "falling"].map(|way| result[way][index].clone())))
        .collect()
}

fn values(attractor: &Value, variable: &str) -> Vec<f64> {
    numbers(&attractor["values"][variable])
}

fn rests_at(attractor: &Value, output: f64) -> bool {
    attractor["period"] == 1 && (values(attractor, "neuron.output")[0] - output).abs() < 1e-3
}

/// Holds that `test` passes on one stretch of a sweep, with these ends.
#[track_caller]
fn assert_stretch(
    points: &[(f64, [Value; 2])],
    test: impl Fn(&[Value; 2]) -> bool,
    ends: [f64; 2],
) {
    let step = points[1].0 - points[0].0;
    let found: Vec<_> = points.iter().filter(|(_, ways)| test(ways)).map(|point| point.0).collect();
    let (first, last) = (found[0], found[found.len() - 1]);
    assert!(
        (first - ends[0]).abs() < 1.01 * step && (last - ends[1]).abs() < 1.01 * step,
        "{first} to {last}"
    );
    assert_eq!(found.len(), ((last - first) / step).round() as usize + 1, "there are gaps");
}

fn is_bistable([rising, falling]: &[Value; 2]) -> bool {
    rests_at(rising, -PREFERRED) && rests_at(falling, PREFERRED)
}

#[test]
fn figure_20_a_homeostatic_neuron_follows_the_sign_of_its_input() {
    for bias in [0.5, -0.5] {
        for (input, ways) in
            sweep(&format!("srn-single --hold neuron.bias={bias} --sweep input=-1:1:20"))
        {
            let receptor = (input.signum() * PREFERRED.atanh() - bias) / input;
            for way in &ways {
                assert!(rests_at(way, input.signum() * PREFERRED));
                assert!((values(way, "neuron.receptor")[0] - receptor).abs() < 1e-6, "equation 62");
            }
        }
    }
}

#[test]
fn figure_21_a_large_bias_leaves_half_of_the_inputs_to_a_dead_neuron() {
    for bias in [1.5_f64, -1.5] {
        let points = sweep(&format!("srn-single --hold neuron.bias={bias}"));
        // Nearer to zero the receptor would have to pass its ceiling.
        for (input, ways) in points.into_iter().filter(|(input, _)| input.abs() > 0.025) {
            assert!(ways.iter().any(|way| way["dead"] == 1 && rests_at(way, bias.tanh())));
            let is_alive = ways.iter().any(|way| rests_at(way, input.signum() * PREFERRED));
            assert_eq!(is_alive, input * bias < 0.0);
        }
    }
}

#[test]
fn figure_22_self_excitation_is_bistable_within_0_107_and_dead_beyond_0_658() {
    let points = sweep("srn-excitatory --sweep neuron.bias=-0.2:0.2:401 --steps 100000");
    assert_stretch(&points, is_bistable, [-0.107, 0.107]);
    assert!((values(&points[200].1[0], "neuron.self_weight")[0] - 1.140_518_994_5).abs() < 1e-6);
    assert!(points.iter().any(|(_, [rising, _])| rising["period"].is_null()), "quasi-periodic");

    let points = sweep("srn-excitatory --sweep neuron.bias=-0.7:0.7:1401 --steps 200000");
    assert_stretch(&points, |ways| ways.iter().any(|way| way["dead"] == 0), [-0.658, 0.658]);
}

#[test]
fn figure_23_hysteresis_needs_the_self_connection() {
    assert_stretch(&sweep("srn-excitatory"), is_bistable, [-0.695, -0.145]);
    assert!(!sweep("srn-single").iter().any(|(_, ways)| is_bistable(ways)));
}

#[test]
fn figure_24_self_inhibition_has_period_2_from_minus_1_075_to_1_49() {
    let points = sweep("srn-inhibitory --sweep neuron.bias=-2:2:801");
    assert_stretch(&points, |ways| ways.iter().any(|way| way["period"] == 2), [-1.075, 1.49]);
    assert_stretch(&points, |ways| ways.iter().all(|way| way["period"] == 2), [-0.658, 0.658]);

    // The thesis's lower end is where one fixed start stops finding the oscillation.
    let map =
        analyze("periods srn-inhibitory --sweep neuron.bias=-0.96:-0.95:2 --sweep input=0:1:2");
    assert_eq!(numbers(&map["cells"][0]), [1.0, 2.0]);
}

#[test]
fn figure_25_oscillation_and_homeostasis_overlap_in_a_narrow_range_of_input() {
    let overlap =
        |[rising, falling]: &[Value; 2]| rests_at(rising, -PREFERRED) && falling["period"] == 2;
    assert_stretch(&sweep("srn-inhibitory --sweep input=-2:2"), overlap, [-0.74, -0.58]);
}

#[test]
fn figure_27_the_ring_oscillates_around_the_opposite_sign_of_its_input() {
    for (input, ways) in sweep("srn-ring --sweep input=-1:1:40") {
        for name in ["reflex.output", "oscillator.output"] {
            let is_opposite = |way| values(way, name).iter().sum::<f64>() * input < 0.0;
            assert!(ways.iter().all(|way| way["period"] == 2 && is_opposite(way)), "{input}");
        }
    }
    let turns = |options: &str| {
        let result = analyze(&format!("bifurcation srn-ring --drive 100{options}"));
        let outputs = numbers(&result["series"]["oscillator.output"]);
        outputs.array_windows().filter(|[a, b, c]| (b - a) * (c - b) < 0.0).count()
    };
    assert!(turns("") > 180);
    assert!(turns(" --hold oscillator:oscillator.weight=0") < 120);
}

#[test]
fn a_dead_neurons_exponents_are_those_of_equation_64() {
    let result = analyze("lyapunov srn-single --hold neuron.bias=1.5 --hold input=0.3");
    let eigenvalues = [1.0 + 0.1 * (1.0 / 3.0 - 1.5_f64.tanh().powi(2)), 0.9];
    for (rank, eigenvalue) in eigenvalues.into_iter().enumerate() {
        assert!((result["exponents"][rank].as_f64().unwrap() - eigenvalue.ln()).abs() < 1e-6);
    }
    assert!(result["exponents"][2].is_null(), "the eigenvalue 0");
}

#[test]
fn the_quasi_periodic_orbit_has_a_largest_exponent_of_zero() {
    let line = "lyapunov srn-excitatory --hold neuron.bias=0.112 --hold neuron.activation=-0.66 \
                --hold neuron.receptor=3.1 --hold neuron.transmitter=0.42";
    assert_eq!(analyze(line)["orbit"], "neutral");
}
