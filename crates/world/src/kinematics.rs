//! Where a robot's links are in a pose, and what each joint carries.

use nalgebra::{Isometry3, Translation3, UnitQuaternion, Vector3};

use crate::{JointKind, Robot};

impl Robot {
    /// The link that `root.…` signals and metrics describe. It is the root, unless the robot travels
    /// on joints without motors that start with a slide, as planar robots do. Then it is their end.
    pub fn trunk(&self) -> usize {
        let carries = |link: usize| {
            let mut below =
                (0..self.joints.len()).filter(|&joint| self.joints[joint].parent == link);
            let only = below.next().filter(|_| below.next().is_none())?;
            let is_bare = link == 0 || !self.links[link].solids.iter().any(|solid| solid.collides);
            (is_bare && self.motors.iter().all(|motor| motor.joint != only)).then_some(only + 1)
        };
        if self.floating || self.joints.first().is_none_or(|joint| joint.kind == JointKind::Hinge) {
            return 0;
        }
        std::iter::successors(Some(0), |&link| carries(link)).last().unwrap_or(0)
    }

    /// Whether it can travel: freely, or on the joints before its [trunk](Robot::trunk).
    pub fn roams(&self) -> bool {
        self.floating || self.trunk() > 0
    }

    /// Each link's frame in the world with the joints at these `angles` and the root at rest.
    pub fn poses(&self, angles: &[f64]) -> Vec<Isometry3<f64>> {
        let mut poses = vec![Isometry3::from(self.links[0].origin)];
        for ((joint, link), &angle) in self.joints.iter().zip(&self.links[1..]).zip(angles) {
            let anchor = Translation3::from(link.origin - self.links[joint.parent].origin);
            poses.push(match joint.kind {
                JointKind::Hinge => {
                    poses[joint.parent]
                        * anchor
                        * UnitQuaternion::from_axis_angle(&joint.axis, angle)
                }
                JointKind::Slide => {
                    poses[joint.parent] * anchor * Translation3::from(*joint.axis * angle)
                }
            });
        }
        poses
    }

    /// The links that a joint moves, parents first.
    pub fn carried(&self, joint: usize) -> Vec<usize> {
        let mut is_carried = vec![false; self.links.len()];
        for (index, other) in self.joints.iter().enumerate().skip(joint) {
            is_carried[index + 1] = index == joint || is_carried[other.parent];
        }
        (0..self.links.len()).filter(|&link| is_carried[link]).collect()
    }

    /// The inertia that a joint moves in the rest pose if all others hold still, with its armature.
    pub fn carried_inertia(&self, joint: usize) -> f64 {
        let (axis, pivot) = (self.joints[joint].axis, self.links[joint + 1].origin);
        let share = |link: usize| {
            let (origin, inertia) = (self.links[link].origin, &self.links[link].inertia);
            let arm = axis.cross(&(origin + inertia.centre - pivot));
            match self.joints[joint].kind {
                JointKind::Hinge => {
                    axis.dot(&(inertia.tensor * *axis)) + inertia.mass * arm.norm_squared()
                }
                JointKind::Slide => inertia.mass,
            }
        };
        self.carried(joint).into_iter().map(share).sum::<f64>() + self.joints[joint].armature
    }

    /// The farthest that what a joint carries can be from it, in metres, when all is stretched out.
    pub fn reach(&self, joint: usize) -> f64 {
        let (mut along, mut farthest) = (vec![0.0; self.links.len()], 0.0_f64);
        for index in self.carried(joint) {
            let (link, parent) = (&self.links[index], self.joints[index - 1].parent);
            if index > joint + 1 {
                along[index] = along[parent] + (link.origin - self.links[parent].origin).norm();
            }
            let solids = link.solids.iter().filter(|solid| solid.collides);
            let corners =
                solids.map(|solid| solid.bounds()).map(|[low, high]| low.abs().sup(&high.abs()));
            let own = corners.chain([link.inertia.centre]).map(|point: Vector3<f64>| point.norm());
            farthest = farthest.max(along[index] + own.fold(0.0, f64::max));
        }
        farthest
    }

    /// Whether a joint turns just one link, which is balanced on its axis and as wide one way as another.
    pub fn is_wheel(&self, joint: usize) -> bool {
        let (link, axis) = (&self.links[joint + 1], self.joints[joint].axis);
        let first = axis.cross(&Vector3::ith(axis.iamin(), 1.0)).normalize();
        let radii = [first, -first, axis.cross(&first), -axis.cross(&first)].map(|direction| {
            let solids = link.solids.iter().filter(|solid| solid.collides);
            solids.map(|solid| solid.farthest(&direction).dot(&direction)).fold(0.0, f64::max)
        });
        let radii = nalgebra::Vector4::from(radii);
        self.joints[joint].kind == JointKind::Hinge
            && self.joints[joint].limits.is_none()
            && self.carried(joint).len() == 1
            && radii.min() > 0.9 * radii.max()
            && axis.cross(&link.inertia.centre).norm() < 0.1 * radii.max()
    }
}
