//! A delay-coupled reservoir solves its equation, and its v-delays adapt as the rule says.

use homeon_input::Key;
use homeon_math::Seed;
use homeon_reservoir::{Dcr, DcrSettings, DelayLine, Integrator, Mask, Plasticity, Reservoir};
use rand::Rng;

fn inputs(count: usize) -> Vec<f64> {
    let mut stream = Seed(7).stream();
    (0..count).map(|_| stream.random_range(0.0..0.5)).collect()
}

fn build(settings: &DcrSettings, inputs: usize) -> Dcr {
    settings.check(&Key::default()).unwrap();
    Dcr::new(settings, inputs, Seed(1))
}

fn states(dcr: &mut Dcr, rows: &[f64]) -> Vec<f64> {
    let mut states = vec![0.0; rows.len() / dcr.inputs() * dcr.features()];
    dcr.run(rows, &mut states);
    states
}

/// Euler's method on the delay equation itself, in steps so small that it needs no cleverness.
fn fine_solution(line: &DelayLine, rows: &[f64]) -> Vec<f64> {
    const STEP: f64 = 2e-5;
    let steps = |time: f64| (time / STEP).round() as usize;
    let lag = steps(line.delays.iter().sum::<f64>() + line.extra_delay as f64 * line.delays[0]);
    let (mut past, mut samples) = (vec![0.0_f64; lag + 1], Vec::new());
    for row in rows.chunks(line.masks.len()) {
        for (node, &delay) in line.delays.iter().enumerate() {
            let drive: f64 = row.iter().zip(&line.masks).map(|(u, mask)| u * mask[node]).sum();
            for _ in 0..steps(delay) {
                let (x, z) = (past[past.len() - 1], past[past.len() - 1 - lag] + line.bias + drive);
                past.push(x + STEP * (line.eta * z / (1.0 + z.powi(line.exponent as i32)) - x));
            }
            samples.push(past[past.len() - 1]);
        }
    }
    samples
}

fn largest_gap(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).max_by(f64::total_cmp).unwrap()
}

#[test]
fn each_integrator_converges_on_a_fine_solution_at_its_order() {
    let small = DcrSettings { nodes: 7, eta: 0.9, gamma: 5.0, bias: 0.2, ..DcrSettings::default() };
    let uneven = DcrSettings { jitter: 0.7, kappa: 0.2, mask: Mask::Uniform, ..small.clone() };
    let long = DcrSettings { extra_delay: 2, exponent: 3, ..small };
    let rows = inputs(2 * 6);
    for settings in [uneven, long] {
        let exact = fine_solution(build(&settings, 2).line(), &rows);
        for (integrator, gain, bound) in [
            (Integrator::Trapezoidal, 4.0, 4e-3),
            (Integrator::Heun, 4.0, 4e-3),
            (Integrator::NodeWise, 2.0, 3e-2),
        ] {
            let [coarse, fine] = [0.2, 0.1].map(|step| {
                let settings = DcrSettings { integrator, max_step: Some(step), ..settings.clone() };
                largest_gap(&states(&mut build(&settings, 2), &rows), &exact)
            });
            let is_of_order = (coarse / fine / gain - 1.0).abs() < 0.2;
            assert!(fine < bound && is_of_order, "{integrator:?}: {coarse}, then {fine}");
        }
    }
}

#[test]
fn virtual_weights_give_the_states_of_node_wise_stepping() {
    let integrator = Integrator::NodeWise;
    let settings =
        DcrSettings { nodes: 23, jitter: 0.9, gamma: 2.0, integrator, ..DcrSettings::default() };
    let mut dcr = build(&settings, 1);
    let (line, mut last) = (dcr.line().clone(), vec![0.0; 23]);
    for input in inputs(10) {
        let z = |node: usize| last[node] + line.masks[0][node] * input;
        let network = |to: usize| {
            let carried = (-line.delays[..=to].iter().sum::<f64>()).exp() * last[22];
            let parts =
                (0..23).map(|from| line.virtual_weight(to, from) * z(from) / (1.0 + z(from)));
            carried + line.eta * parts.sum::<f64>()
        };
        let expected: Vec<f64> = (0..23).map(network).collect();
        last = dcr.step(&[input]).to_vec();
        assert!(largest_gap(&last, &expected) < 1e-15);
    }
}

#[test]
fn scattered_nodes_take_distinct_points_of_the_grid() {
    let settings =
        DcrSettings { theta: 2.0, kappa: 1.0, scattered: true, ..DcrSettings::default() };
    let delays = build(&settings, 1).line().delays.clone();
    assert_eq!((delays.len(), delays.iter().sum::<f64>()), (600, 1200.0));
    assert!(delays.iter().all(|delay| delay.fract() == 0.0) && delays.contains(&5.0));
}

fn adapted(plasticity: Plasticity, kappa: f64, max_step: Option<f64>) -> Dcr {
    let plasticity = Some(plasticity);
    let settings =
        DcrSettings { nodes: 100, kappa, max_step, plasticity, ..DcrSettings::default() };
    let mut dcr = build(&settings, 1);
    dcr.adapt(&[&inputs(200)]);
    dcr
}

#[test]
fn plasticity_lengthens_v_delays_where_the_mask_flips_and_the_sensitivity_rule_shortens_them() {
    for (rho, window, max_step) in [(1.0, 1, None), (1.0, 1, Some(0.3)), (0.0, 5, None)] {
        let rule = Plasticity { rho, window, updates: 15, ..Plasticity::default() };
        let dcr = adapted(rule, 0.0, max_step);
        let DelayLine { delays, masks, .. } = dcr.line();
        let flips = (1..100).filter(|&node| masks[0][node] != masks[0][node - 1]);
        let change =
            flips.clone().map(|node| delays[node] - 0.8).sum::<f64>() / flips.count() as f64;
        assert!(change * (rho - 0.8).signum() > 0.002, "ρ = {rho}: {change}");
    }
}

#[test]
fn plasticity_keeps_the_period_and_the_step_size_and_drops_collapsed_nodes() {
    let dcr = adapted(Plasticity { rho: 0.0, ..Plasticity::default() }, 0.1, None);
    let delays = &dcr.line().delays;
    assert!(dcr.features() < 95 && dcr.line().masks[0].len() == dcr.features());
    assert!((delays.iter().sum::<f64>() - 80.0).abs() < 1e-9);
    assert!(
        delays
            .iter()
            .all(|delay| *delay > 0.09 && (delay * 10.0 - (delay * 10.0).round()).abs() < 1e-9)
    );
}

#[test]
fn even_v_delays_stay_where_rho_is_their_mean_or_the_rule_is_not_normalised() {
    let printed = Plasticity { normalised: false, ..Plasticity::default() };
    for rule in [Plasticity { rho: 0.8, ..Plasticity::default() }, printed] {
        assert!(largest_gap(&adapted(rule, 0.0, None).line().delays, &[0.8; 100]) < 1e-5);
    }
}

#[test]
fn silent_missing_or_broken_input_teaches_nothing() {
    let settings = DcrSettings {
        nodes: 20,
        plasticity: Some(Plasticity::default()),
        ..DcrSettings::default()
    };
    for rows in [&[0.0; 9][..], &[], &[f64::NAN]] {
        let mut dcr = build(&settings, 1);
        dcr.adapt(&[rows]);
        assert_eq!(dcr.line().delays, [0.8; 20]);
    }
}

#[test]
fn a_reset_or_a_copy_repeats_the_bits() {
    let mut dcr = build(&DcrSettings { extra_delay: 3, ..DcrSettings::default() }, 1);
    let first = states(&mut dcr, &inputs(5));
    assert_eq!(dcr.duplicate().step(&[0.3]), dcr.step(&[0.3]));
    dcr.reset();
    assert_eq!(states(&mut dcr, &inputs(5)), first);
}

#[test]
fn settings_that_contradict_each_other_are_refused_by_key() {
    let usual = DcrSettings::default;
    for (settings, key) in [
        (DcrSettings { nodes: 0, ..usual() }, "nodes"),
        (DcrSettings { kappa: 0.3, ..usual() }, "kappa"),
        (DcrSettings { scattered: true, ..usual() }, "scattered"),
        (DcrSettings { extra_delay: 1, jitter: 0.1, ..usual() }, "extra_delay"),
        (DcrSettings { integrator: Integrator::Heun, theta: 2.0, ..usual() }, "integrator"),
        (DcrSettings { max_step: Some(1e-9), ..usual() }, "max_step"),
    ] {
        let problem = settings.check(&Key::new("dcr")).unwrap_err().to_string();
        assert!(problem.contains(&format!("\n  dcr.{key}\n")), "{problem}");
    }
}
