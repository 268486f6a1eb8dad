//! Poses and vectors from attributes.

use nalgebra::{Isometry3, Quaternion, UnitQuaternion, Vector3};

use crate::xml::Element;

/// The pose that an element's <origin> gives it.
pub(super) fn origin(element: &Element) -> Isometry3<f64> {
    let Some(origin) = element.child("origin") else { return Isometry3::identity() };
    let rotation = match (&origin.numbers("quat_xyzw")[..], vector(origin, "rpy")) {
        (&[x, y, z, w], _) => UnitQuaternion::new_normalize(Quaternion::new(w, x, y, z)),
        (_, Some(turns)) => UnitQuaternion::from_euler_angles(turns.x, turns.y, turns.z),
        _ => UnitQuaternion::identity(),
    };
    Isometry3::from_parts(vector(origin, "xyz").unwrap_or_default().into(), rotation)
}

pub(super) fn vector(element: &Element, name: &str) -> Option<Vector3<f64>> {
    <[f64; 3]>::try_from(element.numbers(name)).ok().map(Vector3::from)
}
