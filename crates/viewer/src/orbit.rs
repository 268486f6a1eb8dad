//! Where the camera stands, and how the user moves it.

use std::f32::consts::FRAC_PI_2;

use bevy::prelude::*;
use homeon_studio::Studio;

use crate::placement::{link_transform, vector};

pub const FIELD_OF_VIEW: f32 = 0.62;

/// Where the camera looks from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Orbit {
    pub follows: bool,
    /// The point looked at, from `anchor`.
    offset: Vec3,
    /// Trails the robot while the camera follows.
    pub anchor: Vec3,
    yaw: f32,
    pitch: f32,
    pub distance: f32,
    /// The robot's size, which bounds the zoom.
    scale: f32,
}

impl Orbit {
    /// A view that suits the scene: beside the robot, or with `overview`, over its whole arena.
    pub fn of(studio: &Studio, overview: bool) -> Self {
        let world = studio.timeline.world();
        let (robot, scale) = (&world.robot, world.robot.size() as f32);
        let anchor = link_transform(studio, robot.trunk()).translation;
        let beside = Self {
            follows: !overview,
            offset: Vec3::NEG_Z * (anchor.z / 2.0).min(scale / 4.0),
            anchor,
            yaw: -0.95,
            pitch: 0.36,
            distance: 2.6 * scale,
            scale,
        };
        match world.arena.bounds() {
            Some([low, high]) if overview => {
                let (centre, extent) =
                    (vector(((low + high) / 2.0).push(0.0)), (high - low).max() as f32);
                Self {
                    offset: centre - anchor,
                    yaw: -FRAC_PI_2,
                    pitch: 1.0,
                    distance: 1.75 * extent,
                    ..beside
                }
            }
            Some(_) if robot.roams() => {
                Self { yaw: -2.2, pitch: 0.75, distance: 16.0 * scale, ..beside }
            }
            _ if robot.roams() => beside,
            _ => {
                let parts = robot
                    .links
                    .iter()
                    .flat_map(|link| link.solids.iter().map(move |solid| (link, solid)));
                let (low, high) =
                    parts.fold((Vec3::MAX, Vec3::MIN), |(low, high), (link, solid)| {
                        let (centre, half) = (
                            vector(link.origin + solid.pose.translation.vector),
                            vector(solid.half_extents()),
                        );
                        (low.min(centre - half), high.max(centre + half))
                    });
                let (low, high) =
                    if low.x <= high.x { (low, high) } else { (Vec3::ZERO, Vec3::ONE) };
                let distance = 2.3 * (high - low).max_element();
                Self {
                    offset: (low + high) / 2.0 - anchor,
                    yaw: -0.85,
                    pitch: 0.2,
                    distance,
                    ..beside
                }
            }
        }
    }

    pub fn turn(&mut self, by: Vec2) {
        self.yaw -= by.x;
        self.pitch = (self.pitch + by.y).clamp(0.02, FRAC_PI_2 - 0.01);
    }

    /// Slides the view by shares of its height.
    pub fn pan(&mut self, by: Vec2) {
        let transform = self.transform();
        self.offset +=
            (transform.up() * by.y - transform.right() * by.x) * self.distance * FIELD_OF_VIEW;
    }

    pub fn zoom(&mut self, factor: f32) {
        self.distance = (self.distance / factor).clamp(0.3 * self.scale, 500.0 * self.scale);
    }

    /// The point looked at.
    pub fn focus(&self) -> Vec3 {
        self.anchor + self.offset
    }

    pub fn transform(&self) -> Transform {
        let away = Vec2::from_angle(self.yaw).extend(self.pitch.tan()).normalize();
        Transform::from_translation(self.focus() + away * self.distance)
            .looking_at(self.focus(), Vec3::Z)
    }
}
