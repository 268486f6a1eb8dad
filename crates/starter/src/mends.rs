//! What a scene changes about a robot whose file has placeholders in it.

use homeon_world::{JointKind, Machine, Motor, Robot, Servo};

use crate::foot::Foot;
use crate::inertias::Placeholders;
use crate::layout::Leg;
use crate::limbs::path;
use crate::wiring::short;

/// How many times the torque that it needs a motor gets, if its own is too little.
const RESERVE: f64 = 4.0;
/// The least speed of a joint in a walk, in rad/s.
const WALKING: f64 = 2.0;
/// The most that a joint's own damping may delay its servo, in seconds.
const MAX_LAG: f64 = 0.1;
/// The farthest that dry friction may hold a joint off its target, in radians.
const MAX_STICKING: f64 = 0.05;
/// A passive joint that carries less than this share of a leg's length is a toe's.
const TOE: f64 = 0.25;
/// How many names a warning lists.
const LISTED: usize = 4;

/// One new value for some joints.
#[derive(Clone, Debug, Default)]
pub(crate) struct Change {
    pub joints: Vec<usize>,
    pub value: f64,
}

/// Each is a commented line of the scene.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mends {
    /// Whether its file fixes it to the world, though it has legs.
    pub gets_freed: bool,
    /// For a root that has none.
    pub root_mass: Option<f64>,
    pub inertias: Placeholders,
    /// The passive joints of toes, which get servos.
    pub toes: Vec<usize>,
    /// The motors that are too weak to carry it, as its file has them.
    pub weak: Vec<Motor>,
    pub max_torque: Change,
    pub damping: Change,
    pub friction: Change,
    /// In place of the limits in its file.
    pub max_speed: Option<f64>,
}

impl Mends {
    /// Sets a fixed robot free. A root without mass gets as much as the rest, as is usual for a trunk.
    pub fn free(&mut self, robot: &mut Robot) {
        self.gets_freed = true;
        self.root_mass =
            (robot.links[0].inertia.mass == 0.0).then(|| short(robot.mass()).clamp(1e-6, 1e6));
        if let Some(mass) = self.root_mass {
            robot.fill_root(mass);
        }
        robot.set_fixed(false);
    }

    pub fn replace_inertias(&mut self, robot: &mut Robot) {
        self.inertias = Placeholders::of(robot);
        robot.take_inertia_from_shapes(&self.inertias.all());
    }

    /// A toe with neither motor nor spring would fold away or roll under the robot's weight.
    pub fn hold_toes(&mut self, robot: &mut Robot, legs: &[Leg]) {
        for Leg { limb, .. } in legs {
            let below = path(robot, limb.end).take_while(|joint| !limb.joints.contains(joint));
            self.toes.extend(below.filter(|&joint| {
                robot.motors.iter().all(|motor| motor.joint != joint)
                    && robot.joints[joint].stiffness == 0.0
                    && robot.reach(joint) < TOE * limb.reach(robot)
            }));
        }
        for &joint in &self.toes {
            robot.set_servo(joint, robot.position_servo(joint));
        }
    }

    /// Replaces the efforts, damping and friction with which legs in the pose `angles` cannot step.
    pub fn loosen(&mut self, machine: &mut Machine, legs: &[Leg], feet: &[Foot], angles: &[f64]) {
        let Machine { robot, details, .. } = machine;
        let poses = robot.poses(angles);
        // Half of the legs carry it at a time.
        let load = 9.81 * robot.mass() / (legs.len() / 2).max(1) as f64;
        let mut servos = Vec::new();
        for (leg, foot) in legs.iter().zip(feet) {
            for (index, motor) in robot.motors.iter().enumerate() {
                let joint = &robot.joints[motor.joint];
                if leg.limb.joints.contains(&motor.joint)
                    && joint.kind == JointKind::Hinge
                    && matches!(motor.servo, Servo::Position { .. })
                {
                    let pose = poses[motor.joint + 1];
                    let lever = foot.at(&poses) - pose.translation.vector;
                    let lever = (pose.rotation * joint.axis).cross(&lever).z.abs();
                    servos.push((index, load * lever.max(0.1 * foot.length)));
                }
            }
        }
        let needed = servos.iter().map(|servo| servo.1).fold(0.0, f64::max);
        self.max_torque.value = short(RESERVE * needed).min(1e9);
        // The joints beside one that is too weak to stand on have the same placeholder.
        let is_weak = servos.iter().any(|&(index, need)| robot.motors[index].max_torque < need);
        for (index, _) in servos {
            let motor = &mut robot.motors[index];
            let (joint, [_, stiffness, _]) = (motor.joint, motor.servo.factors());
            if is_weak && motor.max_torque < self.max_torque.value {
                self.weak.push(motor.clone());
                self.max_torque.joints.push(joint);
                motor.max_torque = self.max_torque.value;
            }
            let damping = &mut robot.joints[joint].damping;
            if *damping > (MAX_LAG * stiffness).min(motor.max_torque / WALKING) {
                self.damping.joints.push(joint);
                *damping = 0.0;
            }
            let most = (MAX_STICKING * stiffness).min(0.5 * motor.max_torque);
            if details.dry_friction.get(&joint).is_some_and(|friction| *friction > most) {
                self.friction.joints.push(joint);
                details.dry_friction.remove(&joint);
            }
        }
    }

    /// One for each way in which the scene's robot is not the file's.
    pub fn warnings(&self, robot: &Robot) -> Vec<String> {
        let links = |what: &str, links: &[usize]| {
            let what = format!(
                "an inertia is far too {what} for its link's mass and size, so the scene uses that of the link's shapes"
            );
            listing(&what, links.iter().map(|&link| &robot.links[link].name))
        };
        let joints = |what: &str, joints: &[usize]| {
            listing(what, joints.iter().map(|&joint| &robot.joints[joint].name))
        };
        let freed = self.gets_freed.then(|| match self.root_mass {
            Some(mass) => format!("the root link has no mass, so the scene guesses {mass} kg and sets it free; put the real mass into `body.root_mass`"),
            None => "the file fixes the robot to the world, but it has legs, so the scene sets it free".to_owned(),
        });
        let weak = format!(
            "an `effort` is too small to carry the robot on half of its legs, so the scene allows {} N·m; check that the real motors can give that",
            self.max_torque.value
        );
        let all = [
            freed,
            links("large", &self.inertias.large),
            links("small", &self.inertias.small),
            joints(&weak, &self.max_torque.joints),
            joints(
                "a joint's `damping` is too high to walk with, so the scene removes it",
                &self.damping.joints,
            ),
            joints(
                "a joint's `friction` is too high to walk with, so the scene removes it",
                &self.friction.joints,
            ),
            joints(
                "a toe has neither a motor nor a spring, so the scene holds it still",
                &self.toes,
            ),
        ];
        all.into_iter().flatten().collect()
    }
}

/// A warning that `what` holds for the named parts, if there are any.
pub(crate) fn listing<'a>(what: &str, names: impl Iterator<Item = &'a String>) -> Option<String> {
    let names: Vec<_> = names.map(|name| format!("{name:?}")).collect();
    let more = names.len().checked_sub(LISTED).filter(|more| *more > 0);
    let more = more.map_or(String::new(), |more| format!(" and {more} more"));
    let shown = names[..names.len().min(LISTED)].join(", ");
    (!names.is_empty()).then(|| format!("{what}: {shown}{more}"))
}
