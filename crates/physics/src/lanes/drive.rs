//! The torques in a joint: its motor, damper, spring, limits and dry friction.
//!
//! Each is taken at the end of the step. To first order that is its value at the present velocity,
//! less a coefficient times the change of velocity, and the second part acts like added inertia.

use homeon_math::Real;
use homeon_world::Setup;

/// A limit's stiffness and damping, in units of the joint's inertia and the step.
const LIMIT_STIFFNESS: f32 = 8.0;
const LIMIT_DAMPING: f32 = 24.0;
/// How many times its inertia a joint gains while dry friction holds it.
const STUCK_INERTIA: f32 = 10.0;

/// A torque of `now` − `inertia` · acceleration.
#[derive(Clone, Copy, Debug)]
pub(super) struct Implicit<R> {
    pub now: R,
    pub inertia: R,
}

/// What a joint's torques depend on.
#[derive(Clone, Copy)]
pub(super) struct JointLoad<R> {
    pub angle: R,
    pub velocity: R,
    /// Of all that the joint carries.
    pub inertia: R,
    /// From gravity, contacts and motion.
    pub torque: R,
}

#[derive(Debug)]
pub(super) struct Drive {
    step: f32,
    /// Includes the spring acting on the angle covered within the step.
    friction: f32,
    /// The armature, and what makes the friction implicit.
    inertia: f32,
    /// The spring's stiffness, and the angle at which it is slack.
    spring: Option<[f32; 2]>,
    limits: Option<[f32; 2]>,
    /// The torque of its dry friction.
    pub dry: Option<f32>,
    pub motor: Option<ServoLaw>,
}

/// torque = `gain` · target − `stiffness` · angle − `damping` · velocity
#[derive(Debug)]
pub(super) struct ServoLaw {
    /// The index of its target.
    pub index: usize,
    pub target_limits: [f32; 2],
    gain: f32,
    stiffness: f32,
    /// Includes the stiffness acting on the angle covered within the step.
    damping: f32,
    max_torque: f32,
}

impl Drive {
    pub fn new(setup: &Setup, joint: usize, step: f64) -> Self {
        let (robot, dry) = (&setup.robot, setup.details.dry_friction.get(&joint));
        let motor = robot.motors.iter().position(|motor| motor.joint == joint).map(|index| {
            let motor = &robot.motors[index];
            let [gain, stiffness, damping] = motor.servo.factors();
            ServoLaw {
                index,
                target_limits: motor.target_limits.map(|limit| limit as f32),
                gain: gain as f32,
                stiffness: stiffness as f32,
                damping: (damping + step * stiffness) as f32,
                max_torque: motor.max_torque as f32,
            }
        });
        let joint = &robot.joints[joint];
        let friction = (joint.damping + step * joint.stiffness) as f32;
        Self {
            step: step as f32,
            friction,
            inertia: friction * step as f32 + joint.armature as f32,
            spring: (joint.stiffness > 0.0).then_some([joint.stiffness as f32, joint.slack as f32]),
            limits: joint.limits.map(|limits| limits.map(|limit| limit as f32)),
            dry: dry.map(|&torque| torque as f32),
            motor,
        }
    }

    /// Adds the joint's armature, friction, spring and limits to its load.
    #[inline(always)]
    pub fn add_passive<R: Real>(&self, load: &mut JointLoad<R>) {
        let step = R::splat(self.step);
        if self.inertia > 0.0 {
            load.torque = R::splat(-self.friction).mul_add(load.velocity, load.torque);
            load.inertia += R::splat(self.inertia);
            if let Some([stiffness, slack]) = self.spring {
                load.torque =
                    R::splat(stiffness).mul_add(R::splat(slack) - load.angle, load.torque);
            }
        }
        let Some([lower, upper]) = self.limits else { return };
        let (lower, upper) = (R::splat(lower), R::splat(upper));
        let ahead = load.velocity.mul_add(step, load.angle);
        let overshoot = ahead - ahead.max(lower).min(upper);
        if !R::zero().any_less(overshoot.abs()) {
            return;
        }
        let already = load.angle - load.angle.max(lower).min(upper);
        let resistance =
            overshoot * R::splat(LIMIT_STIFFNESS) + (overshoot - already) * R::splat(LIMIT_DAMPING);
        // A limit only ever pushes back.
        let inertia = R::zero().if_less(resistance * overshoot, load.inertia, R::zero());
        load.torque -= inertia * resistance / (step * step);
        load.inertia += inertia * R::splat(LIMIT_STIFFNESS + LIMIT_DAMPING);
    }

    /// The servo's torque, or none. With dry friction, that is added to the `load` too: as much as
    /// would stop the joint within the step, up to its strength. `carried` is the torque that the
    /// parent link's acceleration put on the joint in the step before.
    #[inline(always)]
    pub fn actuate<R: Real>(&self, target: R, carried: R, load: &mut JointLoad<R>) -> Implicit<R> {
        let (zero, mut felt) = (R::zero(), *load);
        if let Some(dry) = self.dry {
            felt.torque -=
                (load.inertia * load.velocity / R::splat(self.step)).within(R::splat(dry));
        }
        let servo = match &self.motor {
            Some(law) => self.servo(law, target, &felt),
            None => Implicit { now: zero, inertia: zero },
        };
        let Some(dry) = self.dry else { return servo };
        let (dry, inertia) = (R::splat(dry), load.inertia + servo.inertia);
        let stopping = load.velocity / R::splat(self.step);
        let needed = inertia.mul_add(stopping, load.torque + servo.now + carried);
        let extra = needed.abs().if_less(dry, inertia * R::splat(STUCK_INERTIA), zero);
        load.torque -= extra.mul_add(stopping, needed.within(dry));
        load.inertia += extra;
        servo
    }

    /// The servo's torque. It counts as saturated if its law would need more than its limit to move
    /// the load, were the parent link to keep its velocity.
    #[inline(always)]
    fn servo<R: Real>(&self, law: &ServoLaw, target: R, load: &JointLoad<R>) -> Implicit<R> {
        let spring = R::splat(-law.stiffness).mul_add(load.angle, R::splat(law.gain) * target);
        let now = R::splat(-law.damping).mul_add(load.velocity, spring);
        let inertia = R::splat(law.damping * self.step);
        let max_torque = R::splat(law.max_torque);
        // Both sides are multiplied by the total inertia, which saves a division.
        let needed = now.mul_add(load.inertia, -(inertia * load.torque));
        let available = max_torque * (load.inertia + inertia);
        let saturated = needed.if_less(R::zero(), -max_torque, max_torque);
        Implicit {
            now: available.if_less(needed.abs(), saturated, now),
            inertia: available.if_less(needed.abs(), R::zero(), inertia),
        }
    }
}
