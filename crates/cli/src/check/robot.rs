//! What `homeon check` says of a robot.

use homeon_experiment::Scene;
use homeon_input::{Error, File};
use homeon_world::Robot;
use serde_json::json;

use super::Findings;
use crate::output::count;

impl Findings {
    pub(super) fn robot_file(&mut self, file: &File) -> Result<(), Error> {
        self.robot(&Robot::load(file)?);
        Ok(())
    }

    pub(super) fn robot_in(&mut self, scene: &Scene) {
        self.robot(scene.robot());
    }

    fn robot(&mut self, robot: &Robot) {
        let (mass, joints, motors) = (robot.mass(), robot.joints.len(), robot.motors.len());
        self.lines.push(format!(
            "robot: {mass:.3} kg, {}, {}, {}",
            count(joints, "joint", "joints"),
            count(motors, "motor", "motors"),
            if robot.floating { "free to move" } else { "fixed to the world" },
        ));
        let signals: Vec<_> = robot.signals().into_iter().map(|(name, _)| name).collect();
        self.add(json!({ "mass": mass, "joints": joints, "motors": motors }));
        self.add(json!({ "signals": signals, "targets": robot.targets() }));
        self.warnings.extend(robot.warnings.iter().cloned());
    }
}
