//! The shapes that robots and obstacles are made of.

use std::f64::consts::PI;
use std::sync::Arc;

use nalgebra::{Isometry3, Matrix3, Vector3};

use crate::{Inertia, Mesh};

/// A convex shape, centred on its own frame unless it is a mesh. Lengths are in metres.
#[derive(Clone, Debug, PartialEq)]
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
    /// It is drawn as it is, and collides as its convex hull, or as what is [round](Mesh::round).
    Mesh(Arc<Mesh>),
}

impl Shape {
    /// In m³.
    pub(crate) fn volume(&self) -> f64 {
        let ball = |radius: f64| 4.0 / 3.0 * PI * radius * radius * radius;
        let rod = |radius: f64, half_length: f64| 2.0 * PI * radius * radius * half_length;
        match *self {
            Self::Sphere { radius } => ball(radius),
            Self::Capsule { radius, half_length } => ball(radius) + rod(radius, half_length),
            Self::Cylinder { radius, half_length } => rod(radius, half_length),
            Self::Box { half_size } => 8.0 * half_size.product(),
            Self::Mesh(ref mesh) => mesh.filled.mass,
        }
    }

    /// `mass` spread evenly through it.
    pub(crate) fn inertia(&self, mass: f64) -> Inertia {
        if let Self::Mesh(mesh) = self {
            let density = mass / mesh.filled.mass.max(f64::MIN_POSITIVE.sqrt());
            return Inertia {
                mass,
                centre: mesh.filled.centre,
                tensor: mesh.filled.tensor * density,
            };
        }
        let tensor = Matrix3::from_diagonal(&(self.unit_moments() * mass));
        Inertia { mass, centre: Vector3::zeros(), tensor }
    }

    /// The principal moments of 1 kg spread evenly through the shape.
    fn unit_moments(&self) -> Vector3<f64> {
        match *self {
            Self::Sphere { radius } => Vector3::repeat(0.4 * radius * radius),
            Self::Cylinder { radius, half_length } => {
                let across = radius * radius / 4.0 + half_length * half_length / 3.0;
                Vector3::new(across, across, radius * radius / 2.0)
            }
            Self::Capsule { radius, half_length } => {
                let rod = Self::Cylinder { radius, half_length };
                let share = rod.volume() / self.volume();
                // Each end is half a ball, whose centre of mass is 3r/8 beyond the rod.
                let shift = half_length * (half_length + 0.75 * radius);
                let ends = Self::Sphere { radius }.unit_moments() + Vector3::new(shift, shift, 0.0);
                rod.unit_moments() * share + ends * (1.0 - share)
            }
            Self::Box { half_size } => {
                let squares = half_size.component_mul(&half_size);
                (Vector3::repeat(squares.sum()) - squares) / 3.0
            }
            Self::Mesh(_) => unreachable!("a mesh has its own tensor"),
        }
    }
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
    /// The colour of a shape that is not drawn.
    pub(crate) const HIDDEN: Option<[f32; 4]> = Some([0.0; 4]);

    /// Whether it is drawn. One that stands in for a finer shape in collisions is not.
    pub fn is_visible(&self) -> bool {
        self.colour.is_none_or(|[.., opacity]| opacity > 0.0)
    }

    /// Its farthest point along a unit `direction`, in its owner's frame. If a whole edge or face is
    /// that far, it is the middle of that.
    pub fn farthest(&self, direction: &Vector3<f64>) -> Vector3<f64> {
        const LEVEL: f64 = 1e-3;
        let along = self.pose.rotation.inverse() * direction;
        let side = along.map(|part| if part.abs() < LEVEL { 0.0 } else { part.signum() });
        let point = match self.shape {
            Shape::Sphere { radius } => along * radius,
            Shape::Capsule { radius, half_length } => {
                along * radius + Vector3::z() * side.z * half_length
            }
            Shape::Cylinder { radius, half_length } => {
                (along.xy().try_normalize(LEVEL).unwrap_or_default() * radius)
                    .push(side.z * half_length)
            }
            Shape::Box { half_size } => half_size.component_mul(&side),
            Shape::Mesh(ref mesh) => mesh.farthest(&along),
        };
        self.pose.transform_point(&point.into()).coords
    }

    /// The lowest and highest corner of the smallest box around it along its owner's axes.
    pub fn bounds(&self) -> [Vector3<f64>; 2] {
        if let Shape::Mesh(_) = self.shape {
            let end = |sign, axis| self.farthest(&Vector3::ith(axis, sign))[axis];
            return [-1.0, 1.0].map(|sign| Vector3::from_fn(|axis, _| end(sign, axis)));
        }
        let (centre, half) = (self.pose.translation.vector, self.half_extents());
        [centre - half, centre + half]
    }

    /// How far it reaches from its own frame's origin along its owner's axes, either way.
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
            Shape::Mesh(_) => {
                let [low, high] = self.bounds().map(|end| end - self.pose.translation.vector);
                low.abs().sup(&high.abs())
            }
        }
    }
}
