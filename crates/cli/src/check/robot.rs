//! What `homeon check` says of a robot.

use homeon_experiment::{Backend, Checkup, Scene, Signals, Starter};
use homeon_input::{Error, File};
use homeon_world::{JointKind, Motor, Robot, Servo, World};
use serde_json::{Value, json};

use super::Findings;
use crate::output::count;

impl Findings {
    /// It is tried out as `homeon new --robot` would set it up.
    pub(super) fn robot_file(&mut self, file: &File) -> Result<(), Error> {
        let robot = Robot::load(file)?;
        self.robot(&robot, &Signals::of(&robot));
        let starter = Starter::new(robot, file);
        let legs = starter.legs().len();
        self.lines.push(format!("legs: {legs}"));
        self.add(json!({ "legs": legs }));
        self.checkup(&starter.world());
        Ok(())
    }

    pub(super) fn robot_in(&mut self, scene: &Scene) {
        self.robot(scene.robot(), scene.signals());
        self.checkup(&World { robot: scene.robot().clone().into(), ..scene.world(0) });
    }

    fn robot(&mut self, robot: &Robot, signals: &Signals) {
        let (mass, joints, motors) = (robot.mass(), robot.joints.len(), robot.motors.len());
        self.lines.push(format!(
            "robot: {mass:.3} kg, {}, {}, {}",
            count(joints, "joint", "joints"),
            count(motors, "motor", "motors"),
            match (robot.floating, robot.roams()) {
                (true, _) => "free to move",
                (_, true) => "travelling on its first joints",
                _ => "fixed to the world",
            },
        ));
        let signals: Vec<_> = signals.names_with_sensors_first().collect();
        let servos: Vec<_> = robot.motors.iter().map(|motor| servo(robot, motor)).collect();
        self.add(json!({ "mass": mass, "joints": joints, "motors": motors }));
        self.add(json!({ "signals": signals, "targets": robot.targets(), "servos": servos }));
        self.warnings.extend(robot.warnings.iter().cloned());
    }

    fn checkup(&mut self, world: &World) {
        let Checkup { joints, step, sag, separation, tracking, warnings, .. } = Checkup::of(world);
        let engine = Backend::REFERENCE.name();
        self.lines.push(format!("{engine}: {joints} joints, steps of {:.1} ms", 1000.0 * step));
        let millimetres =
            |name, length: Option<f64>| Some(format!("{name} {:.1} mm", 1000.0 * length?.max(0.0)));
        let tracked = tracking.map(|(joint, error)| {
            let joint = &world.robot.joints[joint];
            let unit = if joint.kind == JointKind::Slide { "m" } else { "rad" };
            format!("tracking error {error:.3} {unit} at {:?}", joint.name)
        });
        let found = [millimetres("sag", sag), millimetres("joint separation", separation), tracked];
        let found: Vec<_> = found.into_iter().flatten().collect();
        if !found.is_empty() {
            self.lines.push(format!("tried out: {}", found.join(", ")));
        }
        self.add(json!({ format!("{engine}_joints"): joints, "sag": sag, "joint_separation": separation }));
        self.add(json!({ "tracking_error": tracking.map(|worst| worst.1) }));
        self.warnings.extend(warnings);
    }
}

/// With the keys of a scene's `[[motors.servos]]`. No limit on the torque is `null`.
fn servo(robot: &Robot, motor: &Motor) -> Value {
    let [_, stiffness, damping] = motor.servo.factors();
    let kind = match motor.servo {
        Servo::Position { .. } => "position",
        Servo::Velocity { .. } => "velocity",
        Servo::Torque { .. } => "torque",
    };
    let (joint, max_torque) = (&robot.joints[motor.joint].name, motor.max_torque);
    json!({ "joint": joint, "kind": kind, "stiffness": stiffness, "damping": damping, "max_torque": max_torque })
}
