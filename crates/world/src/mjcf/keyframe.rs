//! The pose that a file suggests.

use super::joints::Coordinate;
use crate::xml::{Element, Warnings};

/// The angles of the first keyframe that sets a joint of the robot. A whole `qpos` has `length` numbers.
pub(super) fn first(
    root: &Element,
    coordinates: &[Coordinate],
    length: usize,
    warnings: &mut Warnings,
) -> Option<Vec<f64>> {
    let start = coordinates.first()?.address;
    for key in root.all("keyframe").flat_map(|block| block.all("key")) {
        let values = key.numbers("qpos");
        // As in MuJoCo, the joints beyond the end of a short one keep their rest pose.
        let angle = |joint: &Coordinate| {
            values.get(joint.address).map_or(0.0, |value| value - joint.reference)
        };
        let angles: Vec<_> = coordinates.iter().map(angle).collect();
        if values.len() > length || !angles.iter().all(|angle| angle.abs() <= 100.0) {
            let message = format!(
                "a <key> is ignored unless its `qpos` has {length} numbers at most, with angles within ±100"
            );
            warnings.add(key.place("qpos"), message);
        } else if values.len() > start {
            return Some(angles);
        }
    }
    None
}
