//! Which elements and attributes URDF has, and what their values look like.
//!
//! Unlike MJCF, the format is open: tools add their own elements. So what is unknown only warns.

use homeon_input::{Error, suggest};

use super::friction::NESTING;
use crate::xml::Value::{Bounds, Choice, Direction, Numbers, Text, Unsigned};
use crate::xml::{Attributes, Element, Value, Warnings, among};

const TYPES: &str = "revolute continuous prismatic fixed floating planar spherical";
/// What Gazebo and Bullet add that would change the motion, apart from sliding friction.
const FOREIGN_PHYSICS: &str = "kp kd selfCollide self_collide turnGravityOff gravity static dampingFactor \
     springStiffness joint rolling_friction spinning_friction restitution stiffness damping inertia_scaling";

struct Grammar {
    attributes: Attributes,
    /// The attributes and the children that it must have.
    needed: [&'static str; 2],
    children: &'static str,
}

/// `None` for an element whose contents are not checked.
fn grammar(tag: &str) -> Option<Grammar> {
    const NAME: Attributes = &[("name", Text)];
    let (attributes, needed, children): (Attributes, _, _) = match tag {
        "robot" => (
            &[("name version", Text)],
            ["", ""],
            "link joint material gazebo transmission ros2_control sensor mujoco",
        ),
        "link" => (&[("name type", Text)], ["name", ""], "inertial visual collision contact"),
        "inertial" => (&[], ["", "mass"], "origin mass inertia"),
        "visual" => (NAME, ["", "geometry"], "origin geometry material"),
        "collision" => {
            (NAME, ["", "geometry"], "origin geometry material surface contact_coefficients")
        }
        "geometry" => (&[], ["", ""], "box cylinder sphere capsule mesh"),
        "origin" => (&[("xyz rpy", Numbers(3, 3)), ("quat_xyzw", Direction(4))], ["", ""], ""),
        "mass" | "lateral_friction" => (&[("value", Unsigned(1, 1))], ["value", ""], ""),
        "inertia" => (&[("ixx iyy izz ixy ixz iyz", Numbers(1, 1))], ["", ""], ""),
        "box" => (&[("size", Unsigned(3, 3))], ["size", ""], ""),
        "sphere" => (&[("radius", Unsigned(1, 1))], ["radius", ""], ""),
        "cylinder" | "capsule" => (&[("radius length", Unsigned(1, 1))], ["radius length", ""], ""),
        "mesh" => (&[("filename", Text), ("scale", Numbers(1, 3))], ["filename", ""], ""),
        "joint" => (
            &[("name dont_collapse", Text), ("type", Choice(TYPES))],
            ["name type", "parent child"],
            "origin parent child axis limit dynamics mimic calibration safety_controller",
        ),
        "parent" | "child" => (&[("link", Text)], ["link", ""], ""),
        "axis" => (&[("xyz", Numbers(3, 3))], ["", ""], ""),
        "limit" => (&[("lower upper effort velocity", Bounds(1))], ["", ""], ""),
        "dynamics" => (&[("damping friction", Unsigned(1, 1))], ["", ""], ""),
        _ => return None,
    };
    Some(Grammar { attributes, needed, children })
}

/// Whether an element's contents are checked.
pub(super) fn is_checked(tag: &str) -> bool {
    grammar(tag).is_some()
}

/// What attribute `name` of element `tag` holds.
pub(super) fn value(tag: &str, name: &str) -> Option<Value> {
    grammar(tag)?.attributes.iter().find(|(names, _)| among(name, names)).map(|(_, value)| *value)
}

fn warn_of_foreign(holder: &Element, outermost: &str, warnings: &mut Warnings) {
    for child in holder.all(FOREIGN_PHYSICS) {
        warnings.add(&child.at, format!("<{}> in <{outermost}> is not simulated", child.tag));
    }
    holder.all(NESTING).for_each(|child| warn_of_foreign(child, outermost, warnings));
}

/// Refuses values of the wrong form and what is missing, and warns of what is unknown.
pub(super) fn check(element: &Element, warnings: &mut Warnings) -> Result<(), Error> {
    let tag = element.tag.as_str();
    if among(tag, "gazebo contact surface") {
        warn_of_foreign(element, tag, warnings);
        return element.all("lateral_friction").try_for_each(|child| check(child, warnings));
    }
    let Some(Grammar { attributes, needed, children }) = grammar(tag) else { return Ok(()) };
    for attribute in &element.attributes {
        let name = &attribute.name;
        match attributes.iter().find(|(names, _)| among(name, names)) {
            Some((_, value)) => attribute.check(*value)?,
            None => warnings
                .add(&attribute.at, format!("`{name}` on <{tag}> is unknown, and is ignored")),
        }
    }
    if let Some(name) = needed[0].split_whitespace().find(|name| element.text(name).is_none()) {
        return Err(element.error(format!("<{tag}> has no `{name}`"), format!("add {name}=\"…\"")));
    }
    if let Some(name) = needed[1].split_whitespace().find(|name| element.child(name).is_none()) {
        return Err(
            element.error(format!("<{tag}> has no <{name}>"), format!("add a <{name}> to it"))
        );
    }
    for name in
        ["inertial", "origin", "mass", "inertia", "geometry", "parent", "child", "axis", "limit"]
    {
        if let Some(second) = element.all(name).nth(1) {
            warnings.add(&second.at, format!("a second <{name}> in <{tag}> is ignored"));
        }
    }
    for child in &element.children {
        if among(&child.tag, children) {
            // Repairs have checked what is only drawn.
            if child.tag != "visual" {
                check(child, warnings)?;
            }
            continue;
        }
        let advice = suggest(&child.tag, children.split_whitespace());
        let advice = if advice.starts_with("did") { format!("; {advice}") } else { String::new() };
        warnings.add(
            &child.at,
            format!("<{}> in <{tag}> is unknown, and is ignored{advice}", child.tag),
        );
    }
    Ok(())
}
