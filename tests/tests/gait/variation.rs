//! The hexapod with a body that differs from the one in its file.

use homeon_experiment::Scene;
use homeon_input::Override;
use homeon_tests::Run;
use homeon_world::World;

fn short() -> Run {
    Run::of("hexapod").set("seconds=3")
}

fn factors(world: &World, nominal: &World) -> [f64; 3] {
    let measure = |World { robot, .. }: &World| {
        [robot.mass(), robot.links[0].solids[0].friction, robot.motors[0].max_torque]
    };
    [0, 1, 2].map(|index| measure(world)[index] / measure(nominal)[index])
}

#[test]
fn each_try_draws_its_own_factors_within_their_ranges() {
    let run = short().set("variation.mass=0.2").set("variation.friction=[0.5,2]");
    let (scene, nominal) =
        (run.clone().set("variation.servo_strength=0.1").scene(), short().scene());
    let drawn: Vec<_> =
        (0..200).map(|seed| factors(&scene.world(seed), &nominal.world(0))).collect();
    for (index, [low, high]) in [[0.8, 1.2], [0.5, 2.0], [0.9, 1.1]].into_iter().enumerate() {
        let shares = || drawn.iter().map(|factors| (factors[index] - low) / (high - low));
        assert!((0.0..0.05).contains(&shares().fold(1.0, f64::min)));
        assert!((0.95..1.0).contains(&shares().fold(0.0, f64::max)));
    }
    let [mass, friction, _] = drawn[7];
    assert_eq!(factors(&run.scene().world(7), &nominal.world(0)), [mass, friction, 1.0]);
}

#[test]
fn every_quantity_changes_the_motion_in_both_engines_unless_it_is_neutral() {
    for run in [short(), short().on_lanes()] {
        let hash = |change: &str| run.clone().set(change).trace().1.hash;
        let nominal = run.trace().1.hash;
        assert_eq!(hash("variation={mass=0,friction=[1,1],servo_strength=0,latency=0}"), nominal);
        for change in ["mass=0.2", "friction=0.2", "servo_strength=0.2", "latency=0.002"] {
            assert_ne!(hash(&format!("variation.{change}")), nominal, "{change}");
        }
    }
}

#[test]
fn a_disabled_leg_gives_no_torque_while_the_others_do() {
    for run in [short(), short().on_lanes()] {
        let (trace, outcome) = run.set("motors.disabled=['L2_*']").trace();
        assert_eq!(outcome.failure, None);
        let is_limp = |joint: &str| {
            trace.column(&format!("{joint}.torque")).unwrap().iter().all(|torque| *torque == 0.0)
        };
        assert!(["L2_ThCx", "L2_CTr", "L2_FTi"].into_iter().all(is_limp));
        assert!(!is_limp("R2_CTr") && !is_limp("L1_CTr"));
    }
}

#[test]
fn wrong_settings_are_refused_with_their_fix() {
    let file = short().scene().file().clone();
    for (change, expected) in [
        ("variation.mass=1.2", "[1.2, 1.2]"),
        ("variation.mass=[0,1]", "from 0.01 to 100"),
        ("variation.friction=[1.2,0.8]", "lower value first"),
        ("variation.friction=[1,1,1]", "length 2"),
        ("variation.latency=20", "from 0 to 1"),
        ("variation.latency=short", "[lowest, highest]"),
        ("motors.disabled=['L4_*']", "L1_ThCx"),
    ] {
        let change: Override = change.parse().unwrap();
        let error = Scene::load(&file, &[change]).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
