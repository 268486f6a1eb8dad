//! Valid MJCF that is not simulated: refused if the robot would be another, and else a warning.

use std::collections::BTreeSet;

use homeon_input::Error;

use super::schema::{self, ACTUATORS};
use crate::xml::{Attribute, Element, Value, Warnings, among, numbers};

/// Checks elements that have been given their classes' values.
pub(super) fn check(root: &Element, warnings: &mut Warnings) -> Result<(), Error> {
    visit(root, &mut BTreeSet::new(), warnings)
}

fn visit<'a>(
    element: &'a Element,
    names: &mut BTreeSet<(&'a str, &'a str)>,
    warnings: &mut Warnings,
) -> Result<(), Error> {
    let tag = element.tag.as_str();
    refuse(element)?;
    if among(tag, "equality tendon deformable") {
        for child in &element.children {
            warnings.add(&child.at, format!("<{}> in <{tag}> is not simulated", child.tag));
        }
        return Ok(());
    }
    if among(tag, "asset visual statistic size custom extension sensor keyframe") {
        return Ok(());
    }
    for Attribute { name, value, at, .. } in &element.attributes {
        let simulated = match schema::value(tag, name) {
            Some(Value::Only(neutral)) => means(value, neutral),
            _ if tag == "joint" && among(name, "damping stiffness") => {
                numbers(value).iter().skip(1).all(|term| *term == 0.0)
            }
            _ => name != "condim" || among(value, "1 3"),
        };
        if !simulated {
            let message = format!("{name}={value:?} on <{tag}> is not simulated");
            warnings.add_of_kind(format!("{name} on {tag}"), at, message);
        }
    }
    let kind = match tag {
        "freejoint" => "joint",
        _ if among(tag, ACTUATORS) => "actuator",
        _ => tag,
    };
    if let Some(name) = element.text("name").filter(|name| !name.is_empty())
        && !names.insert((kind, name))
    {
        return Err(element.error_in(
            "name",
            format!("another {kind} is already named {name:?}"),
            "rename one of them",
        ));
    }
    element.children.iter().try_for_each(|child| visit(child, names, warnings))
}

fn means(value: &str, neutral: &str) -> bool {
    let given = numbers(value);
    value == neutral
        || given == numbers(neutral)
        || neutral == "0" && given.iter().all(|number| *number == 0.0)
}

fn refuse(element: &Element) -> Result<(), Error> {
    const SHAPES: &str = "use a sphere, capsule, cylinder, box, ellipsoid or mesh";
    let tag = element.tag.as_str();
    let unsupported = |help| Err(element.error(format!("<{tag}> is not supported"), help));
    let attribute = |name: &str, help| {
        let value = element.text(name).unwrap_or_default();
        Err(element.error_in(name, format!("{name}={value:?} on <{tag}> is not supported"), help))
    };
    match (tag, element.text("type")) {
        ("attach", _) => unsupported("paste the other file's bodies here, or use <include>"),
        ("replicate" | "composite" | "flexcomp" | "plugin", _) => {
            unsupported("write plain <body> elements in its place")
        }
        ("joint", Some("ball")) => attribute("type", "write three hinges in its place"),
        ("geom", Some("sdf")) => attribute("type", SHAPES),
        ("geom", shape) if shape != Some("mesh") && element.text("mesh").is_some() => {
            attribute("mesh", "add type=\"mesh\", or give the shape a `size` in place of the mesh")
        }
        _ => Ok(()),
    }
}
