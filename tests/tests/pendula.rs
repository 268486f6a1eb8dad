//! Coupled reflex loops (section 4.3.2.1 of the thesis).

use homeon_tests::Run;

fn from_random_starts(scene: &str) -> Run {
    Run::of(scene).set("start.angle_spread=0.5").tries(20)
}

/// With γ = 0.01.
fn at_ratio(delta_over_gamma: f64) -> Run {
    Run::of("pendula-antisync")
        .set(format!("controller.defaults.delta={}", delta_over_gamma / 100.0))
        .tries(3)
}

#[test]
fn excitation_synchronises() {
    let results = from_random_starts("pendula-sync").go();
    results.expect_each("phase_correlation", 0.9..).expect_each("amplitude_deg", 30.0..);
}

#[test]
fn inhibition_sets_them_against_each_other() {
    let results = from_random_starts("pendula-antisync").go();
    results.expect_each("phase_correlation", ..=-0.9).expect_each("amplitude_deg", 30.0..);
}

#[test]
fn without_coupling_no_phase_is_preferred() {
    let uncoupled = from_random_starts("pendula-sync").set("controller.synapses=[]");
    uncoupled.go().expect_mean("phase_correlation", -0.5..=0.5);
}

#[test]
fn the_swing_grows_and_slows_with_delta_over_gamma_and_stops_above_one() {
    let (mut amplitude, mut frequency) = (10.0, 2.0);
    for ratio in [0.1, 0.25, 0.5, 0.75, 1.0] {
        let results = at_ratio(ratio).go();
        results.expect_each("amplitude_deg", amplitude + 5.0..);
        results.expect_each("frequency_hz", 0.5..frequency - 0.02);
        (amplitude, frequency) = (results.mean("amplitude_deg"), results.mean("frequency_hz"));
    }
    for ratio in [1.25, 2.0] {
        at_ratio(ratio)
            .go()
            .expect_each("amplitude_deg", ..1.0)
            .expect_each("frequency_hz", ..=0.0);
    }
}

#[test]
fn unequal_pendula_lock_at_a_steady_phase_difference_only_when_coupled() {
    for change in ["links.right.mass=0.4", "links.right.length=0.4"] {
        let unequal = Run::of("pendula-antisync").set(change).tries(3);
        let results = unequal.clone().go();
        results
            .expect_each("phase_locking", 0.98..)
            .expect_each("phase_difference_deg", 120.0..170.0);
        unequal.set("controller.synapses=[]").go().expect_each("phase_locking", ..0.5);
    }
}

#[test]
fn the_swing_resumes_after_a_push() {
    let calm = Run::of("pendula-antisync").set("metrics.settle=20");
    let pushed = calm
        .clone()
        .set(r#"events=[{ time = 12, push = { link = "left", impulse = [0.4, 0, 0] } }]"#);
    let amplitude = calm.clone().go().mean("amplitude_deg");
    let results = pushed.clone().tries(5).go();
    results.expect_each("amplitude_deg", amplitude - 2.0..amplitude + 2.0);
    results.expect_each("phase_correlation", ..=-0.9);

    // 0.4 N·s on 0.2 kg at 0.5 m adds up to 4 rad/s, in the step that begins at 12 s.
    let [calm, pushed] =
        [calm, pushed].map(|run| run.trace().0.column("left.velocity").unwrap().to_vec());
    assert_eq!(calm[..=1200], pushed[..=1200]);
    assert!((2.5..4.1).contains(&(calm[1201] - pushed[1201])), "{} {}", calm[1201], pushed[1201]);
}

#[test]
fn a_changed_length_gives_its_natural_period() {
    for length in [0.25_f64, 1.0] {
        // With the loops cut and the motors' targets at zero, the servos are weak springs.
        let run = Run::of("pendula-sync")
            .set("controller.modules.pendulum.synapses=[]")
            .set("start.angles={ left = 0.2, right = 0.2 }")
            .set(format!("links.left={{ mass = 20, length = {length} }}"))
            .set(format!("links.right={{ mass = 20, length = {length} }}"))
            .set("metrics.settle=0")
            .set("seconds=8");
        let stiffness = 20.0 * 9.81 * length + 2.0;
        let natural = (stiffness / (20.0 * length * length)).sqrt() / std::f64::consts::TAU;
        run.go().expect_each("frequency_hz", 0.98 * natural..1.02 * natural);
    }
}
