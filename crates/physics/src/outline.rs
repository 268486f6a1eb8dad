//! The shape with which a solid collides.

use homeon_world::{Round, Shape, Solid};
use nalgebra::{Isometry3, Vector3};

pub(crate) enum Outline {
    Plain(Shape),
    /// With these radii.
    Ellipsoid(Vector3<f64>),
}

/// A solid's own shape and pose, or else those of the round thing that its mesh stands for.
pub(crate) fn outline(solid: &Solid) -> (Outline, Isometry3<f64>) {
    let round = if let Shape::Mesh(mesh) = &solid.shape { mesh.round() } else { None };
    let Some((round, pose)) = round else {
        return (Outline::Plain(solid.shape.clone()), solid.pose);
    };
    let outline = match round {
        Round::Ball { radius } => Outline::Plain(Shape::Sphere { radius }),
        Round::Wheel { radius, half_length } => {
            Outline::Plain(Shape::Cylinder { radius, half_length })
        }
        Round::Ellipsoid { radii } => Outline::Ellipsoid(radii),
        _ => return (Outline::Plain(solid.shape.clone()), solid.pose),
    };
    (outline, solid.pose * pose)
}
