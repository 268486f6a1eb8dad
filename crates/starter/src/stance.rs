//! A pose to stand in: legs bent, joints clear of their limits, feet level and under the weight.

use homeon_world::Robot;
use nalgebra::{DMatrix, DVector, Vector3};

use crate::foot::Foot;
use crate::layout::Leg;
use crate::limbs::lowest;

/// How much of an upright leg's length lies between hip and ground: if the file draws it bent within
/// this range it stays so, and otherwise it gets the second or, with a sole, the third.
const BENT: std::ops::Range<f64> = 0.55..0.88;
const CROUCH: f64 = 0.75;
const STAND: f64 = 0.96;
/// The least room under the belly, as a share of a sprawled leg's length.
const CLEARANCE: f64 = 0.3;
/// The room that a joint should have to each limit: in radians, and as a share of its range.
const MARGIN: [f64; 2] = [0.35, 0.3];

/// The file's own pose, or else the rest pose, within the limits.
pub(crate) fn drawn(robot: &Robot) -> Vec<f64> {
    let angle = |(index, joint): (usize, &homeon_world::Joint)| {
        let given = robot
            .keyframe
            .as_ref()
            .filter(|_| index >= robot.trunk())
            .map_or(0.0, |key| key[index]);
        joint.limits.map_or(given, |[low, high]| given.clamp(low, high))
    };
    robot.joints.iter().enumerate().map(angle).collect()
}

/// Each joint's angle.
pub(crate) fn standing(robot: &Robot, legs: &[Leg], feet: &[Foot]) -> Vec<f64> {
    let mut angles = drawn(robot);
    let sole = |foot: &Foot, angles: &[f64]| {
        lowest(&robot.links[foot.link], &robot.poses(angles)[foot.link])
    };
    // A keyframe with straight legs leaves them no room to step.
    let is_ready = |foot: &Foot| {
        foot.is_sprawled || bend(robot, foot, &angles) < if foot.is_flat { 0.99 } else { BENT.end }
    };
    if robot.keyframe.is_some() && feet.iter().all(is_ready) {
        return angles;
    }
    for (leg, foot) in legs.iter().zip(feet) {
        angles = Goal::first(robot, leg, foot, &angles).best_of_starts(&angles);
    }

    let (poses, count) = (robot.poses(&angles), feet.len() as f64);
    let ground = feet.iter().map(|foot| sole(foot, &angles)).sum::<f64>() / count;
    let moment = |link: usize| {
        let inertia = &robot.links[link].inertia;
        [poses[link].transform_point(&inertia.centre.into()).x * inertia.mass, inertia.mass]
    };
    let [moment, mass] =
        [0, 1].map(|part| (robot.trunk()..poses.len()).map(|link| moment(link)[part]).sum::<f64>());
    let ahead = moment / mass - feet.iter().map(|foot| foot.at(&poses).x).sum::<f64>() / count;
    for (leg, foot) in legs.iter().zip(feet) {
        let shift = if foot.is_sprawled {
            0.0
        } else {
            ahead.clamp(-0.15 * foot.length, 0.15 * foot.length)
        };
        let place = foot.at(&poses) + Vector3::new(shift, 0.0, ground - sole(foot, &angles));
        angles =
            Goal { robot, leg, foot, place, lifting: 10.0, near: angles.clone() }.reach(&angles).0;
    }
    angles
}

/// The share of a leg's length by which its foot is below its hip.
fn bend(robot: &Robot, foot: &Foot, angles: &[f64]) -> f64 {
    let poses = robot.poses(angles);
    (poses[foot.hip].translation.z - foot.at(&poses).z) / foot.length
}

/// What one leg's pose should be, as terms whose squares are to be small.
struct Goal<'a> {
    robot: &'a Robot,
    leg: &'a Leg,
    foot: &'a Foot,
    place: Vector3<f64>,
    /// How much the height of that place counts.
    lifting: f64,
    near: Vec<f64>,
}

impl<'a> Goal<'a> {
    fn first(robot: &'a Robot, leg: &'a Leg, foot: &'a Foot, angles: &[f64]) -> Self {
        let (poses, trunk) = (robot.poses(angles), robot.trunk());
        let (hip, mut place) = (poses[foot.hip].translation.vector, foot.at(&poses));
        let belly = lowest(&robot.links[trunk], &poses[trunk]).min(hip.z);
        if foot.is_sprawled {
            place.z = place.z.min(belly - CLEARANCE * foot.length);
        } else {
            let usual = if foot.is_flat { STAND } else { CROUCH };
            let share = Some(bend(robot, foot, angles)).filter(|share| BENT.contains(share));
            (place.x, place.z) = (hip.x, hip.z - share.unwrap_or(usual) * foot.length);
        }
        Self { robot, leg, foot, place, lifting: 3.0, near: angles.to_vec() }
    }

    fn terms(&self, angles: &[f64]) -> DVector<f64> {
        let Self { robot, foot, .. } = self;
        let poses = robot.poses(angles);
        let (at, knee) = (foot.at(&poses), poses[foot.link].translation.vector);
        let miss = (at - self.place) / foot.length;
        let mut terms = vec![self.lifting * miss.z];
        if foot.is_sprawled {
            // A foot under its knee loads that joint least.
            terms.extend(((at - knee).xy() * 0.4 / foot.length).iter());
        } else {
            terms.push(2.0 * miss.x);
        }
        if foot.is_flat {
            terms.extend(
                (poses[foot.link].rotation * Vector3::z()).xy().map(|tilt| 3.0 * tilt).iter(),
            );
        } else {
            terms.push(2.0 * (0.5 * foot.point.norm() - (knee.z - at.z)).max(0.0) / foot.length);
        }
        for &joint in &self.leg.limb.joints {
            let unit = foot.unit(robot, joint);
            let is_meant_to_bend = foot.pitching.is_empty() || foot.pitching.contains(&joint);
            let is_vertical = robot.joints[joint].axis.z.abs() > 0.7 && unit == 1.0;
            let hold = if is_meant_to_bend && !is_vertical { 0.05 } else { 0.5 };
            terms.push(hold * (angles[joint] - self.near[joint]) / unit);
            if let Some([low, high]) = robot.joints[joint].limits {
                let margin = (MARGIN[0] * unit).min(MARGIN[1] * (high - low));
                let inside = angles[joint].max(low + margin).min(high - margin);
                terms.push((angles[joint] - inside) / unit);
            }
        }
        DVector::from_vec(terms)
    }

    /// The pose and its cost, by Levenberg's method from `start`.
    fn reach(&self, start: &[f64]) -> (Vec<f64>, f64) {
        const NUDGE: f64 = 1e-5;
        let joints = &self.leg.limb.joints;
        let moved = |angles: &[f64], steps: &DVector<f64>| {
            let mut angles = angles.to_vec();
            joints.iter().zip(steps).for_each(|(&joint, step)| {
                angles[joint] += step * self.foot.unit(self.robot, joint)
            });
            angles
        };
        let (mut angles, mut damping) = (start.to_vec(), 1.0);
        let unit = DMatrix::identity(joints.len(), joints.len());
        for _ in 0..60 {
            let terms = self.terms(&angles);
            let slope = |index| {
                (self.terms(&moved(&angles, &(unit.column(index) * NUDGE))) - &terms) / NUDGE
            };
            let slopes = DMatrix::from_columns(&(0..joints.len()).map(slope).collect::<Vec<_>>());
            let next = moved(&angles, &least_squares(&slopes, &-&terms, damping));
            if self.terms(&next).norm() < terms.norm() {
                (angles, damping) = (next, (damping / 3.0).max(1e-4));
            } else {
                damping *= 5.0;
            }
        }
        for &joint in joints {
            let [low, high] = self.robot.joints[joint].limits.unwrap_or([-100.0, 100.0]);
            angles[joint] = angles[joint].clamp(low, high);
        }
        let cost = self.terms(&angles).norm_squared();
        (angles, cost)
    }

    /// A straight knee can bend either way. If nothing else decides, it points backwards, as in most
    /// quadrupeds, or forwards above a sole.
    fn best_of_starts(&self, angles: &[f64]) -> Vec<f64> {
        let Self { robot, foot, .. } = self;
        let Some(&knee) = foot.pitching.get(1).or(self.leg.limb.joints.last()) else {
            return angles.to_vec();
        };
        let attempt = |bend: f64| {
            let mut start = angles.to_vec();
            start[knee] += bend * foot.unit(robot, knee);
            let (angles, cost) = self.reach(&start);
            let poses = robot.poses(&angles);
            let ahead = (poses[knee + 1].translation.x - foot.at(&poses).x) / foot.length;
            (angles, cost + ahead * if foot.is_flat { -0.005 } else { 0.005 })
        };
        let attempts = [0.0, 1.2, -1.2].map(attempt).into_iter();
        attempts.min_by(|a, b| a.1.total_cmp(&b.1)).map_or_else(|| angles.to_vec(), |best| best.0)
    }
}

/// The x that makes |`matrix` x − `wanted`|² + `damping` |x|² least.
pub(crate) fn least_squares(
    matrix: &DMatrix<f64>,
    wanted: &DVector<f64>,
    damping: f64,
) -> DVector<f64> {
    let count = matrix.ncols();
    let normal = matrix.tr_mul(matrix) + DMatrix::identity(count, count) * damping;
    normal.cholesky().map_or(DVector::zeros(count), |factors| factors.solve(&matrix.tr_mul(wanted)))
}
