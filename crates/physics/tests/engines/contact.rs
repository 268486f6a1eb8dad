//! Bodies on the ground.

use std::sync::Arc;

use homeon_math::Seed;
use homeon_world::{Bumps, World};

use crate::bench::{self, GRAVITY, Scalar, assert_near};

/// A free body of 2 kg.
fn single(height: f64, geom: &str) -> World {
    bench::world(
        &format!("<body pos='0 0 {height}'><freejoint/><geom mass='2' {geom}/></body>"),
        "",
    )
}

pub fn a_robot_stands_without_creep_or_flicker<E: Scalar>() {
    let world = bench::hexapod();
    let mut feet = vec![0.0; world.robot.links.len()];
    world.robot.sites.iter().for_each(|site| feet[site.link] = 1.0);
    let mut engine = E::new(&world);
    engine.run(100, &[0.0; 18]);
    let settled = engine.position();
    assert_near(settled.z, 0.317, 0.003);
    for _ in 0..1000 {
        engine.advance(&[0.0; 18]);
        assert_eq!(engine.state().touching, feet);
    }
    assert_near((engine.position() - settled).norm(), 0.0, 1e-4);
}

pub fn each_shape_rests_at_its_height<E: Scalar>() {
    for (geom, height) in [
        ("size='0.1'", 0.1),
        ("type='box' size='0.2 0.15 0.05'", 0.05),
        ("type='capsule' size='0.06 0.2' zaxis='1 1 0'", 0.06),
        ("type='cylinder' size='0.15 0.04'", 0.04),
        ("type='cylinder' size='0.15 0.04' zaxis='0 1 0'", 0.15),
    ] {
        let mut engine = E::new(&single(0.2, geom));
        engine.run(200, &[]);
        assert_near(engine.position().z, height, 0.002);
        assert_eq!(engine.state().touching, [1.0], "{geom}");
    }
    let mut ghost = E::new(&single(0.2, "size='0.1' contype='0' conaffinity='0'"));
    ghost.run(50, &[]);
    assert!(ghost.position().z < -1.0);
}

pub fn a_link_near_the_ground_is_not_touching<E: Scalar>() {
    let mut hovering = E::new(&World { gravity: 0.0, ..single(0.101, "size='0.1'") });
    hovering.run(10, &[]);
    assert_eq!(hovering.state().touching, [0.0]);

    let mut jumping = E::new(&single(0.1, "size='0.1'"));
    jumping.run(50, &[]);
    jumping.push(0, [0.0, 0.0, 2.0]);
    jumping.advance(&[]);
    for _ in 0..10 {
        jumping.advance(&[]);
        assert_eq!(jumping.state().touching, [0.0]);
    }
}

pub fn friction_stops_a_sliding_box<E: Scalar>() {
    for friction in [0.2, 0.6] {
        let mut engine =
            E::new(&single(0.02, &format!("type='box' size='0.2 0.2 0.02' friction='{friction}'")));
        engine.run(50, &[]);
        // 2 m/s along no axis, since friction must not depend on direction.
        engine.push(0, [3.2, 2.4, 0.0]);
        engine.run(150, &[]);
        let distance = 2.0 * 2.0 / (2.0 * friction * GRAVITY);
        assert_near(engine.position().x, 0.8 * distance, 0.03 * distance);
        assert_near(engine.position().y, 0.6 * distance, 0.03 * distance);
    }
}

pub fn a_small_cart_rolls_without_slipping<E: Scalar>() {
    let wheel = |name: &str, y: f64| {
        format!(
            "<body pos='0.008 {y} -0.0035'><joint name='{name}' axis='0 1 0'/>\
             <inertial pos='0 0 0' mass='0.005' diaginertia='1e-6 1e-6 1e-6'/>\
             <geom size='0.0065'/></body>"
        )
    };
    let cart = format!(
        "<body pos='0 0 0.01'><freejoint/><geom type='cylinder' size='0.0275 0.005' mass='0.07'/>\
         <geom size='0.004' pos='-0.022 0 -0.006' mass='0' friction='0'/>{}{}</body>",
        wheel("left", 0.025),
        wheel("right", -0.025),
    );
    let motors = "<velocity joint='left' kv='0.001'/><velocity joint='right' kv='0.001'/>";
    let mut engine = E::new(&bench::world(&cart, motors));
    engine.run(50, &[10.0; 2]);
    let before = engine.position();
    engine.run(200, &[10.0; 2]);
    assert_near(engine.position().x - before.x, 2.0 * 10.0 * 0.0065, 0.004);
    assert_near(engine.position().z, 0.01, 5e-4);
}

pub fn thrown_boxes_of_any_size_and_friction_come_to_rest<E: Scalar>() {
    for size in [0.02_f64, 0.1, 0.5] {
        for friction in [0.3, 1.0, 2.0] {
            let sides = format!("{size} {} {}", 0.7 * size, 0.4 * size);
            let shape = format!("type='box' size='{sides}' euler='20 35 50' friction='{friction}'");
            let mut engine = E::new(&single(3.0 * size, &shape));
            engine.push(0, [4.0 * size.sqrt(), 0.0, 0.0]);
            engine.run(500, &[]);
            let before = engine.position();
            engine.run(100, &[]);
            let moved = (engine.position() - before).norm();
            assert!(moved < 1e-3 * size, "size {size}, friction {friction}: moved {moved} m");
        }
    }
}

pub fn a_ball_rolls_down_uneven_ground_and_stays_on_it<E: Scalar>() {
    let bumps = Arc::new(Bumps::new(0.1, 0.5, Seed(3)));
    // Near the origin, and tiles away from it.
    for start in [[0.1, 0.3], [-40.2, 77.1]] {
        let mut world = single(0.05, "size='0.05'");
        world.arena.bumps = Some(bumps.clone());
        world.start.offset = [start[0], start[1], 0.0].into();
        let mut engine = E::new(&world);
        let mut ground_after = |periods: usize| {
            engine.run(periods, &[]);
            let at = engine.position();
            let [height, ..] = bumps.at(at.x as f32, at.y as f32);
            assert_near(at.z - 0.05, height.into(), 0.003);
            height
        };
        let heights: Vec<f32> = (0..8).map(|_| ground_after(40)).collect();
        assert!(heights.iter().any(|&height| height < heights[0] - 0.003), "{heights:?}");
    }
}
