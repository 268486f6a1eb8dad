//! The shapes that robots and obstacles are made of.

use nalgebra::{Isometry3, Vector3};

/// A convex shape, centred on its own frame. Lengths are in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "the fields are their dimensions")]
pub enum Shape {
    Sphere {
        radius: f64,
    },
    /// Around the z axis; `half_length` leaves out the round ends.
    Capsule {
        radius: f64,
        half_length: f64,
    },
    /// Around the z axis.
    Cylinder {
        radius: f64,
        half_length: f64,
    },
    Box {
        half_size: Vector3<f64>,
    },
}

/// A shape in its place.
#[derive(Clone, Debug, PartialEq)]
pub struct Solid {
    /// What it looks like.
    pub shape: Shape,
    /// Where it is in its owner's frame.
    pub pose: Isometry3<f64>,
    /// Whether it touches the surroundings. A robot never collides with itself.
    pub collides: bool,
    /// The coefficient of sliding friction against the surroundings.
    pub friction: f64,
    /// Red, green, blue and opacity from 0 to 1, if the file gives them.
    pub colour: Option<[f32; 4]>,
}

impl Solid {
    /// Half the sides of the smallest box around it that is parallel to its owner's axes.
    pub fn half_extents(&self) -> Vector3<f64> {
        let axes = self.pose.rotation.to_rotation_matrix().into_inner().abs();
        match self.shape {
            Shape::Sphere { radius } => Vector3::repeat(radius),
            Shape::Capsule { radius, half_length } => {
                (axes.column(2) * half_length).add_scalar(radius)
            }
            Shape::Cylinder { radius, half_length } => axes
                .column(2)
                .map(|along| along * half_length + radius * (1.0 - along * along).max(0.0).sqrt()),
            Shape::Box { half_size } => axes * half_size,
        }
    }
}
