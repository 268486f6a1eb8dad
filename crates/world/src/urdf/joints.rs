//! Joints, and the motors that their limits imply.

use std::collections::BTreeMap;

use homeon_input::Error;
use nalgebra::{Isometry3, Unit, Vector3};

use super::drives::Drive;
use super::pose::vector;
use crate::limits::{MAX_JOINTS, too_many_joints};
use crate::ranges::{bound, looks_like_degrees, travel};
use crate::xml::{Element, Warnings};
use crate::{Joint, JointKind, Link, Motor, Robot, Servo};

/// Adds a joint at `pose` in the world with its `child`, unless it is fixed. Returns the child's link.
pub(super) fn add(
    robot: &mut Robot,
    element: &Element,
    mut parent: usize,
    pose: &Isometry3<f64>,
    child: &str,
    warnings: &mut Warnings,
) -> Result<usize, Error> {
    let (name, kind) = (element.text("name").unwrap_or_default(), element.text("type"));
    if kind == Some("fixed") {
        return Ok(parent);
    }
    let given = element.child("axis").and_then(|axis| vector(axis, "xyz"));
    let Some(axis) = Unit::try_new(given.unwrap_or(Vector3::x()), 1e-10) else {
        let at = element.child("axis").unwrap_or(element);
        return Err(at.error("the axis gives no direction", "write an axis that is not zero"));
    };
    if let Some(mimic) = element.child("mimic") {
        warnings.add(&mimic.at, "<mimic> is not simulated: the joint moves by itself");
    }
    if let Some(safety) = element.child("safety_controller") {
        warnings.add(&safety.at, "<safety_controller> is not simulated");
    }

    let motions = match kind {
        Some("planar") => {
            let first = Unit::new_normalize(
                Vector3::ith(axis.iamin(), 1.0).cross(&axis).cross(&axis) * -1.0,
            );
            let second = Unit::new_normalize(axis.cross(&first));
            vec![
                ("#0", JointKind::Slide, first),
                ("#1", JointKind::Slide, second),
                ("", JointKind::Hinge, axis),
            ]
        }
        Some("spherical") => {
            warnings.add(
                &element.at,
                "a spherical joint becomes three hinges without limits, about x, y and z",
            );
            vec![
                ("#0", JointKind::Hinge, Vector3::x_axis()),
                ("#1", JointKind::Hinge, Vector3::y_axis()),
                ("", JointKind::Hinge, Vector3::z_axis()),
            ]
        }
        Some("prismatic") => vec![("", JointKind::Slide, axis)],
        _ => vec![("", JointKind::Hinge, axis)],
    };
    for (suffix, kind, axis) in motions {
        if robot.joints.len() == MAX_JOINTS {
            return Err(too_many_joints(element));
        }
        robot.joints.push(Joint {
            name: format!("{name}{suffix}"),
            kind,
            parent,
            axis: pose.rotation * axis,
            limits: limits(element, warnings)?,
            damping: dynamics(element, "damping"),
            armature: 0.0,
            stiffness: 0.0,
            slack: 0.0,
        });
        parent = robot.links.len();
        robot.links.push(Link::bare(format!("{child}{suffix}"), pose.translation.vector));
    }
    Ok(parent)
}

fn limit(joint: &Element, name: &str) -> Option<f64> {
    joint.child("limit")?.number(name).map(bound)
}

fn dynamics(joint: &Element, name: &str) -> f64 {
    joint.child("dynamics").and_then(|found| found.number(name)).unwrap_or(0.0)
}

/// The dry friction of each joint that has any.
pub(super) fn dry_friction(
    robot: &Robot,
    elements: &[&Element],
    warnings: &mut Warnings,
) -> BTreeMap<usize, f64> {
    let friction = |joint: usize| dynamics(elements[joint], "friction");
    for Motor { joint, .. } in
        robot.motors.iter().filter(|motor| friction(motor.joint) >= motor.max_torque)
    {
        let message = "a joint's `friction` is at least its `effort`, so its motor cannot move it; a scene's `body.dry_friction` can lower it";
        warnings.add(&elements[*joint].at, message);
    }
    (0..elements.len())
        .map(|joint| (joint, friction(joint)))
        .filter(|(_, torque)| *torque > 0.0)
        .collect()
}

fn limits(joint: &Element, warnings: &mut Warnings) -> Result<Option<[f64; 2]>, Error> {
    if !matches!(joint.text("type"), Some("revolute" | "prismatic")) {
        return Ok(None);
    }
    let at = joint.child("limit").unwrap_or(joint);
    match ["lower", "upper"].map(|name| limit(joint, name).unwrap_or(0.0)) {
        // Exporters leave both at zero, and Bullet marks a free joint by the other two pairs.
        [0.0, 0.0] | [0.0 | 1.0, -1.0] => {
            warnings.add(
                &at.at,
                "a joint with no range between `lower` and `upper` has no limits here",
            );
            Ok(None)
        }
        [lower, upper] if lower <= upper => {
            if joint.text("type") == Some("revolute") && looks_like_degrees([lower, upper]) {
                let message = format!(
                    "the limits {lower} and {upper} look like degrees, but URDF has radians"
                );
                warnings.add_of_kind("degrees".to_owned(), &at.at, message);
            }
            Ok(travel([lower, upper]))
        }
        _ => Err(at.error_in("lower", "`lower` is above `upper`", "swap them")),
    }
}

/// Gives each joint with a drive a servo, but for those that the file marks as idle by an effort of zero.
pub(super) fn add_motors(
    robot: &mut Robot,
    elements: &[&Element],
    drives: &[Option<Drive>],
    warnings: &mut Warnings,
) {
    let positive = |element: &Element, name| limit(element, name).filter(|value| *value > 0.0);
    let has_efforts = elements.iter().any(|element| positive(element, "effort").is_some());
    let mut motors = Vec::new();
    for (joint, &element) in elements.iter().enumerate() {
        let at = &element.child("limit").unwrap_or(element).at;
        if element.text("type") == Some("planar") || drives[joint].is_none() {
            continue;
        } else if has_efforts && limit(element, "effort") == Some(0.0) {
            warnings.add(at, "a joint with effort=\"0\" has no motor");
            continue;
        } else if positive(element, "effort").is_none() {
            warnings.add(
                at,
                "a joint with no `effort` has no limit on its torque; a scene can set one",
            );
        }
        let [max_torque, max_speed] =
            ["effort", "velocity"].map(|name| positive(element, name).unwrap_or(f64::INFINITY));
        let target_limits = [-max_torque, max_torque];
        motors.push(Motor {
            joint,
            servo: Servo::Torque { gain: 1.0 },
            max_torque,
            max_speed,
            target_limits,
        });
    }
    // Gains depend on whether the robot roams, and that on which joints have motors.
    robot.motors = motors;
    for index in 0..robot.motors.len() {
        let joint = robot.motors[index].joint;
        let Drive { position, velocity } = drives[joint].unwrap_or_default();
        let spins = if position == velocity { robot.is_wheel(joint) } else { velocity };
        let servo = if spins { robot.velocity_servo(joint) } else { robot.position_servo(joint) };
        robot.set_servo(joint, servo);
    }
}
