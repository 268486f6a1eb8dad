//! The robot and its arena in 3D. Like the physics, the scene has z up.

mod ground;
mod mirror;
mod overlays;
mod solids;

use bevy::prelude::*;
use homeon_math::Pose;
use homeon_physics::Engine;
use homeon_studio::Studio;
use nalgebra::Vector3;

use self::ground::Tile;
pub use self::mirror::{Hover, mirror};
pub use self::overlays::draw_overlays;
use crate::app::Open;
use crate::panels::View;

/// Marks what is built afresh for each try.
#[derive(Component)]
struct Prop;

/// The entity that carries a link's shapes.
#[derive(Component)]
pub struct LinkFrame(usize);

/// Builds props.
#[derive(bevy::ecs::system::SystemParam)]
pub struct Workshop<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    materials: ResMut<'w, Assets<StandardMaterial>>,
    images: ResMut<'w, Assets<Image>>,
    props: Query<'w, 's, Entity, With<Prop>>,
}

pub fn plugin(app: &mut App) {
    app.add_plugins((mirror::plugin, overlays::plugin));
}

pub fn vector(vector: Vector3<f64>) -> Vec3 {
    Vec3::from_array(vector.cast().into())
}

fn point(point: homeon_math::Vec3<f32>) -> Vec3 {
    Vec3::new(point.x, point.y, point.z)
}

/// Where a link is drawn: between the last two steps, so that slow motion is smooth.
pub fn link_transform(studio: &Studio, link: usize) -> Transform {
    let transform = |Pose { position, rotation }: Pose<f32>| {
        let axes = Mat3::from_cols(point(rotation.x), point(rotation.y), point(rotation.z));
        Transform::from_translation(point(position)).with_rotation(Quat::from_mat3(&axes))
    };
    let earlier = transform(studio.timeline.earlier_poses()[link]);
    let now = transform(studio.timeline.episode().engine().link_pose(link));
    if !now.is_finite() {
        return earlier;
    }
    let blend = studio.player.blend();
    Transform::from_translation(earlier.translation.lerp(now.translation, blend))
        .with_rotation(earlier.rotation.slerp(now.rotation, blend))
}

/// Builds the robot and the arena when a new try has begun.
pub fn rebuild(open: Res<Open>, mut built: Local<Option<u64>>, mut workshop: Workshop) {
    if built.replace(open.restarts()) == Some(open.restarts()) {
        return;
    }
    for prop in &workshop.props {
        workshop.commands.entity(prop).despawn();
    }
    let world = open.timeline.world();
    ground::build(world, &mut workshop);
    solids::build_arena(world, &mut workshop);
    solids::build_robot(open.scene(), &mut workshop);
}

/// Moves the links, and keeps the ground under the camera.
pub fn pose(
    open: Res<Open>,
    view: Res<View>,
    mut links: Query<(&LinkFrame, &mut Transform)>,
    mut tiles: Query<(&Tile, &mut Transform), Without<LinkFrame>>,
) {
    for (link, mut transform) in &mut links {
        *transform = link_transform(&open, link.0);
    }
    for (tile, mut transform) in &mut tiles {
        transform.translation = tile.position_near(view.orbit.focus());
    }
}
