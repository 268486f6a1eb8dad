//! Finding the inertias that no link of that mass and size can have.

use homeon_world::Robot;
use nalgebra::Vector3;

/// Bounds on a link's radius of gyration, as shares of its extent. A real one is below 1, but
/// collision shapes often leave parts of a link out.
const PLAUSIBLE: [f64; 2] = [0.01, 3.0];
/// The bounds for the other links of a file that has placeholders.
const STRICT: [f64; 2] = [0.05, 1.0];
/// So many links beyond the strict bounds, as a share of all, are no accident.
const MOST: f64 = 0.5;

/// Links, by their indices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Placeholders {
    pub large: Vec<usize>,
    pub small: Vec<usize>,
}

impl Placeholders {
    pub fn of(robot: &Robot) -> Self {
        let moving = usize::from(!robot.floating)..robot.links.len();
        let spreads: Vec<_> =
            moving.filter_map(|link| Some((link, spread(robot, link)?))).collect();
        let beyond = |[low, high]: [f64; 2]| Self {
            large: spreads.iter().filter(|link| link.1 > high).map(|link| link.0).collect(),
            small: spreads.iter().filter(|link| link.1 < low).map(|link| link.0).collect(),
        };
        let (plain, strict) = (beyond(PLAUSIBLE), beyond(STRICT));
        // Where none is plainly wrong, large ones may include a geared motor's rotor.
        match !plain.all().is_empty() && strict.all().len() as f64 > MOST * spreads.len() as f64 {
            true => strict,
            false => plain,
        }
    }

    pub fn all(&self) -> Vec<usize> {
        let mut links = [&self.large[..], &self.small].concat();
        links.sort_unstable();
        links
    }
}

/// A link's radius of gyration, as a share of how far its shapes and joints reach from its centre.
fn spread(robot: &Robot, index: usize) -> Option<f64> {
    let link = &robot.links[index];
    if link.inertia.mass <= 0.0 {
        return None;
    }
    let gyration = (link.inertia.tensor.trace() / 2.0 / link.inertia.mass).sqrt();
    let children = robot.joints.iter().zip(&robot.links[1..]).filter(|pair| pair.0.parent == index);
    let joints = children.map(|(_, child)| child.origin - link.origin);
    let points = link.solids.iter().flat_map(|solid| solid.bounds()).chain(joints);
    let points = points.chain((index > 0).then(Vector3::zeros));
    let extent = points.map(|point| (point - link.inertia.centre).norm()).fold(0.0, f64::max);
    // A link without shapes may be a point, or as large as a good part of the robot.
    match link.solids.is_empty() {
        true => Some((gyration / extent.max(0.2 * robot.size())).max(STRICT[0])),
        false => Some(gyration / extent),
    }
}
