//! A task that is stated in a scene: its signals, metrics, endings and chance.

use homeon_experiment::{Backend, Bundled, Failure, Scene, Trial};
use homeon_tests::Run;

fn both_engines(run: Run) -> [Run; 2] {
    [run.clone(), run.on_lanes()]
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}

fn refusal(changes: &[&str]) -> String {
    let changes: Vec<_> = changes.iter().map(|change| change.parse().unwrap()).collect();
    Scene::load(&Bundled::Scene.get("hexapod").unwrap(), &changes).unwrap_err().to_string()
}

#[test]
fn a_walker_s_inertial_signals_add_up_to_its_motion() {
    for run in both_engines(Run::of("hexapod").set("seconds=8")) {
        let (trace, outcome) = run.trace();
        let walking = |name: &str| &trace.column(name).unwrap()[200..];
        assert_near(trace.column("root.accel_z").unwrap()[0], 9.81, 1e-5);
        assert_near(mean(walking("root.accel_z")), 9.81, 0.1);
        assert_near(mean(walking("root.velocity_x")), outcome.metrics.get("speed").unwrap(), 0.02);
        let (yaw, rate) = (walking("root.yaw"), walking("root.gyro_z"));
        for at in (0..580).step_by(20) {
            assert_near(yaw[at + 10] - yaw[at], 0.1 * mean(&rate[at + 1..=at + 10]), 0.003);
        }
        assert!(rate.iter().any(|rate| rate.abs() > 0.05));
    }
}

#[test]
fn each_kind_of_metric_agrees_with_the_trace() {
    let metrics = "metrics.custom={a={mean='lift'},b={rms='lift'},c={min='lift'},d={max='lift',from=3},\
                   e={final='lift'},down={mean='L1_foot.contact > 0.5'}}";
    let run = Run::of("hexapod").set("signals.lift='L1_foot.z - exp(-3) * sin(time)'").set(metrics);
    for run in both_engines(run.set("metrics.duty.feet=['L*_foot']")) {
        let (trace, _) = run.clone().set("seconds=4.01").trace();
        let (_, outcome) = run.set("seconds=4").trace();
        let [lift, height, time] =
            ["lift", "L1_foot.z", "time"].map(|name| &trace.column(name).unwrap()[201..]);
        assert_near(lift[50], height[50] - (-3.0_f64).exp() * time[50].sin(), 1e-6);
        for (name, expected) in [
            ("a", mean(lift)),
            ("b", mean(&Vec::from_iter(lift.iter().map(|value| value * value))).sqrt()),
            ("c", lift.iter().copied().fold(f64::MAX, f64::min)),
            ("d", lift[100..].iter().copied().fold(f64::MIN, f64::max)),
            ("e", lift[199]),
            ("down", mean(&trace.column("L1_foot.contact").unwrap()[201..])),
            ("duty_L1_foot", mean(&trace.column("L1_foot.contact").unwrap()[201..])),
        ] {
            assert_near(outcome.metrics.get(name).unwrap(), expected, 1e-6);
        }
    }
}

#[test]
fn a_try_ends_as_its_scene_says() {
    for run in both_engines(Run::of("hexapod")) {
        let ended = |end: &str| run.clone().set(format!("end={end}")).trace().1;
        let won = ended("{success='root.x > 1 and time < 9',failure='root.x > 2'}");
        assert_eq!((won.failure, won.metrics.get("success")), (None, Some(1.0)));
        assert_near(won.metrics.get("forward_distance").unwrap(), 1.005, 0.01);
        assert_eq!(won.metrics.get("duration"), Some(won.seconds));
        let lost = ended("{success='time >= 1',failure='time >= 1'}");
        assert_eq!((lost.failure, lost.seconds), (Some(Failure::Failed), 1.0));
        assert_eq!(ended("{stop='time >= 1'}").metrics.get("success"), Some(0.0));
    }
}

#[test]
fn a_formula_with_no_value_fails_the_try_and_is_named() {
    let run = Run::of("hexapod").set("signals={root='sqrt(1 - time)',capped='min(root, 0.5)'}");
    for reader in ["metrics.custom.m={mean='capped'}", "controller.neurons.n={sensor='capped'}"] {
        for run in both_engines(run.clone().set(reader)) {
            let outcome = run.trace().1;
            assert_eq!(outcome.failure, Some(Failure::NotFinite("signals.root")));
            assert_near(outcome.seconds, 1.0, 0.011);
        }
    }
}

#[test]
fn a_faulty_task_is_explained() {
    for (change, advice) in [
        ("signals={a='b + 1',b='2 * c',c='b'}", "b uses c uses b"),
        ("signals.a='root.gyro_w'", "did you mean \"root.gyro_x\""),
        ("signals.time='1'", "already"),
        ("signals={'a b'='1'}", "cannot stand in a formula"),
        ("metrics.custom.speed={mean='time'}", "already"),
        ("metrics.custom.seed={mean='time'}", "already"),
        ("metrics.custom.m={mean='time',max='time'}", "one formula"),
        ("end.success='time'", "comparison"),
        ("random={a='b',b=[0,1]}", "above this one"),
        ("random.a=[2,1]", "out of range"),
        ("variation.sensors=['*.angel']", "no signal"),
        ("links={'*_nothing'={mass=1}}", "no moving link"),
    ] {
        let said = refusal(&[change]);
        assert!(said.contains(advice), "{change}: {said}");
    }
}

#[test]
fn chance_follows_from_the_seed_and_no_lane_affects_another() {
    let run = Run::of("hexapod")
        .set("seconds=3")
        .set("random.goal=[1,2]")
        .set("signals.gap='ln(1 + abs(goal - root.x)) + root.accel_x'")
        .set("metrics.custom={gap={rms='gap'},goal={final='goal'}}")
        .set("controller.neurons.n={sensor='gap'}");
    let plain = run.scene();
    let (own, other) =
        (&plain.controller().network, run.clone().set("controller.defaults.delta=0.2").scene());
    let lanes = Backend::fastest_for(&plain).unwrap();
    let before = Trial::new(&plain).on(lanes).run(&[own], &[1, 2]).remove(0);
    let goals =
        before.iter().map(|outcome| outcome.metrics.get("goal").unwrap()).collect::<Vec<_>>();
    assert!(goals[0] != goals[1] && goals.iter().all(|goal| (1.0..2.0).contains(goal)));
    for change in [
        "pushes={gap=[0.5,1],impulse=[3,6]}",
        "variation.link_mass=0.3",
        "variation.payload={mass=[1,2]}",
        "variation.sensor_gain=0.2",
        "variation.sensor_offset=0.05",
        "variation.sensor_delay=[0.01,0.03]",
    ] {
        let scene = run.clone().set(change).scene();
        let trial = Trial::new(&scene).on(lanes);
        let alone = trial.run(&[own], &[1]).remove(0);
        assert_eq!(trial.run(&[&other.controller().network, own], &[1])[1], alone, "{change}");
        assert_ne!(alone[0].hash, before[0].hash, "{change}");
        assert_eq!(alone[0].metrics.get("goal"), Some(goals[0]), "{change}");
    }
}

#[test]
fn a_flawed_sensor_reads_late_and_wrong_by_just_so_much() {
    let flaws = "variation={sensor_gain=[2,2],sensor_offset=[0.1,0.1],sensor_delay=0.03,sensors=['root.x']}";
    let run = Run::of("hexapod").set("seconds=3").set("noise={}").set(flaws);
    let (trace, _) =
        run.set("controller.neurons={x={sensor='root.x'},y={sensor='root.y'}}").trace();
    let column = |name| trace.column(name).unwrap();
    assert_near(column("x.output")[250], 2.0 * column("root.x")[247] + 0.1, 1e-5);
    assert_near(column("y.output")[250], column("root.y")[250], 1e-6);
}

#[test]
fn a_pattern_reshapes_every_link_that_it_fits_and_a_payload_adds_its_mass() {
    let scene = Run::of("pendula-sync")
        .set("links={'*'={mass=0.25}}")
        .set("variation.payload={link='left',mass=2}")
        .scene();
    let moving = |robot: &homeon_world::Robot| {
        robot.moving_links().iter().map(|link| link.inertia.mass).sum()
    };
    assert_near(moving(scene.robot()), 0.5, 1e-9);
    assert_near(moving(&scene.world(0).robot), 2.5, 1e-9);
}

#[test]
fn the_bundled_tasks_are_not_solved_by_a_blank_controller() {
    let blank = |name: &str| Run::of(name).controller(&format!("{name}-blank")).tries(8).go();
    blank("cartpole").expect_each("worst_at_end", ..=-0.9);
    blank("reacher").expect_mean("miss", 0.1..);
    blank("light-seeker").expect_each("final_gap", 0.3..);
}
