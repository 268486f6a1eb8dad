//! Motors alone move no robot through space, however long they work.

use homeon_physics::{Joints, Lanes, Rapier};
use homeon_world::World;
use nalgebra::Vector3;

use crate::bench::{Scalar, assert_near, world};
use crate::flight::momenta;

const FREE: &str = "<freejoint/>";
const PLANAR: &str = "<joint name='x' type='slide' axis='1 0 0'/><joint name='y' type='slide' axis='0 1 0'/>\
                      <joint name='turn' axis='0 0 1'/>";

/// Three rods of this `radius` in a row on a `root`, whose two joints have this `armature`.
fn chain(root: &str, radius: f64, armature: f64) -> World {
    let rod = |from: f64, to: f64| {
        format!(
            "<geom type='capsule' size='{radius}' mass='4.45' fromto='{from} 0 0 {to} 0 0' contype='0' conaffinity='0'/>"
        )
    };
    let arm = |name: &str, side: f64| {
        let joint =
            format!("<joint name='{name}' axis='0 0 1' range='-1.57 1.57' armature='{armature}'/>");
        format!("<body pos='{} 0 0'>{joint}{}</body>", 0.25 * side, rod(0.0, 0.5 * side))
    };
    let bodies = format!(
        "<body pos='0 0 1'>{root}{}{}{}</body>",
        rod(-0.25, 0.25),
        arm("front", 1.0),
        arm("rear", -1.0)
    );
    let servos = "<position joint='front' kp='40' kv='2'/><position joint='rear' kp='40' kv='2'/>";
    World { gravity: 0.0, ..world(&bodies, servos) }
}

/// A wave that runs along the chain, as a swimmer's does.
fn stroke(period: usize) -> [f32; 2] {
    let (sine, cosine) = (period as f32 * 0.08).sin_cos();
    [sine, cosine].map(|part| part * (period as f32 / 100.0).min(1.0))
}

/// Drives the chain for a minute, and bounds how far it gets, its speed and its angular momentum.
fn assert_stays<E: Scalar>(world: &World, [distance, speed, spin]: [f64; 3]) {
    let mut engine = E::new(world);
    let mut totals = [Vector3::zeros(); 2];
    (0..5450).for_each(|period| engine.advance(&stroke(period)));
    // Seven whole strokes, over which the error of measuring evens out.
    for period in 5450..6000 {
        let [linear, angular] = momenta(&mut engine, &world.robot, &stroke(period));
        totals = [totals[0] + linear / 550.0, totals[1] + angular / 550.0];
    }
    assert!(engine.state().velocities.iter().any(|velocity| velocity.abs() > 3.0));
    assert_near(engine.position().z, 1.0, 1e-3);
    assert_near(engine.position().xy().norm(), 0.0, distance);
    assert_near(totals[0].norm() / world.robot.mass(), 0.0, speed);
    assert_near(totals[1].norm(), 0.0, spin);
}

#[test]
fn a_driven_chain_goes_nowhere_on_multibody_joints() {
    for root in [FREE, PLANAR] {
        assert_stays::<Rapier>(&chain(root, 0.05, 0.01), [0.3, 0.005, 0.001]);
    }
}

#[test]
fn a_driven_chain_goes_nowhere_on_impulse_joints() {
    let chain = chain(FREE, 0.15, 0.0);
    assert_eq!(Joints::suiting(&chain.robot), Joints::Impulse);
    assert_stays::<Rapier>(&chain, [0.3, 0.005, 0.05]);
}

/// The bounds are what MuJoCo's Euler step gives at the same 5 ms.
#[test]
fn a_driven_chain_drifts_less_in_lanes_than_in_mujoco() {
    for root in [FREE, PLANAR] {
        assert_stays::<Lanes<f32>>(&chain(root, 0.05, 0.01), [10.6, 0.34, 0.135]);
    }
}

/// A wave that runs along it carries it 3.32 m in MuJoCo, and one that stands still 0.05 m.
pub fn a_snake_on_passive_wheels_moves_as_in_mujoco<E: Scalar>() {
    let wheels = [-0.05, 0.05].map(|y| {
        format!("<body pos='0.1 {y} 0'><joint axis='0 1 0' damping='1e-5'/><geom size='0.025' mass='0.02'/></body>")
    });
    let segment = format!(
        "<geom type='box' pos='0.1 0 0.01' size='0.08 0.02 0.01' mass='0.3'/>{}",
        wheels.concat()
    );
    let joint =
        |name: &str| format!("<body pos='0.2 0 0'><joint name='{name}' axis='0 0 1'/>{segment}");
    let bodies = format!(
        "<body pos='0 0 0.025'><freejoint/>{segment}{}</body></body></body></body>",
        ["a", "b", "c"].map(joint).concat()
    );
    let servos =
        ["a", "b", "c"].map(|name| format!("<position joint='{name}' kp='2' kv='0.05'/>")).concat();
    for (lag, distance, tolerance) in [(1.2, 3.32, 0.65), (0.0, 0.05, 0.15)] {
        let mut engine = E::new(&world(&bodies, &servos));
        for period in 0..500 {
            engine.advance(
                &[0.0, 1.0, 2.0].map(|joint| 0.4 * (period as f32 * 0.06 - joint * lag).sin()),
            );
        }
        assert_near(engine.position().xy().norm(), distance, tolerance);
    }
}
