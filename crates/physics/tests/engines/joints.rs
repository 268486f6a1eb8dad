//! One hinge that is fixed to the world.

use std::f64::consts::TAU;

use homeon_world::World;

use crate::bench::{self, GRAVITY, Scalar, assert_near};

/// The pendulum's moment of inertia about its hinge.
const MOMENT: f64 = 0.02 + 0.25 * 0.25;
/// The torque of its weight when it is level.
const WEIGHT: f64 = 0.25 * GRAVITY;

/// 1 kg, hanging 0.25 m below the hinge "j".
fn pendulum(joint: &str, actuator: &str) -> World {
    let body = format!(
        "<body pos='0 0 1'><joint name='j' axis='0 1 0' {joint}/>\
         <inertial pos='0 0 -0.25' mass='1' diaginertia='0.02 0.02 0.01'/></body>"
    );
    bench::world(&body, actuator)
}

fn weightless<E: Scalar>(joint: &str, actuator: &str) -> E {
    E::new(&World { gravity: 0.0, ..pendulum(joint, actuator) })
}

/// The time and speed of each upward pass through zero, after a release from 0.1 rad.
fn swings<E: Scalar>(mut world: World) -> Vec<(f64, f64)> {
    world.start.angles[0] = 0.1;
    let mut engine = E::new(&world);
    let pass = |period| {
        let before = engine.angle();
        engine.advance(&vec![0.0; world.robot.motors.len()]);
        let change = engine.angle() - before;
        (before < 0.0 && engine.angle() >= 0.0)
            .then(|| ((f64::from(period) - before / change) * 0.01, change / 0.01))
    };
    (0..600).filter_map(pass).collect()
}

pub fn a_pendulum_has_its_period<E: Scalar>() {
    let swings = swings::<E>(pendulum("", ""));
    let period = TAU * (MOMENT / WEIGHT).sqrt() * (1.0 + 0.1 * 0.1 / 16.0);
    assert_near((swings[4].0 - swings[0].0) / 4.0, period, 0.002 * period);
    assert_near(swings[4].1 / swings[0].1, 1.0, 0.02);
}

pub fn damping_shrinks_a_swing_at_its_rate<E: Scalar>() {
    for (joint, actuator) in
        [("damping='0.05'", ""), ("damping='0.02'", "<velocity joint='j' kv='0.03'/>")]
    {
        let swings = swings::<E>(pendulum(joint, actuator));
        let rate = (swings[0].1 / swings[3].1).ln() / (swings[3].0 - swings[0].0);
        assert_near(rate * 2.0 * MOMENT, 0.05, 0.002);
    }
}

pub fn a_servo_stalls_at_its_torque_limit<E: Scalar>() {
    let world = pendulum("damping='0.5'", "<position joint='j' kp='50' kv='1' forcerange='-1 1'/>");
    for sign in [1.0, -1.0] {
        let mut engine = E::new(&world);
        engine.run(400, &[1.5 * sign as f32]);
        assert_near(engine.angle(), sign * (1.0 / WEIGHT).asin(), 0.005);
        assert_near(engine.state().torques[0], sign, 1e-4);
        // Within the limit, the servo sags until its torque equals the load.
        engine.run(200, &[0.2 * sign as f32]);
        assert_near(engine.state().torques[0], WEIGHT * engine.angle().sin(), 0.02);
        assert_near(engine.angle(), sign * 0.2 * 50.0 / (50.0 + WEIGHT), 0.002);
    }
}

pub fn damping_is_outside_the_torque_limit<E: Scalar>() {
    let mut engine: E =
        weightless("damping='0.5'", "<velocity joint='j' kv='5' forcerange='-1 1'/>");
    engine.run(200, &[10.0]);
    assert_near(engine.state().velocities[0], 1.0 / 0.5, 0.02);
}

pub fn a_servo_reaches_every_angle_and_counts_turns<E: Scalar>() {
    let mut engine: E = weightless("", "<position joint='j' kp='20' kv='3' forcerange='-5 5'/>");
    for target in [1.0, 1.7, 3.0, 3.3, -3.3, 7.0, -10.0, 0.0] {
        engine.run(300, &[target as f32]);
        assert_near(engine.angle(), target, 0.002);
        assert_near(-engine.frame(1).1.m31, target.sin(), 0.003);
    }
}

pub fn limits_stop_a_joint<E: Scalar>() {
    for [low, high] in [[-0.5, 1.0], [-2.0, 3.5], [-7.0, 8.0]] {
        let range = format!("range='{low} {high}'");
        let mut engine: E = weightless(&range, "<velocity joint='j' kv='1' forcerange='-2 2'/>");
        for (speed, limit) in [(5.0, high), (-5.0, low), (5.0, high)] {
            for _ in 0..400 {
                engine.advance(&[speed]);
                assert_near(engine.angle(), engine.angle().clamp(low, high), 0.05);
            }
            assert_near(engine.angle(), limit, 0.01);
        }
    }
}

pub fn targets_are_held_within_their_limits<E: Scalar>() {
    let mut engine: E = weightless("", "<position joint='j' kp='20' kv='3' ctrlrange='-0.3 0.6'/>");
    for (target, angle) in [(2.0, 0.6), (f32::NEG_INFINITY, -0.3)] {
        engine.run(200, &[target]);
        assert_near(engine.angle(), angle, 0.002);
    }
}

pub fn a_velocity_servo_holds_its_speed<E: Scalar>() {
    let wheel = "<body pos='0 0 1'><joint name='j'/><geom type='cylinder' size='0.1 0.02'/></body>";
    let mut engine = E::new(&bench::world(wheel, "<velocity joint='j' kv='0.5'/>"));
    for speed in [3.0, -20.0, 150.0] {
        engine.run(50, &[speed as f32]);
        let before = engine.angle();
        engine.run(100, &[speed as f32]);
        assert_near(engine.state().velocities[0], speed, 0.001 * speed.abs());
        assert_near(engine.angle() - before, speed, 0.02 * speed.abs());
    }
}
