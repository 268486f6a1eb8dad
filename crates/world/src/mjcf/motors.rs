//! Actuators as servos, with their gears folded in so that targets are the joint's own.

use homeon_input::{Error, suggest};
use mjcf_rs::Model;
use mjcf_rs::extras::Actuator;

use super::element::Element;
use super::links::Tree;
use crate::{Motor, Servo};

pub(super) fn build(root: &Element, model: &Model, tree: &Tree) -> Result<Vec<Motor>, Error> {
    let mut motors: Vec<Motor> = Vec::new();
    let elements = root.all("actuator").flat_map(|block| &block.children);
    for (element, actuator) in elements.zip(&model.actuators) {
        let motor = motor(element, actuator, tree)?;
        if motors.iter().any(|earlier| earlier.joint == motor.joint) {
            let message =
                format!("the joint {:?} has two actuators", tree.joints[motor.joint].name);
            return Err(element.error_in(
                "joint",
                message,
                "keep one; <position> has `kv` for damping",
            ));
        }
        motors.push(motor);
    }
    Ok(motors)
}

fn motor(element: &Element, actuator: &Actuator, tree: &Tree) -> Result<Motor, Error> {
    let Some(name) = element.text("joint") else {
        return Err(element.error("the actuator drives nothing", "add joint=\"NAME\""));
    };
    let Some(joint) = tree.joints.iter().position(|joint| joint.name == name) else {
        let help = suggest(name, tree.joints.iter().map(|joint| &joint.name));
        return Err(element.error_in("joint", format!("there is no hinge {name:?}"), help));
    };
    let gear = actuator.gear[0];
    if gear == 0.0 {
        return Err(element.error_in(
            "gear",
            "the gear is zero",
            "write gear=\"1\" for a direct drive",
        ));
    }
    // The gear scales both the error that the servo sees and the torque that it gives.
    let gain = actuator.kp.unwrap_or(1.0) * gear * gear;
    let (servo, reference) = if element.tag == "position" {
        let damping = actuator.kv.unwrap_or(0.0) * gear * gear;
        (Servo::Position { stiffness: gain, damping }, tree.references[joint])
    } else {
        (Servo::Velocity { gain }, 0.0)
    };

    let max_torque = match element.limits("forcerange", "forcelimited", actuator.force_range)? {
        None => f64::INFINITY,
        Some([low, high]) if low == -high => high * gear.abs(),
        Some([low, high]) => {
            let help = format!("write forcerange=\"-{0} {0}\"", high.max(-low));
            return Err(element.error_in(
                "forcerange",
                "a `forcerange` that differs by direction is not supported",
                help,
            ));
        }
    };
    let controls = element.limits("ctrlrange", "ctrllimited", actuator.ctrl_range)?;
    let [one, other] = controls
        .unwrap_or([f64::NEG_INFINITY, f64::INFINITY])
        .map(|control| control / gear - reference);
    Ok(Motor { joint, servo, max_torque, target_limits: [one.min(other), one.max(other)] })
}
