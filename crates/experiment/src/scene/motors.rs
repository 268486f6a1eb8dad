//! What a scene changes about its robot's motors.

use homeon_input::{Key, Problem, fits, suggest};
use homeon_world::Robot;
use serde::Deserialize;

/// The `[motors]` table.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Motors {
    /// How fast a position servo's target may move, in rad/s.
    pub max_speed: Option<f64>,
    /// Patterns for the names of the joints that hang limp.
    disabled: Vec<String>,
}

impl Motors {
    pub fn fit(&self, robot: &mut Robot) -> Result<(), Problem> {
        let key = Key::new("motors");
        if let Some(speed) = self.max_speed {
            key.child("max_speed").within(speed, 0.001..=1000.0)?;
        }
        for (index, pattern) in self.disabled.iter().enumerate() {
            for motor in matching(robot, pattern, &key.child("disabled").child(index))? {
                robot.motors[motor].scale_strength(0.0);
            }
        }
        Ok(())
    }
}

/// The motors whose joints' names fit a pattern. There must be one at least.
fn matching(robot: &Robot, pattern: &str, key: &Key) -> Result<Vec<usize>, Problem> {
    let names = || robot.motors.iter().map(|motor| &robot.joints[motor.joint].name);
    let found = names().enumerate().filter(|(_, name)| fits(pattern, name));
    let found: Vec<_> = found.map(|(motor, _)| motor).collect();
    if found.is_empty() {
        let message = format!("no joint with a motor is named like {pattern:?}");
        return Err(key.problem(message, suggest(pattern, names())));
    }
    Ok(found)
}
