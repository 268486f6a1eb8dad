//! How fast a robot steps, within the limits on its servos' speed.

use homeon_world::Servo;

use crate::anatomy::Anatomy;
use crate::steps::{self, Share};
use crate::wiring::motor_of;

/// Steps a second for a leg of one metre. Like a pendulum, a shorter one is quicker.
const FREQUENCY: f64 = 1.35;
/// A trot on upright legs topples unless it is this much quicker.
const HASTE: f64 = 1.6;
/// The lowest share of its usual pace that a gait is slowed to.
const SLOWEST: f64 = 0.02;

#[derive(Clone, Debug)]
pub(crate) struct Tempo {
    /// The steps a second that suit its size.
    pub frequency: f64,
    pub trots: bool,
    /// How many half strides a second a foot moves.
    pub pace: f64,
    /// The share of the usual pace that this is.
    pub share: f64,
    /// How fast a foot then moves, in m/s.
    pub foot_speed: f64,
    /// The joint whose limit slows it, if any does.
    pub slowest: Option<usize>,
}

impl Tempo {
    /// That of a robot with legs.
    pub fn of(anatomy: &Anatomy) -> Self {
        let Anatomy { robot, legs, feet, angles, .. } = anatomy;
        let frequency = (FREQUENCY / anatomy.leg_length().sqrt()).min(4.0);
        let trots = legs.len() > 2 && !feet.iter().any(|foot| foot.is_sprawled);
        let usual = if trots { HASTE } else { 1.0 } * 4.0 * frequency;
        let (shares, stride) = steps::plan(robot, legs, feet, angles);
        let allowed = |share: &Share| {
            let motor = motor_of(robot, share.joint);
            let turn = share.stroke.abs().max(share.lift.abs());
            let is_limited = matches!(motor.servo, Servo::Position { .. });
            is_limited.then_some((share.joint, motor.max_speed / (turn * usual)))
        };
        let limits = shares.iter().flatten().filter_map(allowed).filter(|limit| limit.1 < 1.0);
        let slowest = limits.min_by(|a, b| a.1.total_cmp(&b.1));
        let share = slowest.map_or(1.0, |limit| limit.1.max(SLOWEST));
        let pace = share * usual;
        let slowest = slowest.map(|limit| limit.0);
        Self { frequency, trots, pace, share, foot_speed: pace * stride, slowest }
    }
}
