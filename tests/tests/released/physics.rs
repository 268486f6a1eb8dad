//! What `homeon_physics` has released.

use std::fmt::Debug;

use homeon_math::{Pose, Vec3};
use homeon_physics::{
    Engine, Joints, Lanes, Rapier, RobotState, lanes_obstacle, start_clearance, start_height,
};
use homeon_world::{Light, World};
use rapier3d::prelude::PhysicsWorld;

fields! {
    RobotState<f32> {
        root: Pose<f32>, angles: Vec<f32>, velocities: Vec<f32>, torques: Vec<f32>,
        touching: Vec<f32>, colliding: f32, sites: Vec<Vec3<f32>>, distances: Vec<f32>,
        lights: Vec<f32>
    }
}

members! {
    Joints { suiting, name }
    Rapier { contacts, with_joints, step_length, joint_gap }
    RobotState<f32> { read, is_sound }
}

implements! {
    Joints { Copy, Debug, Eq, Send, Sync }
    Lanes<f32> { Clone, Debug, Engine, Send, Sync }
    Rapier { Clone, Engine, Send, Sync }
    RobotState<f32> { Clone, Debug, Send, Sync }
}

functions! { lanes_obstacle, start_clearance, start_height }

fn match_joints(value: Joints) {
    match value {
        Joints::Impulse | Joints::Multibody => (),
    }
}

fn rapier_snapshot(this: &Rapier, mark: impl Fn(usize) -> u128) {
    let _: PhysicsWorld = Rapier::snapshot(this, mark);
}

#[derive(Clone)]
struct OwnEngine;

impl Engine for OwnEngine {
    type Real = f32;
    fn new(_: &World) -> Self {
        unimplemented!()
    }
    fn advance(&mut self, _: &[Self::Real]) {
        unimplemented!()
    }
    fn push(&mut self, _: usize, _: [f64; 3]) {
        unimplemented!()
    }
    fn set_lights(&mut self, _: &mut dyn Iterator<Item = Light>) {
        unimplemented!()
    }
    fn state(&self) -> &RobotState<Self::Real> {
        unimplemented!()
    }
    fn link_pose(&self, _: usize) -> Pose<Self::Real> {
        unimplemented!()
    }
}
