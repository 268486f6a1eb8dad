//! A camera that orbits a point, and the sun that goes with it.

use std::f32::consts::FRAC_PI_2;

use bevy::camera::{RenderTarget, SubCameraView};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::CascadeShadowConfigBuilder;
use bevy::prelude::*;
use bevy_egui::PrimaryEguiContext;
use homeon_studio::Studio;

use crate::app::{FrameTime, Open};
use crate::colours::{SKY, in_scene};
use crate::panels::View;
use crate::stage::{link_transform, vector};

/// The time in which a following camera closes most of its lag, in simulated seconds.
const LAG: f32 = 0.25;
const FIELD_OF_VIEW: f32 = 0.62;

/// Where the camera looks from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Orbit {
    pub follows: bool,
    /// The point looked at, from `anchor`.
    offset: Vec3,
    /// Trails the robot while the camera follows.
    anchor: Vec3,
    yaw: f32,
    pitch: f32,
    distance: f32,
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

pub fn spawn(world: &mut World, target: RenderTarget) {
    world.spawn((
        Camera3d::default(),
        Camera { clear_color: in_scene(SKY).into(), ..default() },
        target,
        // The others need look-up tables, and would tint the sky away from the fog's colour.
        Tonemapping::None,
        DebandDither::Disabled,
        DistanceFog { color: in_scene(SKY), ..default() },
        PrimaryEguiContext,
    ));
    let sun = DirectionalLight { illuminance: 2300.0, shadow_maps_enabled: true, ..default() };
    world.spawn((sun, Transform::from_xyz(0.25, -0.55, 1.0).looking_at(Vec3::ZERO, Vec3::Z)));
    world.insert_resource(GlobalAmbientLight { brightness: 520.0, ..default() });
}

type Lens<'a> = (&'a mut Camera, &'a mut Transform, &'a mut Projection, &'a mut DistanceFog);

pub fn follow(
    open: Res<Open>,
    frame: Res<FrameTime>,
    mut view: ResMut<View>,
    camera: Single<Lens>,
    sun: Single<(&mut DirectionalLight, &mut bevy::light::CascadeShadowConfig)>,
) {
    view.keep_up_with(&open);
    let (free_area, orbit) = (view.free_area, &mut view.orbit);
    let root = link_transform(&open, open.scene().robot().trunk()).translation;
    // A camera that followed a dragged robot would carry the pointer along for ever.
    if orbit.follows && open.timeline.tether().is_none() && root.is_finite() {
        let speed = if open.player.is_playing { open.player.speed.clamp(1.0, 1e3) } else { 1.0 };
        let share = 1.0 - (-(frame.0 * speed) as f32 / LAG).exp();
        orbit.anchor =
            orbit.anchor.lerp(root, share).with_z(orbit.anchor.z.lerp(root.z, share * share));
    }

    let (mut camera, mut transform, mut projection, mut fog) = camera.into_inner();
    let size = camera.physical_viewport_size().unwrap_or(UVec2::ONE).as_vec2();
    // The panels cover part of the picture, so the view is centred on the rest and scaled to it.
    let shown = free_area.size().max(Vec2::splat(0.05)) * size;
    let widening = size.y / shown.y.min(shown.x / 1.2);
    let offset = (Vec2::splat(0.5) - free_area.center()) * size;
    camera.sub_camera_view =
        Some(SubCameraView { full_size: size.as_uvec2(), offset, size: size.as_uvec2() });
    *transform = orbit.transform();
    let distance = orbit.distance;
    if let Projection::Perspective(lens) = &mut *projection {
        lens.fov = 2.0 * ((FIELD_OF_VIEW / 2.0).tan() * widening).atan();
        (lens.near, lens.far) = (0.02 * distance, 20.0 * distance);
    }
    fog.falloff = FogFalloff::Linear { start: 1.3 * distance, end: 4.0 * distance };

    let (mut light, mut cascades) = sun.into_inner();
    light.shadow_depth_bias = 0.002 * distance;
    *cascades = CascadeShadowConfigBuilder {
        num_cascades: 1,
        minimum_distance: 0.02 * distance,
        maximum_distance: 2.2 * distance,
        ..default()
    }
    .build();
}
