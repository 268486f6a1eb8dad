//! Convex hulls, and the few corners that stand for one in collisions.

use std::f64::consts::PI;

use nalgebra::Vector3;
use parry3d::math::Vector;
use parry3d::shape::ConvexPolyhedron;
use parry3d::transformation::try_convex_hull;

use super::triangle::{Triangle, widen};
use crate::limits::MIN_SIZE;

const MAX_CORNERS: usize = 64;
/// In how many directions the hull is measured.
const DIRECTIONS: u32 = 256;
/// A corner that stands out from the others by less than this share of the hull's size is left out.
const TOLERANCE: f64 = 0.002;

/// The triangles of the convex hull of some points, unless they are too few.
pub(crate) fn wrap(points: &[[f32; 3]]) -> Option<Vec<Triangle>> {
    let points: Vec<_> = points.iter().copied().map(Vector::from_array).collect();
    let (corners, faces) = try_convex_hull(&points).ok()?;
    Some(faces.iter().map(|face| face.map(|index| corners[index as usize].to_array())).collect())
}

/// The axes, and a spiral that covers the sphere evenly.
pub(super) fn directions() -> impl Iterator<Item = Vector3<f64>> {
    let axes = (0..3).flat_map(|axis| [-1.0, 1.0].map(|sign| Vector3::ith(axis, sign)));
    let spiral = (0..DIRECTIONS).map(|index| {
        let z = f64::from(2 * index + 1) / f64::from(DIRECTIONS) - 1.0;
        let (y, x) = libm::sincos(f64::from(index) * PI * (3.0 - 5.0_f64.sqrt()));
        let across = (1.0 - z * z).sqrt();
        Vector3::new(x * across, y * across, z)
    });
    axes.chain(spiral)
}

/// Picks, time and again, the vertex that lies farthest outside the hull of those picked so far.
pub(super) fn corners(triangles: &[Triangle]) -> Vec<Vector3<f64>> {
    let mut vertices = triangles.as_flattened().to_vec();
    vertices.sort_unstable_by_key(|vertex| vertex.map(f32::to_bits));
    vertices.dedup();
    let extreme = |direction: Vector3<f64>| {
        let [x, y, z]: [f32; 3] = direction.cast().into();
        let reaches =
            vertices.iter().map(|vertex| (vertex[0] * x + vertex[1] * y + vertex[2] * z, vertex));
        let (_, vertex) = reaches.max_by(|a, b| a.0.total_cmp(&b.0)).expect("a mesh has triangles");
        (direction, widen(*vertex))
    };
    let extremes: Vec<_> = directions().map(extreme).collect();
    let [low, high] =
        [0, 1].map(|end| Vector3::from_fn(|axis, _| extremes[2 * axis + end].1[axis]));
    let size = (high - low).max().max(MIN_SIZE);

    let (mut corners, mut gaps) = (Vec::new(), vec![f64::INFINITY; extremes.len()]);
    while corners.len() < MAX_CORNERS {
        let widest = (0..gaps.len()).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b])).unwrap_or(0);
        if gaps[widest] < TOLERANCE * size {
            break;
        }
        let corner = extremes[widest].1;
        for (gap, (direction, extreme)) in gaps.iter_mut().zip(&extremes) {
            *gap = gap.min((extreme - corner).dot(direction));
        }
        corners.push(corner);
    }
    if is_solid(&corners, size) {
        return corners;
    }
    // Rapier needs a volume, so what is flat collides as the box around it.
    let half = ((high - low) / 2.0).map(|half| half.max(TOLERANCE * size));
    let side = |index: usize| Vector3::from_fn(|axis, _| [-1.0, 1.0][index >> axis & 1]);
    (0..8).map(|index| (low + high) / 2.0 + half.component_mul(&side(index))).collect()
}

fn is_solid(corners: &[Vector3<f64>], size: f64) -> bool {
    let mean = corners.iter().sum::<Vector3<f64>>() / corners.len() as f64;
    let spread: nalgebra::Matrix3<f64> =
        corners.iter().map(|corner| (corner - mean) * (corner - mean).transpose()).sum();
    let points: Vec<_> =
        corners.iter().map(|corner| Vector::from_array(corner.cast().into())).collect();
    spread.symmetric_eigenvalues().min() > (0.1 * TOLERANCE * size).powi(2)
        && ConvexPolyhedron::from_convex_hull(&points).is_some()
}
