//! Vectors that are the same in every lane.

use nalgebra::Vector3;

/// Three coordinates, to be copied into all lanes.
pub(super) type Constant = [f32; 3];

pub(super) fn constant(vector: Vector3<f64>) -> Constant {
    vector.cast().into()
}
