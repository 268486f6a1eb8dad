//! What it takes to be a kind of signal.

use homeon_math::Real;
use homeon_physics::RobotState;
use homeon_world::Robot;

/// A kind of signal. A value of the type is one signal of that kind, such as one joint's torque.
pub(super) trait Family: Sized {
    /// When a trace reads it.
    const MOMENT: Moment = Moment::Before;

    /// Each signal of this kind that the robot has, with its name.
    fn list(robot: &Robot) -> Vec<(String, Self)>;

    /// Its exact value, in SI units. Mark this `#[inline(always)]`.
    fn read<R: Real>(&self, frame: &Frame<R>) -> R;
}

/// What signals are read from.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'a, R> {
    /// In seconds.
    pub time: f64,
    pub state: &'a RobotState<R>,
    /// Each motor's target during the last step.
    pub targets: &'a [R],
    /// What terms have set, which is the same in all lanes.
    pub inputs: &'a [f64],
}

/// Where in a control step a trace takes a signal for that step's row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moment {
    /// At the row's time, since it tells where things stand.
    Before,
    /// At the step's end, since it tells what happened during the step.
    After,
}
