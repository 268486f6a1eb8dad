//! Between our types and Rapier's.

use homeon_math::Vec3;
use nalgebra::{Isometry3, UnitQuaternion, Vector3};
use rapier3d::math::{Pose, Rotation, Vector};

pub(super) fn vector(vector: &Vector3<f64>) -> Vector {
    Vector::from_array(vector.cast().into())
}

pub(super) fn rotation(rotation: &UnitQuaternion<f64>) -> Rotation {
    Rotation::from_array(rotation.coords.cast().into())
}

pub(super) fn pose(pose: &Isometry3<f64>) -> Pose {
    Pose::from_parts(vector(&pose.translation.vector), rotation(&pose.rotation))
}

pub(super) fn our_vector(vector: Vector) -> Vec3<f32> {
    Vec3::splat(vector.to_array())
}

pub(super) fn our_pose(pose: &Pose) -> homeon_math::Pose<f32> {
    let rotation =
        homeon_math::Rotation::from_quaternion(our_vector(pose.rotation.xyz()), pose.rotation.w);
    homeon_math::Pose { position: our_vector(pose.translation), rotation }
}
