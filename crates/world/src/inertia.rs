//! Mass properties of shapes and of assemblies.

use std::f64::consts::PI;

use nalgebra::{Isometry3, Matrix3, Vector3};

use crate::{Inertia, Shape};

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

impl Inertia {
    /// The least mass and moment that count as any, as in MuJoCo.
    pub(crate) const LEAST: f64 = 1e-15;

    /// `mass` spread evenly through `shape`.
    pub(crate) fn of(shape: &Shape, mass: f64) -> Self {
        if let Shape::Mesh(mesh) = shape {
            let density = mass / mesh.filled.mass.max(f64::MIN_POSITIVE.sqrt());
            return Self { mass, centre: mesh.filled.centre, tensor: mesh.filled.tensor * density };
        }
        let tensor = Matrix3::from_diagonal(&(shape.unit_moments() * mass));
        Self { mass, centre: Vector3::zeros(), tensor }
    }

    /// The same with other principal moments, about the same axes.
    pub fn with_moments(&self, change: impl Fn(Vector3<f64>) -> Vector3<f64>) -> Self {
        let mut principal = self.tensor.symmetric_eigen();
        principal.eigenvalues = change(principal.eigenvalues);
        Self { tensor: principal.recompose(), ..*self }
    }

    /// The same matter after moving it by `pose`.
    pub(crate) fn moved(&self, pose: &Isometry3<f64>) -> Self {
        let rotation = pose.rotation.to_rotation_matrix().into_inner();
        Self {
            mass: self.mass,
            centre: rotation * self.centre + pose.translation.vector,
            tensor: rotation * self.tensor * rotation.transpose(),
        }
    }

    /// Both as one rigid part, by the parallel axis theorem.
    pub(crate) fn joined(&self, other: &Self) -> Self {
        let mass = self.mass + other.mass;
        if self.mass == 0.0 {
            return *other;
        }
        let apart = other.centre - self.centre;
        let spread = Matrix3::identity() * apart.norm_squared() - apart * apart.transpose();
        Self {
            mass,
            centre: self.centre + apart * (other.mass / mass),
            tensor: self.tensor + other.tensor + spread * (self.mass * other.mass / mass),
        }
    }
}
