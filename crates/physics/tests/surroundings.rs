//! Rays, light sensors, obstacles and ramps, which only Rapier has.

use std::sync::Arc;

use homeon_input::{Document, File, Key};
use homeon_math::Seed;
use homeon_physics::{Engine, Rapier, lanes_obstacle, start_clearance};
use homeon_world::{ArenaSpec, Ray, Robot, World};

/// A cube of side 0.2 m on the ground. Its sites are at its centre and look ahead, left and down.
fn world(arena: &str) -> World {
    let file = File::on_disk("test");
    let xml = "<mujoco><worldbody><body pos='0 0 0.1'><freejoint/>\
        <geom type='box' size='0.1 0.1 0.1' mass='1' friction='0.5'/>\
        <site zaxis='1 0 0'/><site zaxis='0 1 0'/><site zaxis='0 0 -1'/></body></worldbody></mujoco>";
    let mut robot = Robot::from_text(&file, xml).unwrap();
    robot.rays = (0..3).map(|site| Ray { site, range: 2.0 }).collect();
    robot.light_sensors = vec![0, 1];
    let document = Document::from_text(&file, format!("format = 1\n{arena}"), &[]).unwrap();
    let spec: ArenaSpec = document.parse().unwrap();
    spec.check(0.2, &Key::default()).unwrap();
    World { arena: spec.build(0.2, Seed(1)), ..World::new(Arc::new(robot)) }
}

#[track_caller]
fn assert_all_near(found: &[f32], expected: &[f32]) {
    let near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-3);
    assert!(near && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

#[test]
fn rays_see_each_kind_of_thing_at_time_zero_and_not_their_own_robot() {
    for (arena, ahead) in [
        ("", 2.0),
        ("walls = [{ from = [1, -1], to = [1, 1] }]\nwall_thickness = 0.1", 0.95),
        ("boxes = [{ at = [1, 0], size = [0.2, 0.6, 1], angle_deg = 90 }]", 0.7),
        ("cylinders = [{ at = [1, 0], radius = 0.25 }]", 0.75),
        ("ramps = [{ from = [1, 0], to = [2, 0], width = 1, height = 0.4 }]", 1.25),
    ] {
        assert_all_near(&Rapier::new(&world(arena)).state().distances, &[ahead, 2.0, 0.1]);
    }
}

#[test]
fn rays_turn_with_the_robot() {
    let mut world = world("cylinders = [{ at = [1, 0], radius = 0.25 }]");
    world.start.heading = -std::f64::consts::FRAC_PI_2;
    let mut engine = Rapier::new(&world);
    engine.advance(&[]);
    assert_all_near(&engine.state().distances[..2], &[2.0, 0.75]);
}

#[test]
fn a_ray_finds_uneven_ground_where_it_is() {
    for [x, y] in [[0.13, 0.31], [-7.21, 3.04], [190.07, -55.42]] {
        let mut world = world("bumps = { height = 0.1, spacing = 0.25 }");
        world.start.offset = [x, y, 0.0].into();
        let [height, ..] = world.arena.bumps.as_ref().unwrap().at(x as f32, y as f32);
        assert_all_near(&Rapier::new(&world).state().distances[2..], &[0.1 - height]);
    }
}

#[test]
fn light_fades_with_distance_and_angle_and_casts_shadows() {
    let lamp = "lights = [{ at = [1.2, 1.6, 0.1], brightness = 10, reach = 1 }]";
    assert_all_near(&Rapier::new(&world(lamp)).state().lights, &[2.0 * 0.6, 2.0 * 0.8]);
    let shaded = format!("{lamp}\ncylinders = [{{ at = [0.6, 0.8], radius = 0.1 }}]");
    assert_all_near(&Rapier::new(&world(&shaded)).state().lights, &[0.0, 0.0]);
    let behind = lamp.replace("1.2", "-1.2");
    assert_all_near(&Rapier::new(&world(&behind)).state().lights, &[0.0, 2.0 * 0.8]);
}

#[test]
fn a_wall_stops_a_robot_and_counts_as_a_collision_but_a_ramp_does_not() {
    let slide = |arena: &str| {
        let mut engine = Rapier::new(&world(arena));
        let mut collided = false;
        for step in 0..200 {
            if step == 20 {
                engine.push(0, [3.0, 0.0, 0.0]);
            }
            engine.advance(&[]);
            collided |= engine.state().colliding > 0.0;
        }
        (engine.state().root.position, collided)
    };
    let (open, collided) = slide("");
    assert!(open.x > 0.8 && !collided);
    let (walled, collided) = slide("walls = [{ from = [0.5, -1], to = [0.5, 1] }]");
    assert!(walled.x < 0.38 && collided);
    let (raised, collided) =
        slide("ramps = [{ from = [0.2, 0], to = [2.2, 0], width = 1, height = 0.2 }]");
    assert!(raised.z > 0.13 && !collided, "{raised:?}");
}

#[test]
fn clearance_is_the_gap_to_the_nearest_obstacle() {
    for (x, gap) in [(0.5, 0.3), (0.15, -0.05), (5.0, 1.0)] {
        let world = world(&format!("boxes = [{{ at = [{x}, 0], size = [0.2, 3, 1] }}]"));
        assert!((start_clearance(&world, 1.0) - gap).abs() < 1e-4, "at {x}");
        assert!(lanes_obstacle(&world).unwrap().contains("obstacles"));
    }
}

#[test]
fn things_reach_down_to_uneven_ground() {
    let things = "bumps = { height = 0.3, spacing = 1 }\nwall_height = 0.2\n\
        walls = [{ from = [1, -1], to = [1, 1] }]\ncylinders = [{ at = [0, 1], radius = 0.2 }]";
    let obstacles = world(things).arena.obstacles;
    assert_eq!(obstacles.len(), 2);
    for solid in obstacles {
        let (centre, half) = (solid.pose.translation.z as f32, solid.half_extents().z as f32);
        assert_all_near(&[centre - half, centre + half], &[-0.3, 0.2]);
    }
}
