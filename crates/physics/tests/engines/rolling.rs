//! Round meshes and ellipsoids roll as round things.

use std::f64::consts::{PI, TAU};

use homeon_input::File;
use homeon_math::Seed;
use homeon_world::{Bumps, Robot, Shape, World};
use nalgebra::{UnitQuaternion, Vector3};

use crate::bench::{Scalar, assert_near};

/// A body of 1 kg whose middle is 0.1 m up, with one `geom`. The mesh "m" is the hull of `corners`.
fn roller(geom: &str, corners: impl Iterator<Item = Vector3<f64>>) -> World {
    let corners: String = corners.map(|at| format!("{} {} {} ", at.x, at.y, at.z)).collect();
    let text = format!(
        "<mujoco><asset><mesh name='m' vertex='{corners}'/></asset><worldbody>\
         <body pos='0 0 0.1'><freejoint/><geom {geom} mass='1'/></body></worldbody></mujoco>"
    );
    World::new(Robot::from_text(&File::on_disk("test.xml"), &text).unwrap().into())
}

/// A prism around the y axis, with a radius of 0.1 m.
fn prism(facets: u32, half_width: f64) -> impl Iterator<Item = Vector3<f64>> {
    (0..facets).flat_map(move |step| {
        let (z, x) = (0.3 + TAU * f64::from(step) / f64::from(facets)).sin_cos();
        [-half_width, half_width].map(|y| Vector3::new(0.1 * x, y, 0.1 * z))
    })
}

/// Pushes it to 1 m/s, of which it keeps this `share` once it rolls.
fn assert_rolls<E: Scalar>(world: &World, share: f64) {
    let mut engine = E::new(world);
    engine.run(20, &[]);
    engine.push(0, [1.0, 0.0, 0.0]);
    engine.run(50, &[]);
    let start = engine.position();
    for _ in 0..200 {
        engine.advance(&[]);
        assert_near(engine.position().z, start.z, 3e-4);
    }
    assert_near(engine.position().x - start.x, 2.0 * share, 0.08);
}

pub fn a_faceted_wheel_rolls_as_a_round_one<E: Scalar>() {
    for (facets, half_width) in [(12, 0.03), (17, 0.0866), (64, 0.1), (24, 0.3)] {
        assert_rolls::<E>(&roller("type='mesh' mesh='m'", prism(facets, half_width)), 2.0 / 3.0);
    }
}

pub fn an_ellipsoid_and_a_faceted_ball_roll_without_bumps<E: Scalar>() {
    let ball = (0..=8).flat_map(|ring| {
        let (across, y) = (PI * f64::from(ring) / 8.0).sin_cos();
        prism(16, 0.0).map(move |point| point * across + Vector3::y() * 0.1 * y)
    });
    assert_rolls::<E>(&roller("type='mesh' mesh='m'", ball), 5.0 / 7.0);
    assert_rolls::<E>(&roller("type='ellipsoid' size='0.1 0.2 0.1'", prism(4, 0.1)), 5.0 / 7.0);
}

pub fn an_ellipsoid_lands_on_uneven_ground<E: Scalar>() {
    let mut world = roller("type='ellipsoid' size='0.3 0.2 0.1'", prism(4, 0.1));
    world.arena.bumps = Some(Bumps::new(0.001, 0.5, Seed(3)).into());
    world.start.offset.z = 0.02;
    let mut engine = E::new(&world);
    engine.run(100, &[]);
    assert_near(engine.position().z, 0.1, 3e-3);
}

#[test]
fn a_wheel_is_recognised_however_it_lies_and_a_nut_or_a_foot_is_not() {
    let is_round = |corners: Vec<Vector3<f64>>| {
        let turn = UnitQuaternion::from_euler_angles(0.4, -1.1, 2.0);
        let moved = corners.into_iter().map(|point| turn * point * 0.2 + Vector3::repeat(0.3));
        let world = roller("type='mesh' mesh='m'", moved);
        let Shape::Mesh(mesh) = &world.robot.links[0].solids[0].shape else { unreachable!() };
        mesh.round().is_some()
    };
    let with_hub =
        |length: f64| prism(32, 0.02).chain(prism(6, 5.0 * length).map(|point| point * 0.2));
    assert!(is_round(prism(13, 0.05).collect()) && is_round(with_hub(0.04).collect()));
    assert!(!is_round(prism(6, 0.05).collect()) && !is_round(prism(8, 0.05).collect()));
    assert!(!is_round(with_hub(0.3).collect()));
}
