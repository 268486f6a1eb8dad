//! Noticing that MuJoCo would let parts of a robot touch each other.

use std::collections::BTreeSet;

use mjcf_rs::body::Geom;

use super::floor::meet;
use crate::Robot;
use crate::xml::{Element, Warnings};

/// A geom of the robot.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub link: usize,
    pub body: Option<&'a str>,
    pub element: &'a Element,
    pub geom: &'a Geom,
}

/// Warns of the first of the geoms that could touch an earlier one.
pub(super) fn warn_of_own(root: &Element, robot: &Robot, geoms: &[Part], warnings: &mut Warnings) {
    let excluded: BTreeSet<_> = (root.all("contact").flat_map(|block| block.all("exclude")))
        .filter_map(|rule| rule.text("body1").zip(rule.text("body2")))
        .flat_map(|(one, other)| [(one, other), (other, one)])
        .collect();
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
        let Part { link, body, geom, .. } = geoms[*index];
        geoms[..*index].iter().any(
            |&Part { link: other, body: other_body, geom: earlier, .. }| {
                meet(geom, earlier)
                    && other != link
                    && parents[link] != Some(other)
                    && parents[other] != Some(link)
                    && !body.zip(other_body).is_some_and(|bodies| excluded.contains(&bodies))
            },
        )
    };
    if let Some(index) = (0..geoms.len()).find(touches) {
        let message = "contact between the robot's own parts is not simulated; \
                       conaffinity=\"0\" on its geoms turns it off in MuJoCo too";
        warnings.add(&geoms[index].element.at, message);
    }
}
