//! A robot with everything that is known of it.

use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut};

use crate::Robot;

/// A [`Robot`] with the details that its own fields have no room for.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Machine {
    /// Its links, joints, motors and sites.
    pub robot: Robot,
    /// The rest.
    pub details: Details,
}

/// What a robot's file says beyond a [`Robot`], whose parts it refers to by their indices.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Details {
    /// For each joint that has dry friction, the torque that it takes to move it at all, in N·m.
    pub dry_friction: BTreeMap<usize, f64>,
}

impl From<Robot> for Machine {
    fn from(robot: Robot) -> Self {
        Self { robot, details: Details::default() }
    }
}

impl Deref for Machine {
    type Target = Robot;

    fn deref(&self) -> &Robot {
        &self.robot
    }
}

impl DerefMut for Machine {
    fn deref_mut(&mut self) -> &mut Robot {
        &mut self.robot
    }
}
