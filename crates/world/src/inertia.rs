//! Mass properties, and how they move and add up.

use nalgebra::{Isometry3, Matrix3, Vector3};

/// Mass properties in a link's frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inertia {
    /// In kg.
    pub mass: f64,
    /// The centre of mass.
    pub centre: Vector3<f64>,
    /// The inertia tensor about the centre of mass, in kg·m².
    pub tensor: Matrix3<f64>,
}

impl Inertia {
    /// The least mass and moment that count as any, as in MuJoCo.
    pub(crate) const LEAST: f64 = 1e-15;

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
