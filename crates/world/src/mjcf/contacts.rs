//! Noticing that MuJoCo would let parts of a robot touch each other.

use mjcf_rs::body::Geom;

use super::solids::meet;
use crate::Robot;
use crate::xml::{Element, Warnings};

/// Warns of the first of the geoms, each with its link, that could touch an earlier one.
pub(super) fn warn_of_own(
    robot: &Robot,
    geoms: &[(usize, &Element, &Geom)],
    warnings: &mut Warnings,
) {
    // MuJoCo keeps a body from touching its parent, unless that is the world.
    let parent = |link: usize| {
        let above = |&link: &usize| Some(robot.joints[link.checked_sub(1)?].parent);
        let is_body = |&link: &usize| link == 0 || robot.links[link].inertia.mass > 0.0;
        std::iter::successors(above(&link), above)
            .find(is_body)
            .filter(|&link| link > 0 || robot.floating)
    };
    let parents: Vec<_> = (0..robot.links.len()).map(parent).collect();
    let touches = |index: &usize| {
        let (link, _, geom) = geoms[*index];
        geoms[..*index].iter().any(|&(other, _, earlier)| {
            meet(geom, earlier)
                && other != link
                && parents[link] != Some(other)
                && parents[other] != Some(link)
        })
    };
    if let Some(index) = (0..geoms.len()).find(touches) {
        let message = "contact between the robot's own parts is not simulated; \
                       conaffinity=\"0\" on its geoms turns it off in MuJoCo too";
        warnings.add(&geoms[index].1.at, message);
    }
}
