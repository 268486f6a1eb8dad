//! A camera that orbits a point, and the sun that goes with it.

use bevy::camera::{RenderTarget, SubCameraView};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::CascadeShadowConfigBuilder;
use bevy::prelude::*;
use bevy_egui::PrimaryEguiContext;

use crate::colours::{SKY, in_scene};
use crate::orbit::FIELD_OF_VIEW;
use crate::placement::link_transform;
use crate::resources::{FrameTime, Open};
use crate::view::View;

/// The time in which a following camera closes most of its lag, in simulated seconds.
const LAG: f32 = 0.25;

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
