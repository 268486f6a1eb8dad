//! Bounds that hold for a robot of either format.

use homeon_input::Error;

use crate::xml::Element;

/// The smallest dimension of a shape, in metres.
pub(crate) const MIN_SIZE: f64 = 1e-6;
/// The most hinges and slides that a robot may have.
pub(crate) const MAX_JOINTS: usize = 512;

pub(crate) fn too_many_joints(joint: &Element) -> Error {
    joint.error(format!("the robot has more than {MAX_JOINTS} hinges and slides"), "simplify it")
}
