//! Recognising a mesh as the facets of a ball or a wheel, so that it can roll as one.

use std::f64::consts::TAU;

use nalgebra::{Isometry3, Matrix3, UnitQuaternion, Vector3};

use super::hull::{directions, wrap};
use super::triangle::{Triangle, widen};

/// How near to its widest a round shape comes in every direction. Twelve facets reach 0.966, and a
/// ball of twelve each way reaches the square of that.
const WHEEL_ROUNDNESS: f64 = 0.96;
const BALL_ROUNDNESS: f64 = 0.925;
/// How far a hub or a tyre's wall may stand out beside the tread, in radii.
const MAX_BULGE: f64 = 0.35;

/// The smooth shape that a mesh stands for, centred on a frame of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are their dimensions")]
pub enum Round {
    Ball {
        radius: f64,
    },
    /// A cylinder around the z axis.
    Wheel {
        radius: f64,
        half_length: f64,
    },
    Ellipsoid {
        radii: Vector3<f64>,
    },
}

/// The round shape that the hull of these triangles is near to, if any, with its frame.
pub(super) fn recognise(triangles: &[Triangle]) -> Option<(Round, Isometry3<f64>)> {
    let hull: Vec<_> = wrap(triangles.as_flattened())?.iter().map(|face| face.map(widen)).collect();
    let normal = |[a, b, c]: &[Vector3<f64>; 3]| (b - a).cross(&(c - a));
    let area: f64 = hull.iter().map(|face| normal(face).norm()).sum();
    let weighted = hull.iter().map(|face| face.iter().sum::<Vector3<f64>>() * normal(face).norm());
    let centre = weighted.sum::<Vector3<f64>>() / (3.0 * area);
    let points: Vec<_> = hull.as_flattened().iter().map(|point| point - centre).collect();

    let radius = points.iter().map(|point| point.norm()).fold(0.0, f64::max);
    if directions().all(|direction| reach(&points, &direction) > BALL_ROUNDNESS * radius) {
        return Some((Round::Ball { radius }, centre.into()));
    }
    // Either of these tensors has a wheel's axis as one of its own, whatever the tessellation. For
    // each there is a width at which all its axes are alike, but not the same width for both.
    let facing = hull
        .iter()
        .map(normal)
        .filter_map(|normal| Some(normal * normal.try_normalize(0.0)?.transpose()));
    let spread = hull.iter().map(|face| {
        let corners = face.map(|corner| corner - centre);
        let all = corners.into_iter().chain([corners.iter().sum()]);
        all.map(|point| point * point.transpose()).sum::<Matrix3<f64>>() * normal(face).norm()
    });
    let tensors: [Matrix3<f64>; 2] = [spread.sum(), facing.sum()];
    let axes =
        tensors.map(|tensor| tensor.try_symmetric_eigen(f64::EPSILON, 100)).into_iter().flatten();
    let axes = axes
        .flat_map(|principal| [0, 1, 2].map(|at| principal.eigenvectors.column(at).into_owned()));
    let (_, round, pose) =
        axes.filter_map(|axis| wheel(&points, axis)).max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some((round, Isometry3::from(centre) * pose))
}

/// How round the `points` are about this `axis` through the origin, and their wheel, if they make one.
fn wheel(points: &[Vector3<f64>], axis: Vector3<f64>) -> Option<(f64, Round, Isometry3<f64>)> {
    let turn = UnitQuaternion::rotation_between(&Vector3::z(), &axis).unwrap_or_default();
    let points: Vec<_> = points.iter().map(|point| turn.inverse() * point).collect();
    let radius = points.iter().map(|point| point.xy().norm()).fold(0.0, f64::max);
    let around = (0..72).map(|step| libm::sincos(TAU * f64::from(step) / 72.0));
    let narrowest =
        around.map(|(y, x)| reach(&points, &Vector3::new(x, y, 0.0))).fold(radius, f64::min);

    let tread: Vec<_> =
        points.iter().copied().filter(|point| point.xy().norm() > 0.98 * radius).collect();
    let sides = [-Vector3::z(), Vector3::z()];
    let [below, above] = sides.map(|side| reach(&tread, &side));
    let is_plain =
        sides.iter().all(|side| reach(&points, side) - reach(&tread, side) < MAX_BULGE * radius);
    let round = Round::Wheel { radius, half_length: below.midpoint(above).max(0.01 * radius) };
    let pose = turn * Isometry3::translation(0.0, 0.0, (above - below) / 2.0);
    (narrowest > WHEEL_ROUNDNESS * radius && is_plain).then_some((narrowest / radius, round, pose))
}

fn reach(points: &[Vector3<f64>], direction: &Vector3<f64>) -> f64 {
    points.iter().map(|point| point.dot(direction)).fold(f64::MIN, f64::max)
}
