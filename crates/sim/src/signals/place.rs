//! Where the robot is, and when.

use homeon_math::Real;
use homeon_world::Robot;

use super::family::{Family, Frame};

/// `time`
#[derive(Clone, Debug)]
pub(super) struct Clock;

impl Family for Clock {
    fn list(_: &Robot) -> Vec<(String, Self)> {
        vec![("time".to_owned(), Self)]
    }

    #[inline(always)]
    fn read<R: Real>(&self, frame: &Frame<R>) -> R {
        R::constant(frame.time)
    }
}

/// `root.x`, `root.y` and `root.z`, by the axis.
#[derive(Clone, Debug)]
pub(super) struct RootPosition(usize);

impl Family for RootPosition {
    fn list(_: &Robot) -> Vec<(String, Self)> {
        ["root.x", "root.y", "root.z"].map(String::from).into_iter().zip((0..).map(Self)).collect()
    }

    #[inline(always)]
    fn read<R: Real>(&self, frame: &Frame<R>) -> R {
        let position = &frame.state.root.position;
        *[&position.x, &position.y, &position.z][self.0]
    }
}
