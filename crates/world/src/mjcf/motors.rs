//! Actuators as motors, with their gears folded in so that targets are the joint's own.

use std::cell::LazyCell;

use homeon_input::{Error, suggest};

use super::felt_inertia;
use super::joints::{self, Coordinate};
use crate::xml::{Element, Warnings, among};
use crate::{Motor, Robot, Servo};

pub(super) fn build(
    root: &Element,
    robot: &Robot,
    coordinates: &[Coordinate],
    warnings: &mut Warnings,
) -> Result<Vec<Motor>, Error> {
    let mut motors: Vec<Motor> = Vec::new();
    let inertias = LazyCell::new(|| felt_inertia::of_joints(robot));
    for element in root.all("actuator").flat_map(|block| &block.children) {
        if let Some(what) = obstacle(element) {
            warnings.add(&element.at, format!("{what} is not simulated, and is left out"));
            continue;
        }
        if element.tag == "general" && element.text("dyntype").is_some_and(|kind| kind != "none") {
            warnings.add(element.place("dyntype"), "an actuator's filter is not simulated");
        }
        let joint = driven_joint(element, robot)?;
        if motors.iter().any(|earlier| earlier.joint == joint) {
            let message = format!("the joint {:?} has two actuators", robot.joints[joint].name);
            let help = "keep one; <position> has `kv` for damping";
            return Err(element.error_in("joint", message, help));
        }
        motors.push(motor(element, joint, &coordinates[joint], || inertias[joint])?);
    }
    Ok(motors)
}

/// The gain of an actuator, and the factors of length and velocity in its bias.
fn law(element: &Element) -> [f64; 3] {
    let has_bias = element.text("biastype") == Some("affine");
    let bias = if has_bias { element.numbers("biasprm") } else { Vec::new() };
    let factor = |index: usize| bias.get(index).copied().unwrap_or(0.0);
    [element.number("gainprm").unwrap_or(1.0), factor(1), factor(2)]
}

/// What this actuator is, if it is not a position, velocity or torque motor on a joint.
fn obstacle(element: &Element) -> Option<String> {
    let is_other = |name, known| element.text(name).is_some_and(|kind| !among(kind, known));
    let drives = ["tendon", "site", "cranksite", "body"];
    let [gain, length, velocity] = law(element);
    let has_offset = element.text("biastype") == Some("affine")
        && element.number("biasprm").is_some_and(|offset| offset != 0.0);
    if !among(&element.tag, "motor position velocity general") {
        Some(format!("<{}>", element.tag))
    } else if let Some(other) = drives.into_iter().find(|name| element.text(name).is_some()) {
        Some(format!("an actuator on a {other}"))
    } else if is_other("dyntype", "none filter filterexact")
        || is_other("gaintype", "fixed")
        || is_other("biastype", "none affine")
        || has_offset
        || length > 0.0
        || velocity > 0.0 && length != -gain
        || gain == 0.0 && element.tag == "general"
    {
        Some("a <general> that is no position, velocity or torque motor".to_owned())
    } else {
        None
    }
}

fn driven_joint(element: &Element, robot: &Robot) -> Result<usize, Error> {
    let Some(name) = element.text("joint").or(element.text("jointinparent")) else {
        return Err(element.error("the actuator drives nothing", "add joint=\"NAME\""));
    };
    robot.joints.iter().position(|joint| joint.name == name).ok_or_else(|| {
        let help = suggest(name, robot.joints.iter().map(|joint| &joint.name));
        element.error_in("joint", format!("there is no hinge or slide {name:?}"), help)
    })
}

fn motor(
    element: &Element,
    joint: usize,
    coordinate: &Coordinate,
    inertia: impl Fn() -> f64,
) -> Result<Motor, Error> {
    let gear = element.number("gear").unwrap_or(1.0);
    if gear == 0.0 {
        return Err(element.error_in(
            "gear",
            "the gear is zero",
            "write gear=\"1\" for a direct drive",
        ));
    }
    // The gear scales both the error that a servo sees and the torque that it gives. A control of
    // 1 is a target of 1 / `controls`.
    let [gain, length, velocity] = law(element);
    let (servo, controls, reference) = if length < 0.0 || element.tag == "position" {
        let stiffness = -length * gear * gear;
        let damping = match velocity > 0.0 {
            true => 2.0 * velocity * (stiffness * inertia()).sqrt(),
            false => velocity.abs() * gear * gear,
        };
        let ratio = if length < 0.0 { -length / gain } else { 1.0 };
        (Servo::Position { stiffness, damping }, gear * ratio, coordinate.reference)
    } else if velocity < 0.0 || element.tag == "velocity" {
        let ratio = if velocity < 0.0 { -velocity / gain } else { 1.0 };
        (Servo::Velocity { gain: -velocity * gear * gear }, gear * ratio, 0.0)
    } else {
        (Servo::Torque { gain: 1.0 }, 1.0 / (gear * gain), 0.0)
    };

    let share = element.number("inheritrange").filter(|share| *share > 0.0 && length == -gain);
    let range = match share.zip(coordinate.range) {
        Some(_) if element.text("ctrllimited") == Some("false") => {
            [f64::NEG_INFINITY, f64::INFINITY]
        }
        Some((share, [low, high])) => {
            [-share, share].map(|share| (low + high + share * (high - low)) / 2.0)
        }
        None => joints::range(element, "ctrlrange", "ctrllimited")?,
    };
    let [one, other] = range.map(|control| control / controls - reference);
    let mut max_torque = joints::force_limit(element, "forcerange", "forcelimited")? * gear.abs();
    if matches!(servo, Servo::Torque { .. }) {
        max_torque = max_torque.min(one.abs().max(other.abs()));
    }
    Ok(Motor {
        joint,
        servo,
        max_torque: max_torque.min(coordinate.max_torque),
        max_speed: f64::INFINITY,
        target_limits: [one.min(other), one.max(other)],
    })
}
