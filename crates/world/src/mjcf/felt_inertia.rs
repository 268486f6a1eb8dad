//! The inertia that MuJoCo's `dampratio` refers to.

use nalgebra::{DMatrix, Vector3};

use crate::{JointKind, Robot};

/// The inertia that each joint's motor feels in the rest pose while all other joints give way, and
/// a free root too. It is 1 / (M⁻¹)ⱼⱼ for the mass matrix M.
pub(super) fn of_joints(robot: &Robot) -> Vec<f64> {
    let joints = robot.joints.len();
    let count = joints + if robot.floating { 6 } else { 0 };
    let mut matrix = DMatrix::<f64>::zeros(count, count);
    for (index, link) in robot.links.iter().enumerate().filter(|(_, link)| link.inertia.mass > 0.0)
    {
        // The velocity and the spin that a unit speed of each coordinate gives the link.
        let motion = |coordinate: usize| {
            let (axis, slides, pivot) = match robot.joints.get(coordinate) {
                Some(joint) => (*joint.axis, joint.kind == JointKind::Slide, coordinate + 1),
                None => (Vector3::ith(coordinate % 3, 1.0), coordinate < joints + 3, 0),
            };
            let arm = link.origin + link.inertia.centre - robot.links[pivot].origin;
            if slides {
                (coordinate, axis, Vector3::zeros())
            } else {
                (coordinate, axis.cross(&arm), axis)
            }
        };
        let above = std::iter::successors(index.checked_sub(1), |&joint| {
            robot.joints[joint].parent.checked_sub(1)
        });
        let motions: Vec<_> = above.chain(joints..count).map(motion).collect();
        for (row, velocity, spin) in &motions {
            let (momentum, angular) = (velocity * link.inertia.mass, link.inertia.tensor * spin);
            for (column, velocity, spin) in &motions {
                matrix[(*row, *column)] += momentum.dot(velocity) + angular.dot(spin);
            }
        }
    }
    for (index, joint) in robot.joints.iter().enumerate() {
        matrix[(index, index)] += joint.armature;
    }
    // Two joints that do the same make it singular.
    let inverse = matrix.cholesky().map(|factors| factors.inverse());
    let felt = |joint: usize| {
        inverse.as_ref().map(|inverse| 1.0 / inverse[(joint, joint)]).filter(|felt| *felt > 0.0)
    };
    (0..joints).map(|joint| felt(joint).unwrap_or_else(|| robot.carried_inertia(joint))).collect()
}
