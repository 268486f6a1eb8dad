//! The points at which a shape can touch the ground.

use homeon_math::{Pose, Real, Vec3};
use homeon_world::{Shape, Solid};
use nalgebra::{Point3, Rotation3, Vector3};

use super::constant::{Constant, constant};

/// With how many corners a mesh can touch the ground.
const MESH_PROBES: usize = 16;

/// A part of a shape that can be its lowest: a ball, a corner, or the rim of a disc.
#[derive(Debug)]
pub(super) struct Probe {
    centre: Constant,
    pub radius: f32,
    /// The axis of a disc.
    disc: Option<Constant>,
    pub friction: f32,
}

impl Probe {
    /// The probes that between them hold a solid off a plane.
    pub fn covering(solid: &Solid, from_link: &Rotation3<f64>) -> Vec<Self> {
        let probe = |[x, y, z]: [f64; 3], radius: f64| Self {
            centre: constant(from_link * (solid.pose * Point3::new(x, y, z)).coords),
            radius: radius as f32,
            disc: None,
            friction: solid.friction as f32,
        };
        let both = |value: f64| [-value, value].into_iter();
        match solid.shape {
            Shape::Sphere { radius } => vec![probe([0.0; 3], radius)],
            Shape::Capsule { radius, half_length } => {
                both(half_length).map(|z| probe([0.0, 0.0, z], radius)).collect()
            }
            Shape::Box { half_size: size } => (both(size.x))
                .flat_map(|x| both(size.y).flat_map(move |y| both(size.z).map(move |z| [x, y, z])))
                .map(|corner| probe(corner, 0.0))
                .collect(),
            Shape::Cylinder { radius, half_length } => {
                let disc = Some(constant(from_link * (solid.pose * Vector3::z())));
                // The rim rolls. The corners, just inside it, let the cylinder stand on its end.
                let inner = 0.65 * radius;
                let corners =
                    move |z| both(inner).flat_map(move |x| both(inner).map(move |y| [x, y, z]));
                let rims = both(half_length).map(|z| Self { disc, ..probe([0.0, 0.0, z], radius) });
                rims.chain(both(half_length).flat_map(corners).map(|corner| probe(corner, 0.0)))
                    .collect()
            }
            Shape::Mesh(ref mesh) => {
                let corners = mesh.corners().iter().take(MESH_PROBES);
                corners.map(|&corner| probe(corner.into(), 0.0)).collect()
            }
        }
    }

    /// How far it reaches from its link's origin.
    pub fn reach(&self) -> f32 {
        Vector3::from(self.centre).norm() + self.radius
    }

    /// Its centre, from the root's origin.
    #[inline(always)]
    pub fn centre<R: Real>(&self, pose: &Pose<R>) -> Vec3<R> {
        pose.apply(Vec3::splat(self.centre))
    }

    /// From its centre to its lowest point along `normal`.
    #[inline(always)]
    pub fn lowest<R: Real>(&self, pose: &Pose<R>, normal: Vec3<R>) -> Vec3<R> {
        let mut up = normal;
        if let Some(axis) = self.disc {
            let axis = pose.rotation.apply(Vec3::splat(axis));
            up = axis.mul_add(-axis.dot(normal), normal);
            up = up * (R::one() / up.length().max(R::splat(1e-3)));
        }
        up * R::splat(-self.radius)
    }
}
