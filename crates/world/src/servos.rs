//! Gains for servos whose file gives none.

use crate::{JointKind, Motor, Robot, Servo};

/// How far a joint gives, in radians or in sizes of the robot, if one leg takes the whole weight
/// at full stretch, and if an arm is held out level.
const LEG_GIVE: f64 = 0.33;
const ARM_GIVE: f64 = 0.02;
/// Damping over stiffness, in seconds, for a robot of one metre.
const LAG: f64 = 0.04;
/// The least damping, as a share of the critical one.
const DAMPING_RATIO: f64 = 0.7;
/// The lowest natural frequency, in rad/s.
const MIN_FREQUENCY: f64 = 15.0;
const GRAVITY: f64 = 9.81;

impl Robot {
    /// Gives a joint a motor of this kind, with the limits on torque and speed of any that it had.
    pub fn set_servo(&mut self, joint: usize, servo: Servo) {
        let old = self.motors.iter().position(|motor| motor.joint == joint);
        let [max_torque, max_speed] = old.map_or([f64::INFINITY; 2], |index| {
            [self.motors[index].max_torque, self.motors[index].max_speed]
        });
        let target_limits = match (servo, self.joints[joint].limits) {
            (Servo::Position { .. }, Some(limits)) => limits,
            (Servo::Velocity { .. }, _) => [-max_speed, max_speed],
            _ => [f64::NEG_INFINITY, f64::INFINITY],
        };
        let motor = Motor { joint, servo, max_torque, max_speed, target_limits };
        match old {
            Some(index) => self.motors[index] = motor,
            None => self.motors.push(motor),
        }
    }

    /// Fixes the root to the world, or sets it free. Gains that were chosen for the robot as it was
    /// are chosen anew.
    pub fn set_fixed(&mut self, fixed: bool) {
        self.retuned(|robot| robot.floating = !fixed);
    }

    /// Makes a `change`, and chooses anew the gains that were chosen for the robot as it was.
    pub(crate) fn retuned(&mut self, change: impl FnOnce(&mut Self)) {
        let before = self.clone();
        change(self);
        for index in 0..self.motors.len() {
            let Motor { joint, servo, .. } = self.motors[index];
            if servo == before.position_servo(joint) {
                self.motors[index].servo = self.position_servo(joint);
            } else if servo == before.velocity_servo(joint) {
                self.motors[index].servo = self.velocity_servo(joint);
            }
        }
    }

    /// A position servo that suits a joint: stiff enough for the weight that can rest on it, and
    /// damped enough not to ring.
    pub fn position_servo(&self, joint: usize) -> Servo {
        let size = self.size();
        let (mass, give) = match self.roams() {
            true => (self.moving_links().iter().map(|link| link.inertia.mass).sum(), LEG_GIVE),
            false => {
                let carried = self.carried(joint).into_iter();
                (carried.map(|link| self.links[link].inertia.mass).sum::<f64>(), ARM_GIVE)
            }
        };
        let holding = match self.joints[joint].kind {
            JointKind::Hinge => mass * GRAVITY * self.reach(joint) / give,
            JointKind::Slide => mass * GRAVITY / (0.2 * give * size),
        };
        let inertia = self.carried_inertia(joint);
        let stiffness = holding.max(inertia * MIN_FREQUENCY * MIN_FREQUENCY);
        let critical = 2.0 * (stiffness * inertia).sqrt();
        let damping = (LAG * size.sqrt() * stiffness).max(DAMPING_RATIO * critical);
        Servo::Position { stiffness, damping }
    }

    /// A velocity servo that suits a joint. As a wheel's, it moves the whole robot within a tenth
    /// of a second or so.
    pub fn velocity_servo(&self, joint: usize) -> Servo {
        let rolling = if self.roams() { self.mass() * self.reach(joint).powi(2) } else { 0.0 };
        Servo::Velocity { gain: 10.0 * (rolling + self.carried_inertia(joint)) }
    }
}
