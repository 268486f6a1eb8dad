//! Whether a robot has anything to do with the ground.

use crate::{JointKind, Machine, Robot};

/// The depth, in metres, that still counts as touching.
const TOUCHING: f64 = 1e-3;

impl Robot {
    /// Whether it would fall without the ground: freely, or along a slide before its trunk.
    pub(crate) fn needs_ground(&self) -> bool {
        let mut carriers = self.joints[..self.trunk()].iter();
        self.floating
            || carriers.any(|joint| joint.kind == JointKind::Slide && joint.axis.z.abs() > 1e-3)
    }

    /// How far its moving links reach into the ground in the rest pose, or zero if they only touch it.
    pub(crate) fn depth_in_ground(&self) -> f64 {
        let bottoms = self.moving_links().iter().flat_map(|link| {
            let solids = link.solids.iter().filter(|solid| solid.collides);
            solids.map(|solid| link.origin.z + solid.bounds()[0].z)
        });
        let depth = -bottoms.fold(0.0, f64::min);
        if depth > TOUCHING { depth } else { 0.0 }
    }
}

impl Machine {
    /// Lets a robot that is [mounted in empty space](crate::Details::lacks_ground) move through the
    /// ground. If the arena `has_things` to touch, which stand on the ground, that stays solid.
    pub fn clear_ground(&mut self, has_things: bool) {
        if !self.details.lacks_ground || self.needs_ground() {
            return;
        }
        let depth = self.depth_in_ground();
        if !has_things {
            let solids = self.links.iter_mut().flat_map(|link| &mut link.solids);
            solids.for_each(|solid| solid.collides = false);
        } else if depth > 0.0 && !self.roams() {
            let message = format!(
                "the robot is mounted {depth:.3} m inside the arena's ground, where it may jam; raise it with `start.lift`"
            );
            self.warnings.insert(0, message);
        }
    }
}
