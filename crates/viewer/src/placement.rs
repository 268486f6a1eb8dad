//! The physics' points and poses as Bevy's.

use bevy::prelude::*;
use homeon_math::Pose;
use homeon_physics::Engine;
use homeon_studio::Studio;
use nalgebra::Vector3;

pub fn vector(vector: Vector3<f64>) -> Vec3 {
    Vec3::from_array(vector.cast().into())
}

pub fn point(point: homeon_math::Vec3<f32>) -> Vec3 {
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
