//! How a leg is built, and where its foot is.

use homeon_world::{JointKind, Robot};
use nalgebra::{Isometry3, Vector3};

use crate::limbs::Limb;

#[derive(Clone, Debug)]
pub(crate) struct Foot {
    pub link: usize,
    /// The tip of the leg or the middle of the sole, in the link's frame.
    pub point: Vector3<f64>,
    /// Whether the leg stands out to the side and swings about a vertical axis, as an insect's does.
    pub is_sprawled: bool,
    /// Whether it has a sole, which an ankle keeps as level as it is in the rest pose.
    pub is_flat: bool,
    /// The joints that turn about the axis from left to right.
    pub pitching: Vec<usize>,
    /// The link at whose origin an upright leg swings.
    pub hip: usize,
    /// The leg's length from there, stretched out.
    pub length: f64,
}

impl Foot {
    /// That of a limb of an upright robot that faces along x.
    pub fn of(robot: &Robot, limb: &Limb) -> Self {
        let (end, origin) = (&robot.links[limb.end], |link: usize| robot.links[link].origin);
        let solids = || end.solids.iter().filter(|solid| solid.collides);
        let farthest = |direction: Vector3<f64>| {
            let points = solids().map(|solid| solid.farthest(&direction));
            points
                .max_by(|a, b| a.dot(&direction).total_cmp(&b.dot(&direction)))
                .unwrap_or_default()
        };
        let [low, high] = [-1.0, 1.0]
            .map(|sign| Vector3::from_fn(|axis, _| farthest(Vector3::ith(axis, sign))[axis]));
        let middle = (low + high) / 2.0;
        let outward = middle.try_normalize(0.05 * (high - low).max()).unwrap_or(-Vector3::z());
        let tip = outward * farthest(outward).dot(&outward);

        let hinges = |axis: usize| {
            let is_about = move |joint: &usize| {
                robot.joints[*joint].kind == JointKind::Hinge
                    && robot.joints[*joint].axis[axis].abs() > 0.7
            };
            limb.joints.iter().copied().filter(is_about)
        };
        let is_sprawled = hinges(2).take(1).any(|joint| {
            let lever = robot.joints[joint].axis.cross(&(end.origin + tip - origin(joint + 1)));
            joint <= limb.joints[limb.joints.len().min(2) - 1]
                && lever.norm() > 0.25 * limb.reach(robot)
        });
        let pitching: Vec<_> = hinges(1).filter(|_| !is_sprawled).collect();
        let is_flat = pitching.len() >= 3;
        let point = if is_flat { middle.xy().push(low.z) } else { tip };

        let hip = pitching.first().unwrap_or(&limb.joints[0]) + 1;
        let (mut length, mut link) = (if is_flat { point.z.abs() } else { point.norm() }, limb.end);
        while link != hip {
            let parent = robot.joints[link - 1].parent;
            let bone = origin(link) - origin(parent);
            // A step to the side adds nothing to the length of a leg that swings fore and aft.
            length += if pitching.is_empty() { bone.norm() } else { bone.xz().norm() };
            link = parent;
        }
        Self {
            link: limb.end,
            point,
            is_sprawled,
            is_flat,
            pitching,
            hip,
            length: length.max(1e-4),
        }
    }

    /// Where its point is in the world.
    pub fn at(&self, poses: &[Isometry3<f64>]) -> Vector3<f64> {
        poses[self.link].transform_point(&self.point.into()).coords
    }

    /// What makes a joint's motion an angle: 1 for a hinge, and the leg's length for a slide.
    pub fn unit(&self, robot: &Robot, joint: usize) -> f64 {
        if robot.joints[joint].kind == JointKind::Slide { self.length } else { 1.0 }
    }
}
