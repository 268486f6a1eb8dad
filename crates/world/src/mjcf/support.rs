//! Valid MJCF that is not simulated: refused if the robot would be another, and else a warning.

use std::collections::BTreeSet;

use homeon_input::Error;

use super::element::{Attribute, Element, Warnings, among};
use super::schema::{self, ACTUATORS, Value};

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
    if among(tag, "contact equality tendon deformable") {
        for child in &element.children {
            // Without self-collision, every exclusion holds already.
            if child.tag != "exclude" {
                warnings.add(child.offset, format!("<{}> in <{tag}> is not simulated", child.tag));
            }
        }
        return Ok(());
    }
    if among(tag, "asset visual statistic size custom extension sensor keyframe") {
        return element.all("include").try_for_each(refuse);
    }
    for Attribute { name, value, offset } in &element.attributes {
        let simulated = match schema::value(tag, name) {
            Some(Value::Only(neutral)) => means(value, neutral),
            _ => name != "condim" || among(value, "1 3"),
        };
        if !simulated {
            warnings.add(*offset, format!("{name}={value:?} on <{tag}> is not simulated"));
        }
    }
    let kind = match tag {
        "freejoint" => "joint",
        "position" | "velocity" => "actuator",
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
    let numbers = schema::numbers(value);
    value == neutral
        || numbers == schema::numbers(neutral)
        || neutral == "0" && numbers.iter().all(|number| *number == 0.0)
}

fn refuse(element: &Element) -> Result<(), Error> {
    const SHAPES: &str = "use a sphere, capsule, cylinder or box";
    let tag = element.tag.as_str();
    let unsupported = |help| Err(element.error(format!("<{tag}> is not supported"), help));
    let attribute = |name: &str, help| {
        let value = element.text(name).unwrap_or_default();
        Err(element.error_in(name, format!("{name}={value:?} on <{tag}> is not supported"), help))
    };
    match (tag, element.text("type")) {
        ("include" | "attach", _) => unsupported("paste the other file's contents here"),
        ("frame" | "replicate" | "composite" | "flexcomp" | "plugin", _) => {
            unsupported("write plain <body> elements in its place")
        }
        ("joint", Some("slide" | "ball")) => attribute("type", "use hinges, one to a body"),
        ("geom", Some("ellipsoid" | "mesh" | "hfield" | "sdf")) => attribute("type", SHAPES),
        ("geom", _) if element.text("mesh").is_some() => attribute("mesh", SHAPES),
        ("position" | "velocity", _) => {
            let others = ["jointinparent", "tendon", "site", "cranksite", "slidersite"];
            let other = others.into_iter().find(|name| element.text(name).is_some());
            other.map_or(Ok(()), |name| attribute(name, "drive a hinge, with joint=\"NAME\""))
        }
        _ if among(tag, ACTUATORS) => unsupported("use a <position> or <velocity> servo"),
        _ => Ok(()),
    }
}
