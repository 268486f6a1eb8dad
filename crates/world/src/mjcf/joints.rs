//! Joints, and the ranges that they and their actuators have.

use homeon_input::Error;
use mjcf_rs::body::{self, JointType};
use nalgebra::{Isometry3, Unit, Vector3};

use crate::ranges::{bound, travel};
use crate::xml::Element;
use crate::{Joint, JointKind};

pub(super) const JOINTS: &str = "joint freejoint";

pub(super) fn frees(joint: &Element) -> bool {
    joint.tag == "freejoint" || joint.text("type") == Some("free")
}

pub(super) fn is_free(body: &Element) -> bool {
    body.all(JOINTS).any(frees)
}

/// The hinges and slides of a body and its descendants.
pub(super) fn count_joints(body: &Element) -> usize {
    let own = body.all(JOINTS).filter(|joint| !frees(joint)).count();
    own + body.all("body").map(count_joints).sum::<usize>()
}

pub(super) fn second_robot(joint: &Element) -> Error {
    let help =
        "keep one free body directly in <worldbody>, with all other joints in bodies inside it";
    joint.error("this joint is not supported here: a file holds one robot", help)
}

/// What actuators and keyframes need to know of a joint.
pub(super) struct Coordinate {
    /// MuJoCo's angle in the rest pose, where ours is zero.
    pub reference: f64,
    /// The most torque that it takes from an actuator.
    pub max_torque: f64,
    pub dry_friction: f64,
    /// Its index in MuJoCo's `qpos`.
    pub address: usize,
    /// What `inheritrange` takes. MuJoCo leaves the range of a joint without limits as it is written.
    pub range: Option<[f64; 2]>,
}

/// A joint, given its body's `pose` in the world.
pub(super) fn joint(
    element: &Element,
    joint: &body::Joint,
    name: String,
    parent: usize,
    pose: &Isometry3<f64>,
    address: usize,
) -> Result<(Joint, Coordinate), Error> {
    let range = limits(element, "range", "limited", joint.range)?.and_then(travel);
    let ours = Joint {
        name,
        kind: if joint.type_ == JointType::Slide { JointKind::Slide } else { JointKind::Hinge },
        parent,
        axis: Unit::new_normalize(pose.rotation * Vector3::from(joint.axis)),
        limits: range.map(|range| range.map(|angle| angle - joint.ref_)),
        damping: joint.damping,
        armature: joint.armature,
        stiffness: joint.stiffness,
        slack: joint.springref - joint.ref_,
    };
    let max_torque = force_limit(element, "actuatorfrcrange", "actuatorfrclimited")?;
    let written =
        element.numbers("range").try_into().ok().filter(|[low, high]: &[f64; 2]| low < high);
    let (range, dry_friction) = (range.or(written.and_then(travel)), joint.frictionloss);
    Ok((ours, Coordinate { reference: joint.ref_, max_torque, dry_friction, address, range }))
}

/// The `range` of attribute `name` if its switch, such as `limited`, leaves it in force.
fn limits(
    element: &Element,
    name: &str,
    switch: &str,
    range: Option<[f64; 2]>,
) -> Result<Option<[f64; 2]>, Error> {
    match (element.text(switch), range) {
        (Some("false"), _) | (None | Some("auto"), None | Some([0.0, 0.0])) => Ok(None),
        (_, Some([low, high])) if low < high => Ok(range),
        (_, Some(_)) => Err(element.error_in(
            name,
            format!("`{name}` is empty or reversed"),
            "write the lower bound first, then a higher one",
        )),
        (_, None) => Err(element.error(
            format!("<{}> has {switch}=\"true\" but no `{name}`", element.tag),
            format!("add {name}=\"LOW HIGH\", or {switch}=\"false\""),
        )),
    }
}

/// The range in attribute `name`, which is endless unless its switch leaves it in force.
pub(super) fn range(element: &Element, name: &str, switch: &str) -> Result<[f64; 2], Error> {
    let written: Option<[f64; 2]> = element.numbers(name).try_into().ok();
    let range = limits(element, name, switch, written.map(|ends| ends.map(bound)))?;
    Ok(range.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]))
}

/// The end of a range of forces, which must be the same both ways.
pub(super) fn force_limit(element: &Element, name: &str, switch: &str) -> Result<f64, Error> {
    match range(element, name, switch)? {
        [low, high] if low == -high => Ok(high),
        [low, high] => Err(element.error_in(
            name,
            format!("a `{name}` that differs by direction is not supported"),
            format!("write {name}=\"-{0} {0}\"", high.max(-low)),
        )),
    }
}
