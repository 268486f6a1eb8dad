//! What a robot's build says about how it should stand and step.

use homeon_sim::rotation_by_degrees;
use homeon_world::{Robot, World};
use nalgebra::Vector3;

use crate::foot::Foot;
use crate::layout::{self, Leg};
use crate::limbs::{self, lowest};
use crate::stance;

/// A robot as a scene should set it up.
#[derive(Clone, Debug)]
pub(crate) struct Anatomy {
    /// With the changes below made.
    pub robot: Robot,
    /// Whether its file has no motors, so that each joint gets a position servo.
    pub gets_motors: bool,
    /// Whether its file leaves it free, but it is meant to be bolted down.
    pub gets_fixed: bool,
    /// What makes it stand upright and face along x, in degrees.
    pub turn: [f64; 3],
    /// None if it is not a walker.
    pub legs: Vec<Leg>,
    pub feet: Vec<Foot>,
    /// Each joint's angle at the start.
    pub angles: Vec<f64>,
}

impl Anatomy {
    /// Unless the file `says_if_free`, as URDF does not, a robot without legs or wheels is fixed.
    pub fn of(mut robot: Robot, says_if_free: bool) -> Self {
        let gets_motors = robot.motors.is_empty();
        for joint in (robot.trunk()..robot.joints.len()).filter(|_| gets_motors) {
            robot.set_servo(joint, robot.position_servo(joint));
        }
        let angles = stance::drawn(&robot);
        let mut turned = robot.clone();
        let [roll, pitch] = layout::righting(&robot, &angles);
        turned.turn(rotation_by_degrees([roll, pitch, 0.0]));
        let limbs = if robot.roams() { limbs::legs(&turned, &angles) } else { Vec::new() };
        // One leg carries a planar robot, but on a free one it is an arm.
        if limbs.len() <= usize::from(robot.floating) {
            let rolls = (0..robot.joints.len()).any(|joint| robot.is_wheel(joint));
            let gets_fixed = robot.floating && !says_if_free && !rolls;
            if gets_fixed {
                robot.set_fixed(true);
            }
            return Self {
                robot,
                gets_motors,
                gets_fixed,
                turn: [0.0; 3],
                legs: Vec::new(),
                feet: Vec::new(),
                angles,
            };
        }

        let turn = [roll, pitch, layout::facing(&turned, &limbs, &angles)];
        if turn != [0.0; 3] {
            robot.turn(rotation_by_degrees(turn));
        }
        let legs = layout::arrange(&robot, &limbs, &angles);
        let feet: Vec<_> = legs.iter().map(|leg| Foot::of(&robot, &leg.limb)).collect();
        let angles = stance::standing(&robot, &legs, &feet);
        Self { robot, gets_motors, gets_fixed: false, turn, legs, feet, angles }
    }

    /// The mean length of its legs, in metres.
    pub fn leg_length(&self) -> f64 {
        self.feet.iter().map(|foot| foot.length).sum::<f64>() / self.feet.len() as f64
    }

    /// How far the robot has to go up for its lowest moving point to be on the ground.
    pub fn sunk(&self) -> f64 {
        let poses = self.robot.poses(&self.angles);
        let moving = self.robot.links.iter().zip(&poses).skip(usize::from(!self.robot.floating));
        -moving.map(|(link, pose)| lowest(link, pose)).fold(f64::MAX, f64::min)
    }

    /// The robot in its pose.
    pub fn world(&self) -> World {
        let mut world = World::new(self.robot.clone().into());
        world.start.angles.clone_from(&self.angles);
        world.start.offset = Vector3::z() * self.sunk().max(0.0);
        world
    }
}
