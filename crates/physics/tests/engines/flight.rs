//! Free bodies away from the ground.

use std::f64::consts::FRAC_PI_2;

use homeon_physics::{Engine, Lanes, Rapier};
use homeon_world::{Robot, Start, World};
use nalgebra::Vector3;

use crate::bench::{self, GRAVITY, Scalar, assert_near, vector};

/// 2 kg at a height of 10 m.
fn ball() -> World {
    bench::world("<body pos='0 0 10'><freejoint/><geom size='0.1' mass='2'/></body>", "")
}

fn skew_tree() -> World {
    World { gravity: 0.0, ..bench::load("tests/engines/skew.xml") }
}

fn waving(period: usize) -> [f32; 3] {
    let time = period as f32 * 0.01;
    [0.8 * (3.0 * time).sin(), -(4.0 * time).sin(), 1.2 * (5.0 * time).sin()]
}

pub fn a_body_falls_freely<E: Scalar>() {
    for (period, count) in [(0.01, 100), (0.05, 20), (0.002, 500)] {
        let mut engine = E::new(&World { period, ..ball() });
        engine.run(count, &[]);
        assert_near(10.0 - engine.position().z, GRAVITY / 2.0, 0.005 * GRAVITY);
        assert_near(engine.position().xy().norm(), 0.0, 1e-6);
    }
}

pub fn a_push_gives_its_impulse_once<E: Scalar>() {
    let mut engine = E::new(&World { gravity: 0.0, ..ball() });
    engine.push(0, [1.0, 0.0, 0.0]);
    engine.push(0, [0.0, -4.0, 2.0]);
    engine.advance(&[]);
    let before = engine.position();
    engine.run(100, &[]);
    assert_near((engine.position() - before - Vector3::new(0.5, -2.0, 1.0)).norm(), 0.0, 2e-3);
}

/// Linear momentum, and angular momentum about the centre of mass, over the next period.
pub fn momenta<E: Scalar>(engine: &mut E, robot: &Robot, targets: &[f32]) -> [Vector3<f64>; 2] {
    let before = engine.clone();
    engine.advance(targets);
    let [mut linear, mut angular, mut centre] = [Vector3::zeros(); 3];
    for (index, link) in robot.links.iter().enumerate() {
        let [(from, old), (to, new)] = [&before, &*engine].map(|engine| {
            let (origin, axes) = engine.frame(index);
            (origin + axes * link.inertia.centre, axes)
        });
        let turn = (new * old.transpose() - old * new.transpose()) / 2.0;
        let spin = Vector3::new(turn.m32, turn.m13, turn.m21) / 0.01;
        let (middle, axes) = ((from + to) / 2.0, (old + new) / 2.0);
        let momentum = (to - from) / 0.01 * link.inertia.mass;
        linear += momentum;
        angular += middle.cross(&momentum) + axes * link.inertia.tensor * axes.transpose() * spin;
        centre += middle * link.inertia.mass / robot.mass();
    }
    [linear, angular - centre.cross(&linear)]
}

pub fn momentum_is_kept_without_contact<E: Scalar>() {
    let world = skew_tree();
    let mut engine = E::new(&world);
    let impulse = Vector3::new(0.5, 2.0, 1.0);
    let centre = |link: &homeon_world::Link| link.origin + link.inertia.centre;
    let links = &world.robot.links;
    let whole: Vector3<f64> = links.iter().map(|link| centre(link) * link.inertia.mass).sum();
    let moment = (centre(&links[2]) - whole / world.robot.mass()).cross(&impulse);
    engine.push(2, impulse.into());
    engine.advance(&[0.0; 3]);
    for period in 0..200 {
        let [linear, angular] = momenta(&mut engine, &world.robot, &waving(period));
        assert_near((linear - impulse).norm(), 0.0, 0.03 * impulse.norm());
        assert_near((angular - moment).norm(), 0.0, 0.05 * moment.norm());
    }
}

pub fn the_start_pose_is_reported_at_time_zero<E: Scalar>() {
    let mut world = bench::hexapod();
    let mut angles = vec![0.0; 18];
    angles[2] = 0.5;
    world.start = Start { offset: Vector3::new(1.0, 2.0, 0.5), heading: FRAC_PI_2, angles };
    let engine = E::new(&world);
    let state = engine.state();
    let foot = Vector3::new(1.0 - 0.4 - 0.3 * 0.5_f64.sin(), 2.4, 0.82 - 0.3 * 0.5_f64.cos());
    assert_near((vector(state.sites[0]) - foot).norm(), 0.0, 1e-5);
    assert_near(state.root.rotation.yaw(), FRAC_PI_2, 1e-5);
    assert_eq!((state.angles[2], state.is_sound()), (0.5, 1.0));
    assert_eq!(state.touching, [0.0; 19]);
}

/// The figures are MuJoCo's for skew.xml, with RK4 at 0.1 ms.
pub fn a_tree_with_skew_axes_moves_as_in_mujoco<E: Scalar>() {
    let mut engine = E::new(&skew_tree());
    (0..150).for_each(|period| engine.advance(&waving(period)));
    let state = engine.state();
    for (angle, expected) in state.angles.iter().zip([0.5963, 0.8774, -0.7521]) {
        assert_near(*angle, expected, 0.02);
    }
    assert_near((engine.position() - Vector3::from([0.0112, -0.0099, 0.9858])).norm(), 0.0, 0.003);
    assert_near(
        (vector(state.sites[0]) - Vector3::from([0.2476, 0.3496, 1.0903])).norm(),
        0.0,
        0.006,
    );
}

#[test]
fn both_engines_move_a_skew_tree_alike() {
    let world = skew_tree();
    let (mut rapier, mut lanes) = (Rapier::new(&world), Lanes::<f32>::new(&world));
    for period in 0..200 {
        rapier.advance(&waving(period));
        lanes.advance(&waving(period));
        for link in 0..world.robot.links.len() {
            let ((origin, axes), (other_origin, other_axes)) =
                (rapier.frame(link), lanes.frame(link));
            assert_near((origin - other_origin).norm(), 0.0, 0.005);
            assert_near((axes - other_axes).norm(), 0.0, 0.03);
        }
        for (one, other) in rapier.state().torques.iter().zip(&lanes.state().torques) {
            assert_near(*one, (*other).into(), 0.1);
        }
    }
}
