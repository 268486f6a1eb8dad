//! The mass properties of what a mesh encloses, as a sum over tetrahedra.

use nalgebra::{Matrix3, Vector3};

use super::hull::wrap;
use super::triangle::{Triangle, widen};
use crate::Inertia;

/// MuJoCo's ways to fill a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Filling {
    /// Every tetrahedron counts as positive, which copes with holes but overfills hollows.
    Unsigned,
    /// Exact for a closed surface.
    Signed,
    /// The convex hull is filled.
    Convex,
}

impl Filling {
    /// At a density of 1 kg/m³.
    pub(super) fn of(self, triangles: &[Triangle]) -> Inertia {
        if let Some(hull) = (self == Self::Convex).then(|| wrap(triangles.as_flattened())).flatten()
        {
            return Self::Unsigned.of(&hull);
        }
        // Each triangle makes a tetrahedron with an apex: its corners from there, and its volume.
        let cones = |apex: Vector3<f64>| {
            triangles.iter().map(move |triangle| {
                let [a, b, c] = triangle.map(|corner| widen(corner) - apex);
                let volume = a.dot(&b.cross(&c)) / 6.0;
                ([a, b, c], if self == Self::Signed { volume } else { volume.abs() })
            })
        };
        let faces = cones(Vector3::zeros())
            .map(|([a, b, c], _)| ((a + b + c) / 3.0, (b - a).cross(&(c - a)).norm()));
        let middle = weighted_mean(faces);
        let centre = middle
            + weighted_mean(cones(middle).map(|([a, b, c], volume)| ((a + b + c) / 4.0, volume)));

        let (mut mass, mut spread) = (0.0, Matrix3::zeros());
        for ([a, b, c], volume) in cones(centre) {
            let squares = [a, b, c, a + b + c].map(|corner| corner * corner.transpose());
            mass += volume;
            spread += squares.iter().sum::<Matrix3<f64>>() * (volume / 20.0);
        }
        // A surface that is inside out has the same volume.
        let tensor = (Matrix3::identity() * spread.trace() - spread) * mass.signum();
        Inertia { mass: mass.abs(), centre, tensor }
    }
}

fn weighted_mean(points: impl Iterator<Item = (Vector3<f64>, f64)>) -> Vector3<f64> {
    let (sum, total) = points.fold((Vector3::zeros(), 0.0), |(sum, total), (point, weight)| {
        (sum + point * weight, total + weight)
    });
    if total == 0.0 { Vector3::zeros() } else { sum / total }
}
