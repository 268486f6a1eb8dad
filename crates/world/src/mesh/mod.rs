//! Shapes of triangles.

mod dae;
mod fault;
mod hull;
mod locate;
mod mass;
mod read;
mod round;
mod triangle;

use std::f64::consts::PI;
use std::fmt;
use std::sync::OnceLock;

use nalgebra::{Isometry3, Matrix3, Vector3};

pub(crate) use self::fault::Fault;
pub(crate) use self::hull::wrap;
pub(crate) use self::locate::{first_file, in_package};
pub(crate) use self::mass::Filling;
pub(crate) use self::read::read;
pub use self::round::Round;
pub(crate) use self::triangle::Triangle;
use self::triangle::widen;
use crate::Inertia;

/// A coordinate beyond this many metres is taken for damage.
const MAX_COORDINATE: f32 = 1e6;

/// A surface of triangles, in metres.
pub struct Mesh {
    triangles: Vec<Triangle>,
    /// Its mass properties at a density of 1 kg/m³.
    pub(crate) filled: Inertia,
    /// Found when first needed, as most meshes are only drawn.
    corners: OnceLock<Vec<Vector3<f64>>>,
    round: OnceLock<Option<(Round, Isometry3<f64>)>>,
}

/// How a file's triangles become a mesh.
#[derive(Clone, Debug)]
pub(crate) struct Placement {
    /// Applied before the scale.
    pub pose: Isometry3<f64>,
    pub scale: Vector3<f64>,
    pub filling: Filling,
}

impl Placement {
    pub fn scaled(scale: Vector3<f64>) -> Self {
        Self { pose: Isometry3::identity(), scale, filling: Filling::Unsigned }
    }
}

impl Mesh {
    pub(crate) fn new(mut triangles: Vec<Triangle>, placement: &Placement) -> Result<Self, Fault> {
        for triangle in &mut triangles {
            for corner in triangle.iter_mut() {
                let moved = placement.pose.transform_point(&widen(*corner).into());
                *corner = moved.coords.component_mul(&placement.scale).cast().into();
            }
            if placement.scale.product() < 0.0 {
                triangle.swap(1, 2);
            }
        }
        if triangles.is_empty() {
            return Err(Fault::Damaged("has no triangles".into()));
        }
        if !triangles.as_flattened().as_flattened().iter().all(|part| part.abs() < MAX_COORDINATE) {
            return Err(Fault::Damaged("has a coordinate that is huge or no number".into()));
        }
        let filled = placement.filling.of(&triangles);
        Ok(Self { triangles, filled, corners: OnceLock::new(), round: OnceLock::new() })
    }

    /// An ellipsoid with these radii, and with a smooth one's mass properties.
    pub(crate) fn ellipsoid(radii: Vector3<f64>) -> Self {
        const RINGS: i32 = 12;
        let point = |ring: i32, step: i32| {
            let [(across, z), (y, x)] =
                [ring, step].map(|count| libm::sincos(PI * f64::from(count) / f64::from(RINGS)));
            Vector3::new(x * across, y * across, z).component_mul(&radii).cast().into()
        };
        let patches = (0..RINGS).flat_map(|ring| (0..2 * RINGS).map(move |step| (ring, step)));
        let triangles = patches.flat_map(|(ring, step)| {
            let (first, opposite) = (point(ring, step), point(ring + 1, step + 1));
            [[first, point(ring + 1, step), opposite], [first, opposite, point(ring, step + 1)]]
        });
        let (mass, squares) = (4.0 / 3.0 * PI * radii.product(), radii.component_mul(&radii));
        let moments = (Vector3::repeat(squares.sum()) - squares) * mass / 5.0;
        Self {
            triangles: triangles.collect(),
            filled: Inertia {
                mass,
                centre: Vector3::zeros(),
                tensor: Matrix3::from_diagonal(&moments),
            },
            corners: OnceLock::new(),
            round: Some((Round::Ellipsoid { radii }, Isometry3::identity())).into(),
        }
    }

    /// Each triangle's corners, anticlockwise as seen from outside.
    pub fn triangles(&self) -> &[[[f32; 3]; 3]] {
        &self.triangles
    }

    /// Up to 64 corners of its convex hull, not all in one plane. Each is the one that adds most to
    /// those before it, so the first few are a coarser hull.
    pub fn corners(&self) -> &[Vector3<f64>] {
        self.corners.get_or_init(|| hull::corners(&self.triangles))
    }

    /// The ball, wheel or ellipsoid that it stands for, if any, with that shape's frame. It collides
    /// as that shape, and so rolls smoothly.
    pub fn round(&self) -> Option<(Round, Isometry3<f64>)> {
        // A hull of fewer corners is no wheel, and the search would be wasted.
        *self.round.get_or_init(|| {
            (self.corners().len() >= 12).then(|| round::recognise(&self.triangles))?
        })
    }

    pub(crate) fn farthest(&self, direction: &Vector3<f64>) -> Vector3<f64> {
        let corners = self.corners().iter();
        *corners
            .max_by(|a, b| a.dot(direction).total_cmp(&b.dot(direction)))
            .expect("it has corners")
    }
}

impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        self.triangles == other.triangles
    }
}

impl fmt::Debug for Mesh {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Mesh({} triangles, {:?})", self.triangles.len(), self.filled)
    }
}
