//! Slides, springs, armature, torque motors, meshes and light links.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use homeon_input::File;
use homeon_physics::Joints;
use homeon_world::{Robot, Servo, World};
use nalgebra::Vector3;

use crate::bench::{self, GRAVITY, Scalar, assert_near, vector};

/// The figures are MuJoCo's for telescope.xml, with RK4 at 0.1 ms.
pub fn a_telescope_with_springs_and_armature_moves_as_in_mujoco<E: Scalar>() {
    let world =
        World { gravity: 0.0, period: 0.0005, ..bench::load("tests/engines/telescope.xml") };
    let mut engine = E::new(&world);
    for period in 0..150 {
        let time = period as f32 * 0.01;
        engine.run(20, &[0.8 * (3.0 * time).sin(), -(4.0 * time).sin(), 0.2 * (5.0 * time).sin()]);
    }
    let state = engine.state();
    for ((angle, expected), tolerance) in
        state.angles.iter().zip([3.178, 0.6416, 0.1143]).zip([0.05, 0.02, 0.003])
    {
        assert_near(*angle, expected, tolerance);
    }
    assert_near((engine.position() - Vector3::new(0.1924, 0.0338, 1.0476)).norm(), 0.0, 0.005);
    assert_near((vector(state.sites[0]) - Vector3::new(0.1387, 0.1824, 1.2685)).norm(), 0.0, 0.01);
}

/// The state after a second to land and one with both motors on, from `x` on the first slide.
fn kick<E: Scalar>(x: f64) -> E {
    let mut world = bench::load("tests/engines/planar.xml");
    world.start.angles[0] = x;
    let mut engine = E::new(&world);
    engine.run(100, &[0.0; 2]);
    assert_near(engine.position().z, 0.33, 0.002);
    engine.run(100, &[10.0, 15.0]);
    engine
}

/// The figures are MuJoCo's for planar.xml at 0.1 ms.
pub fn a_planar_robot_lands_and_kicks_as_in_mujoco<E: Scalar>() {
    let engine = kick::<E>(0.0);
    let state = engine.state();
    for (angle, expected) in state.angles.iter().zip([0.0509, -0.0748, -0.0568, 0.2198, 0.2306]) {
        assert_near(*angle, expected, 0.015);
    }
    // The trunk stands for the root.
    assert_near(engine.position().x, state.angles[0].into(), 1e-5);
    assert_near(state.root.rotation.pitch(), state.angles[2].into(), 1e-4);
    assert_eq!(state.touching, [0.0, 0.0, 0.0, 0.0, 1.0, 1.0]);
}

pub fn a_planar_robot_far_from_home_moves_as_it_does_at_home<E: Scalar>() {
    let [near, far] = [0.0, 200.0].map(kick::<E>);
    assert_near((far.position() - near.position() - Vector3::x() * 200.0).norm(), 0.0, 0.005);
    assert_near(far.state().angles[3], near.state().angles[3].into(), 0.005);
}

pub fn a_torque_motor_accelerates_its_load_and_armature<E: Scalar>() {
    let wheel = "<body pos='0 0 1'><joint name='j' armature='0.3'/>\
                 <inertial pos='0 0 0' mass='1' diaginertia='0.2 0.2 0.2'/></body>";
    let world = bench::world(wheel, "<motor joint='j' gear='4' ctrlrange='-0.25 0.5'/>");
    for (target, torque) in [(1.5, 1.5), (9.0, 2.0), (-9.0, -1.0)] {
        let mut engine = E::new(&world);
        engine.run(100, &[target]);
        assert_near(engine.state().velocities[0], torque / 0.5, 1e-3);
        assert_near(engine.state().torques[0], torque, 1e-5);
    }
}

pub fn a_slide_hangs_on_its_spring_and_stops_at_its_limit<E: Scalar>() {
    let weight = "<body pos='0 0 2'><geom size='0.1' mass='2'/>\
                  <joint name='j' type='slide' stiffness='100' springref='0.1' damping='20' range='-0.3 0.3'/></body>";
    let mut engine = E::new(&bench::world(weight, "<motor joint='j'/>"));
    for (force, height) in [(0.0, 0.1 - 2.0 * GRAVITY / 100.0), (80.0, 0.3), (-80.0, -0.3)] {
        engine.run(200, &[force]);
        assert_near(engine.angle(), height, 0.001);
        assert_near(engine.frame(1).0.z, 2.0 + height, 0.001);
    }
}

pub fn a_mesh_rests_on_its_hull<E: Scalar>() {
    // A wedge that is far from its own origin, and an ellipsoid.
    for (geom, height) in
        [("type='mesh' mesh='wedge'", -0.1), ("type='ellipsoid' size='0.2 0.15 0.05'", 0.05)]
    {
        let text = format!(
            "<mujoco><asset><mesh name='wedge' vertex='1 0 .1  1.3 0 .1  1 .2 .1  1.3 .2 .1  1 .1 .2'/></asset>\
             <worldbody><body pos='0 0 0.1'><freejoint/><geom {geom}/></body></worldbody></mujoco>"
        );
        let robot = Robot::from_text(&File::on_disk("test.xml"), &text).unwrap();
        let mut engine = E::new(&World::new(Arc::new(robot)));
        engine.run(300, &[]);
        let centre = if height < 0.0 { Vector3::new(1.1, 0.1, 0.0) } else { Vector3::zeros() };
        let (origin, axes) = engine.frame(0);
        assert_near((origin + axes * centre).z, height, 0.003);
        assert_eq!(engine.state().touching, [1.0]);
    }
}

fn trot(time: f64) -> Vec<f64> {
    let leg = |(side, phase): (f64, f64)| {
        let (ramp, (sine, cosine)) = ((time / 0.5).min(1.0), (TAU * 3.0 * time + phase).sin_cos());
        let lift = 0.2 * ramp * cosine.max(0.0);
        [0.0, side * (0.7 - 0.2 * ramp * sine + lift), side * (-1.4 - 2.0 * lift)]
    };
    [(1.0, 0.0), (-1.0, PI), (1.0, PI), (-1.0, 0.0)].into_iter().flat_map(leg).collect()
}

/// MuJoCo at 0.2 ms gives 1.38 m with its contacts' time constant at 10 ms, and 1.54 m at 4 ms.
pub fn a_quadruped_with_light_links_trots_as_in_mujoco<E: Scalar>() {
    let mut world = bench::load("../../tests/robots/quadruped.urdf");
    for motor in &mut Arc::make_mut(&mut world.robot).motors {
        motor.servo = Servo::Position { stiffness: 15.0, damping: 0.3 };
    }
    (world.start.angles, world.start.offset.z) = (trot(0.0), 0.166);
    let mut engine = E::new(&world);
    for period in 0..500 {
        engine.advance(
            &trot(f64::from(period) * 0.01).iter().map(|&angle| angle as f32).collect::<Vec<_>>(),
        );
    }
    assert_near(engine.position().x, 1.38, 0.2);
    assert_near(engine.position().z, 0.16, 0.01);
}

#[test]
fn only_sturdy_robots_on_plain_hinges_get_impulse_joints() {
    for (path, joints) in [
        ("../../scenes/robots/hexapod.xml", Joints::Impulse),
        ("../../scenes/robots/pendula.xml", Joints::Impulse),
        ("../../scenes/robots/wheeled.xml", Joints::Impulse),
        ("../../tests/robots/quadruped.urdf", Joints::Multibody),
        ("tests/engines/planar.xml", Joints::Multibody),
    ] {
        assert_eq!(Joints::suiting(&bench::load(path).robot), joints, "{path}");
    }
}
