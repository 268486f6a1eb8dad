//! What a mesh is made of.

use nalgebra::Vector3;

/// Three corners, anticlockwise as seen from outside.
pub(crate) type Triangle = [[f32; 3]; 3];

pub(super) fn widen(corner: [f32; 3]) -> Vector3<f64> {
    Vector3::from(corner).cast()
}
