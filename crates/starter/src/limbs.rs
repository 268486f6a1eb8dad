//! Telling a robot's legs from its other parts.

use homeon_world::{Link, Robot, Servo};
use nalgebra::{Isometry3, Vector3};

/// A longer chain is a trunk or a tail.
const MAX_LEG_JOINTS: usize = 8;
/// A robot with more joints is not searched for legs.
const MAX_JOINTS: usize = 200;
/// A limb is a leg if it reaches this share as far below the belly as the one that reaches farthest.
const LEG_DEPTH: f64 = 0.7;
/// A branch that is shorter than this share of the robot's height is a toe.
const TOE_LENGTH: f64 = 0.4;
/// A joint that carries less than this share of its leg takes no part in a step.
const STUB: f64 = 0.15;

/// A chain of joints that leads to one end of the robot and to no other.
#[derive(Clone, Debug)]
pub(crate) struct Limb {
    /// Those that a motor can hold at an angle, from the hip outwards. There is one at least.
    pub joints: Vec<usize>,
    /// Its last link that can touch the ground.
    pub end: usize,
}

impl Limb {
    pub fn hip(&self, robot: &Robot) -> Vector3<f64> {
        robot.links[self.joints[0] + 1].origin
    }

    pub fn reach(&self, robot: &Robot) -> f64 {
        robot.reach(self.joints[0]).max(1e-4)
    }

    /// The lowest that its end can get, from the pose `angles`.
    fn deepest(&self, robot: &Robot, angles: &[f64]) -> f64 {
        let mut angles = angles.to_vec();
        let mut best = lowest(&robot.links[self.end], &robot.poses(&angles)[self.end]);
        for &joint in self.joints.iter().cycle().take(3 * self.joints.len().min(MAX_LEG_JOINTS)) {
            let [low, high] = robot.joints[joint].limits.unwrap_or([-3.0, 3.0]);
            let (centre, mut chosen) = (angles[joint], angles[joint]);
            for step in -8..=8 {
                angles[joint] = (centre + 0.3 * f64::from(step)).clamp(low, high);
                let height = lowest(&robot.links[self.end], &robot.poses(&angles)[self.end]);
                if height < best {
                    (best, chosen) = (height, angles[joint]);
                }
            }
            angles[joint] = chosen;
        }
        best
    }
}

/// The height of a link's lowest point that can touch the ground. It is infinite if there is none.
pub(crate) fn lowest(link: &Link, pose: &Isometry3<f64>) -> f64 {
    let down = pose.rotation.inverse() * -Vector3::z();
    let solids = link.solids.iter().filter(|solid| solid.collides);
    solids
        .map(|solid| pose.translation.z - solid.farthest(&down).dot(&down))
        .fold(f64::INFINITY, f64::min)
}

/// Whether a joint has a motor that can hold it at an angle.
pub(crate) fn is_posable(robot: &Robot, joint: usize) -> bool {
    robot.motors.iter().find(|motor| motor.joint == joint).is_some_and(|motor| match motor.servo {
        Servo::Position { .. } => true,
        Servo::Velocity { .. } => false,
        Servo::Torque { .. } => !robot.is_wheel(joint),
    })
}

/// The joints from a link up to the root.
pub(crate) fn path(robot: &Robot, link: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(link.checked_sub(1), |&joint| robot.joints[joint].parent.checked_sub(1))
}

/// The limb of each of these ends that has one.
fn leading_to(robot: &Robot, ends: &[usize]) -> Vec<Limb> {
    let mut uses = vec![0; robot.joints.len()];
    ends.iter().flat_map(|&end| path(robot, end)).for_each(|joint| uses[joint] += 1);
    let limb = |&end: &usize| {
        let own = path(robot, end).filter(|&joint| uses[joint] == 1 && is_posable(robot, joint));
        let mut joints: Vec<_> = own.collect();
        joints.reverse();
        (!joints.is_empty()).then_some(Limb { joints, end })
    };
    ends.iter().filter_map(limb).collect()
}

/// The links that can touch the ground and carry no other that can.
fn ends(robot: &Robot) -> Vec<usize> {
    let is_solid = |link: &usize| robot.links[*link].solids.iter().any(|solid| solid.collides);
    let links = (robot.trunk() + 1..robot.links.len()).filter(is_solid);
    links.filter(|link| !robot.carried(link - 1)[1..].iter().any(is_solid)).collect()
}

/// All limbs, whichever way is up.
pub(crate) fn all(robot: &Robot) -> Vec<Limb> {
    leading_to(robot, &ends(robot))
}

/// The limbs that can carry an upright robot, which is in the pose `angles`.
pub(crate) fn legs(robot: &Robot, angles: &[f64]) -> Vec<Limb> {
    if robot.joints.len() > MAX_JOINTS {
        return Vec::new();
    }
    let (trunk, poses) = (robot.trunk(), robot.poses(angles));
    let (origin, underside) =
        (poses[trunk].translation.z, lowest(&robot.links[trunk], &poses[trunk]));
    let centre = poses[trunk].transform_point(&robot.links[trunk].inertia.centre.into()).z;
    // A frame such as `base_footprint` lies on the ground, and is no part of the body.
    let top = if origin < underside.min(centre) { centre } else { origin };
    let belly = underside.min(top);
    let mut ends = ends(robot);
    let floor =
        |limbs: &[Limb]| limbs.iter().map(|limb| limb.deepest(robot, angles)).fold(top, f64::min);
    let height = top - floor(&leading_to(robot, &ends));

    // Of the toes of one foot only the lowest is kept, and the whole leg becomes its limb.
    let height_of = |end: &usize| lowest(&robot.links[*end], &poses[*end]);
    ends.sort_by(|a, b| height_of(b).total_cmp(&height_of(a)));
    for end in ends.clone() {
        let others: Vec<_> = ends
            .iter()
            .flat_map(|&other| path(robot, other).filter(move |_| other != end))
            .collect();
        let (own, shared): (Vec<_>, Vec<_>) =
            path(robot, end).partition(|joint| !others.contains(joint));
        let is_short = own.last().is_none_or(|&joint| robot.reach(joint) < TOE_LENGTH * height);
        if is_short && shared.iter().any(|&joint| joint >= trunk) {
            ends.retain(|&other| other != end);
        }
    }
    ends.sort_unstable();

    let mut limbs = leading_to(robot, &ends);
    // A wheel that is only steered has no leg.
    limbs.retain(|limb| {
        (1 + usize::from(robot.is_wheel(limb.end - 1))..=MAX_LEG_JOINTS)
            .contains(&limb.joints.len())
    });
    let clearance = belly - floor(&limbs);
    limbs.retain(|limb| {
        belly - limb.deepest(robot, angles) >= (LEG_DEPTH * clearance).max(0.05 * limb.reach(robot))
    });
    // The joint of a small toe does nothing for a step, unless the robot has to balance on it.
    let is_steady = limbs.len() > 2;
    for limb in limbs.iter_mut().filter(|_| is_steady) {
        let least = STUB * limb.reach(robot);
        while matches!(limb.joints[..], [_, _, .., last] if robot.reach(last) < least) {
            limb.joints.pop();
        }
    }
    limbs
}
