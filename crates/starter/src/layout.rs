//! Which way a robot faces, and how its legs pair up.

use homeon_world::{JointKind, Robot};
use nalgebra::Vector3;

use crate::limbs::{self, Limb};

/// Two legs mirror each other if they are off by less than this share of their length.
const MISMATCH: f64 = 0.25;

/// A leg in its place.
#[derive(Clone, Debug)]
pub(crate) struct Leg {
    /// L, R or M for its side, and its row from the front.
    pub name: String,
    pub limb: Limb,
    pub row: usize,
    /// 1 on the left, −1 on the right and 0 in the middle.
    pub side: f64,
    /// The index of its mirror image.
    pub partner: Option<usize>,
}

impl Leg {
    /// Which of the two sets that take turns on the ground it belongs to.
    pub fn group(&self) -> usize {
        (self.row + usize::from(self.side < 0.0)) % 2
    }
}

/// The roll and pitch, in degrees, that put a robot on its feet. It is drawn with another axis up if
/// three or more like limbs all point along that axis, from hips that are level across it.
pub(crate) fn righting(robot: &Robot, angles: &[f64]) -> [f64; 2] {
    let (limbs, poses) = (limbs::all(robot), robot.poses(angles));
    let point_along = |down: Vector3<f64>| {
        limbs.iter().all(|limb| {
            let end = poses[limb.end].transform_point(&robot.links[limb.end].inertia.centre.into());
            limb.joints.len() == limbs[0].joints.len()
                && (end.coords - limb.hip(robot)).dot(&down) > 0.3 * limb.reach(robot)
                && (limb.hip(robot) - limbs[0].hip(robot)).dot(&down).abs()
                    < 0.1 * limb.reach(robot)
        })
    };
    let (x, y) = (Vector3::x(), Vector3::y());
    let turns = [(-y, [90.0, 0.0]), (y, [-90.0, 0.0]), (x, [0.0, 90.0]), (-x, [0.0, -90.0])];
    let found = turns
        .into_iter()
        .find(|&(down, _)| robot.floating && limbs.len() >= 3 && point_along(down));
    found.map_or([0.0; 2], |(_, turn)| turn)
}

/// The yaw, in degrees, that makes an upright robot face along x.
pub(crate) fn facing(robot: &Robot, legs: &[Limb], angles: &[f64]) -> f64 {
    let hips = |axis: usize| legs.iter().map(move |leg| leg.hip(robot)[axis]);
    let span = |axis| hips(axis).fold(f64::MIN, f64::max) - hips(axis).fold(f64::MAX, f64::min);
    // Most joints of legs that stand under the body turn about the axis from left to right.
    let turning = |axis: usize| {
        let joints = legs.iter().flat_map(|leg| &leg.joints).map(|&joint| &robot.joints[joint]);
        joints
            .filter(|joint| joint.kind == JointKind::Hinge && joint.axis[axis].abs() > 0.9)
            .count()
    };
    let is_sprawled = turning(2) >= legs.len() && legs.len() > 2;
    let [across_x, across_y] =
        [0, 1].map(|axis| pairs(robot, legs, angles, axis).iter().flatten().count());
    let faces_y = if !robot.floating {
        let mut slides =
            robot.joints[..robot.trunk()].iter().filter(|joint| joint.kind == JointKind::Slide);
        slides.all(|slide| slide.axis.x.abs() < 0.5)
    } else if across_x != across_y {
        across_x > across_y
    } else if !is_sprawled && turning(0) != turning(1) {
        turning(0) > turning(1)
    } else {
        span(1) > 1.2 * span(0)
    };
    // Only names tell the front from the back.
    let is_front = |leg: &&Limb| {
        let names = [&robot.joints[leg.joints[0]].name, &robot.links[leg.joints[0] + 1].name];
        names.map(|name| name.to_lowercase()).iter().any(|name| {
            let mut words = name.split(|letter: char| !letter.is_alphabetic());
            name.contains("front")
                || words.any(|word| ["fl", "fr", "lf", "rf", "fore"].contains(&word))
        })
    };
    let along = usize::from(faces_y);
    let middle = hips(along).sum::<f64>() / legs.len() as f64;
    let ahead: f64 = legs.iter().filter(is_front).map(|leg| leg.hip(robot)[along] - middle).sum();
    match (faces_y, ahead < -1e-6) {
        (false, true) if robot.floating => 180.0,
        (false, _) => 0.0,
        (true, true) => 90.0,
        (true, false) => -90.0,
    }
}

/// Each limb's hip and end, from the middle of all hips.
fn places(robot: &Robot, limbs: &[Limb], angles: &[f64]) -> Vec<[Vector3<f64>; 2]> {
    let poses = robot.poses(angles);
    let at = |link: usize| poses[link].translation.vector;
    let middle = |axis: usize| {
        let hips = || limbs.iter().map(|limb| at(limb.joints[0] + 1)[axis]);
        (hips().fold(f64::MIN, f64::max) + hips().fold(f64::MAX, f64::min)) / 2.0
    };
    let middle = Vector3::new(middle(0), middle(1), 0.0);
    limbs.iter().map(|limb| [at(limb.joints[0] + 1) - middle, at(limb.end) - middle]).collect()
}

/// Each limb's image in a mirror across this `axis`, if it has one.
fn pairs(robot: &Robot, limbs: &[Limb], angles: &[f64], axis: usize) -> Vec<Option<usize>> {
    let places = places(robot, limbs, angles);
    let mut partners = vec![None; limbs.len()];
    for (one, limb) in limbs.iter().enumerate() {
        // The hips count most, since the ends depend on the pose.
        let mismatch = |other: &usize| {
            let [hip, end] = [0, 1].map(|part| {
                let mut image = places[*other][part];
                image[axis] = -image[axis];
                (image - places[one][part]).norm()
            });
            (hip + 0.2 * end) / limb.reach(robot)
        };
        let free = (one + 1..limbs.len()).filter(|&other| {
            partners[one].or(partners[other]).is_none()
                && limbs[other].joints.len() == limb.joints.len()
        });
        if let Some(other) = free
            .min_by(|a, b| mismatch(a).total_cmp(&mismatch(b)))
            .filter(|other| mismatch(other) < MISMATCH)
        {
            (partners[one], partners[other]) = (Some(other), Some(one));
        }
    }
    partners
}

/// The legs of a robot that faces along x, from front to back with the left one of each pair first.
pub(crate) fn arrange(robot: &Robot, limbs: &[Limb], angles: &[f64]) -> Vec<Leg> {
    let (places, partners) = (places(robot, limbs, angles), pairs(robot, limbs, angles, 1));
    let place = |index: usize| places[index][0] + 0.2 * places[index][1];
    let is_left =
        |index: usize| robot.joints[limbs[index].joints[0]].name.to_lowercase().contains("left");
    let paired: Vec<_> = (0..limbs.len()).filter(|&index| partners[index].is_some()).collect();
    let leads_row = |&index: &usize| match partners[index] {
        Some(other) => {
            (place(index).y, is_left(index), other) > (place(other).y, is_left(other), index)
        }
        // Beside pairs of legs, a limb of another build is a tail, a neck or an arm.
        None => {
            paired.is_empty()
                || paired.iter().any(|&leg| limbs[leg].joints.len() == limbs[index].joints.len())
        }
    };
    let mut rows: Vec<_> = (0..limbs.len()).filter(leads_row).collect();
    rows.sort_by(|&a, &b| place(b).x.total_cmp(&place(a).x));

    let mut legs = Vec::new();
    for (row, index) in rows.into_iter().enumerate() {
        let leg = |index: usize, letter: char, side, partner| Leg {
            name: format!("{letter}{}", row + 1),
            limb: limbs[index].clone(),
            row,
            side,
            partner,
        };
        let first = legs.len();
        match partners[index] {
            Some(other) => legs.extend([
                leg(index, 'L', 1.0, Some(first + 1)),
                leg(other, 'R', -1.0, Some(first)),
            ]),
            None => legs.push(leg(index, 'M', 0.0, None)),
        }
    }
    legs
}
