//! A search that ends badly says so, with advice that fits the case.

use super::bench::Bench;

/// Evolves the hexapod with these options, and returns what is said on standard error.
fn said(status: i32, options: &str) -> String {
    let retest = "--set retest={candidates=1,tries=1,seconds=4}";
    Bench::new().stderr(status, &format!("evolve small.toml --out run {retest} {options}"))
}

#[test]
fn a_robot_that_does_not_move_is_told_its_own_cause() {
    let fair_chance =
        "--set stages=[{generations=2,population=512,seconds=0.1}] --set fitness=0*speed";
    for (fault, cause) in [
        ("scene.motors.max_speed=0.01", "may turn at only 0.01 rad/s"),
        ("scene.body.fixed=true", "is fixed to the world"),
        ("scene.motors.servos=[{joints='*',max_torque=0.5}]", "needs nearly all of its 0.5 N·m"),
    ] {
        let said = said(0, &format!("{fair_chance} --set {fault}"));
        assert!(said.contains("does not move") && said.contains(cause), "{fault}: {said}");
        assert!(!said.contains("lower `motors.max_speed`"), "{said}");
    }
}

#[test]
fn a_walker_and_a_robot_that_should_stay_put_get_no_such_warning() {
    let stages = "--set stages=[{generations=2,population=512,seconds=0.1}]";
    for options in [
        "--start hexapod --set fitness=0*speed",
        "--set scene.body.fixed=true --set fitness=airborne",
    ] {
        let said = said(0, &format!("{stages} {options}"));
        assert!(!said.contains("does not move"), "{options}: {said}");
    }
}

#[test]
fn a_fall_in_the_re_test_is_named_with_its_time() {
    let kick = "--set scene.events=[{time=2,push={link='torso',impulse=[0,600,300]}}] --set scene.max_tilt_deg=30";
    let said = said(0, &format!("--generations 1 {kick}"));
    assert!(said.contains("every finalist failed") && said.contains("fell after 2."), "{said}");
}

#[test]
fn a_re_test_far_above_the_search_is_explained_by_its_longer_tries() {
    let said = said(0, "--generations 1 --start hexapod --set fitness=forward_distance");
    assert!(said.contains("far above") && said.contains("last 4 s and the search's 1 s"), "{said}");
    assert!(!said.contains("slip") && !said.contains("--engine"), "{said}");
}
