//! Lines over the scene: rays, contacts, flashes, the trail and the tether of a drag.

use bevy::prelude::*;
use homeon_physics::Engine;

use crate::colours::{GREEN, NEUTRAL, PINK, RED, YELLOW, in_scene};
use crate::placement::{link_transform, point, vector};
use crate::resources::Open;
use crate::view::View;

const TRAIL_POINTS: u64 = 3000;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, |mut store: ResMut<GizmoConfigStore>| {
        store.config_mut::<DefaultGizmoConfigGroup>().0.line.width = 2.5;
    });
}

pub fn draw_overlays(open: Res<Open>, view: Res<View>, mut gizmos: Gizmos) {
    let (timeline, robot) = (&open.timeline, open.scene().robot());
    let (engine, size) = (timeline.episode().engine(), robot.size() as f32);
    if view.layers.rays {
        for (ray, &distance) in robot.rays.iter().zip(&engine.state().distances) {
            let site = &robot.sites[ray.site];
            let link = link_transform(&open, site.link);
            let direction = link.rotation * vector(site.orientation * nalgebra::Vector3::z());
            let colour = if distance < ray.range as f32 { RED } else { GREEN };
            gizmos.ray(link * vector(site.position), direction * distance, in_scene(colour));
        }
    }
    if view.layers.contacts {
        for [at, normal] in engine.contacts() {
            let (at, normal) = (point(at), point(normal));
            let ring = Isometry3d::new(
                at + normal * 0.004 * size,
                Quat::from_rotation_arc(Vec3::Z, normal),
            );
            gizmos.circle(ring, 0.05 * size, in_scene(RED)).resolution(20);
        }
    }
    if view.layers.trail && robot.roams() {
        let path = timeline.history().path(timeline.episode().steps(), TRAIL_POINTS);
        // It lies as far below the trunk as the ground did at the start, so on flat ground.
        let drop = (robot.links[robot.trunk()].origin.z + timeline.world().start.offset.z) as f32;
        let lying = |[x, y, z]: [f32; 3]| {
            Vec3::new(x, y, if z < 1.5 * drop { 0.0 } else { z - drop } + 0.01 * size)
        };
        gizmos.linestrip(path.into_iter().map(lying), in_scene(PINK));
    }
    for flash in timeline.episode().cueing().iter().flat_map(|cueing| cueing.flashes()) {
        for radius in [0.04, 0.08, 0.12, 0.16] {
            gizmos.sphere(vector(flash.at.into()), radius * size, in_scene(YELLOW));
        }
    }
    if let Some([held, goal]) = timeline.tether() {
        gizmos.line(vector(held.into()), vector(goal.into()), in_scene(NEUTRAL));
        gizmos.sphere(vector(goal.into()), 0.02 * size, in_scene(NEUTRAL));
    }
}
