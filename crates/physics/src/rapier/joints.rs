//! Rapier's two kinds of joints, and which of them a robot gets.

use homeon_world::{JointKind, Robot, Servo, World};
use rapier3d::prelude::*;

use super::build;
use super::hinge::Hinge;
use super::multibody::Tree;
use crate::RobotState;

/// The least mass and moment of a link on impulse joints, for a robot of 1 kg and 1 m.
const STURDY_MASS: f64 = 0.01;
const STURDY_MOMENT: f64 = 3e-4;
/// With more legs than this, each carries less, and its links may be lighter in proportion.
const USUAL_LEGS: usize = 6;

/// How Rapier holds links together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joints {
    /// By constraints between free bodies. That is fast, but converges only if no link is light.
    Impulse,
    /// In joint coordinates, so that no joint can open.
    Multibody,
}

impl Joints {
    /// The faster kind that simulates this robot well.
    pub fn suiting(robot: &Robot) -> Self {
        let links = robot.moving_links();
        let mass: f64 = links.iter().map(|link| link.inertia.mass).sum();
        let legs = robot.joints.iter().filter(|joint| joint.parent == 0).count();
        let mass = mass * USUAL_LEGS as f64 / legs.max(USUAL_LEGS) as f64;
        let least_moment = STURDY_MOMENT * mass * robot.size().powi(2);
        let is_sturdy = links.iter().all(|link| {
            link.inertia.mass >= STURDY_MASS * mass
                && link.inertia.tensor.symmetric_eigenvalues().min() >= least_moment
        });
        // Bodies that hang from the world one by one do not load each other.
        let is_apart = robot.joints.iter().all(|joint| joint.parent == 0 && !robot.floating);
        if is_plain(robot) && (is_sturdy || is_apart) { Self::Impulse } else { Self::Multibody }
    }

    /// `impulse` or `multibody`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Impulse => "impulse",
            Self::Multibody => "multibody",
        }
    }
}

/// Whether it has no slides, armature, springs or torque motors.
fn is_plain(robot: &Robot) -> bool {
    let is_bare_hinge = |joint: &homeon_world::Joint| {
        joint.kind == JointKind::Hinge && joint.armature == 0.0 && joint.stiffness == 0.0
    };
    robot.joints.iter().all(is_bare_hinge)
        && !robot.motors.iter().any(|motor| matches!(motor.servo, Servo::Torque { .. }))
}

/// A robot's joints in Rapier's world.
#[derive(Clone)]
pub(super) enum Articulation {
    Impulse(Vec<Hinge>),
    Multibody(Tree),
}

impl Articulation {
    /// Joins the `links`, which are in the start pose.
    pub fn new(
        world: &World,
        joints: Joints,
        links: &[RigidBodyHandle],
        physics: &mut PhysicsWorld,
    ) -> Self {
        if joints == Joints::Multibody && !world.robot.joints.is_empty() {
            return Self::Multibody(Tree::new(world, links, physics));
        }
        assert!(is_plain(&world.robot), "this robot needs multibody joints");
        let hinge = |(index, &angle)| Hinge::new(&world.robot, index, angle, links, physics);
        Self::Impulse(world.start.angles.iter().enumerate().map(hinge).collect())
    }

    /// Takes one of Rapier's steps, and tells `torque` each joint's index and its motor's torque.
    pub fn step(
        &mut self,
        targets: &[f32],
        physics: &mut PhysicsWorld,
        mut torque: impl FnMut(usize, f32),
    ) {
        let hinges = match self {
            Self::Impulse(hinges) => hinges,
            Self::Multibody(tree) => return tree.step(targets, physics, torque),
        };
        let fastest = hinges.iter().map(|hinge| hinge.velocity.abs()).fold(0.0, f32::max);
        let solver = &mut physics.integration_parameters;
        solver.num_solver_iterations = build::substeps(fastest * solver.dt);
        hinges.iter().for_each(|hinge| hinge.prepare(targets, physics));
        physics.step();
        for (index, hinge) in hinges.iter_mut().enumerate() {
            torque(index, hinge.measure(targets, physics));
        }
    }

    pub fn report(&self, state: &mut RobotState<f32>) {
        for index in 0..state.angles.len() {
            (state.angles[index], state.velocities[index]) = match self {
                Self::Impulse(hinges) => (hinges[index].angle, hinges[index].velocity),
                Self::Multibody(tree) => tree.motion(index),
            };
        }
    }

    pub fn gap(&self, bodies: &RigidBodySet) -> f32 {
        match self {
            Self::Impulse(hinges) => {
                hinges.iter().map(|hinge| hinge.gap(bodies)).fold(0.0, f32::max)
            }
            Self::Multibody(_) => 0.0,
        }
    }

    pub fn has_run_away(&self) -> bool {
        matches!(self, Self::Multibody(tree) if tree.has_run_away())
    }
}
