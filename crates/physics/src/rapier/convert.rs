//! Between our types and Rapier's.

use homeon_math::Vec3;
use homeon_world::Inertia;
use nalgebra::{Isometry3, Rotation3, UnitQuaternion, Vector3};
use rapier3d::dynamics::MassProperties;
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

pub(super) fn mass_properties(inertia: &Inertia) -> MassProperties {
    let principal = inertia.tensor.symmetric_eigen();
    let mut axes = principal.eigenvectors;
    axes.set_column(2, &axes.column(0).cross(&axes.column(1)));
    MassProperties::with_principal_inertia_frame(
        vector(&inertia.centre),
        inertia.mass as f32,
        vector(&principal.eigenvalues),
        rotation(&UnitQuaternion::from(Rotation3::from_matrix_unchecked(axes))),
    )
}
