//! Default classes, inherited attribute by attribute as MuJoCo does.
//!
//! mjcf-rs would inherit position and orientation as one value, drop the rest of a partly given
//! `size`, and keep a class's kinds of actuator apart.

use std::collections::BTreeMap;

use homeon_input::{Error, suggest};

use super::schema::{ACTUATORS, ORIENTATIONS};
use crate::xml::{Attribute, Element, among, numbers};

#[derive(Clone, Default)]
struct Class {
    /// Of each kind of element.
    attributes: BTreeMap<&'static str, Vec<Attribute>>,
    /// Those of the classes around it, from the outermost, and then its own.
    gains: Vec<Gains>,
}

/// What a class's last actuator hands down to others of its own kind. A <general> does so to all.
#[derive(Clone, Default)]
struct Gains {
    tag: String,
    gain: Option<f64>,
    damping: Option<f64>,
}

type Classes = BTreeMap<String, Class>;

const MAIN: &str = "main";

/// Gives every element the values of its class, and removes the classes.
pub(super) fn apply(root: &mut Element) -> Result<(), Error> {
    let mut classes = Classes::from([(MAIN.to_owned(), Class::default())]);
    for default in root.all("default") {
        let main = classes[MAIN].clone();
        define(default, default.text("class").unwrap_or(MAIN), main, &mut classes)?;
    }
    root.children.retain(|child| child.tag != "default");
    let mut users = root
        .children
        .iter_mut()
        .filter(|child| among(&child.tag, "worldbody actuator asset contact"));
    users.try_for_each(|child| inherit(child, MAIN, &classes))
}

fn kind(tag: &str) -> Option<&'static str> {
    let plain = ["joint", "geom", "site", "mesh", "pair"].into_iter().find(|kind| *kind == tag);
    plain.or(among(tag, ACTUATORS).then_some("actuator"))
}

fn define(
    default: &Element,
    name: &str,
    mut class: Class,
    classes: &mut Classes,
) -> Result<(), Error> {
    class.gains.push(class.gains.last().cloned().unwrap_or_default());
    for child in &default.children {
        let Some(kind) = kind(&child.tag) else { continue };
        let attributes = class.attributes.entry(kind).or_default();
        overlay(attributes, child, &class.gains);
        if kind == "actuator" {
            let is_fixed =
                attributes.iter().all(|found| found.name != "gaintype" || found.value == "fixed");
            class.gains.pop();
            class.gains.push(Gains {
                tag: if is_fixed { child.tag.clone() } else { String::new() },
                gain: nth(attributes, "gainprm", 0),
                damping: nth(attributes, "biasprm", 2),
            });
        }
    }
    if classes.insert(name.to_owned(), class.clone()).is_some() && name != MAIN {
        return Err(default.error_in(
            "class",
            format!("there are two classes named {name:?}"),
            "rename one",
        ));
    }
    for nested in default.all("default") {
        let Some(name) = nested.text("class").filter(|name| *name != MAIN) else {
            return Err(nested.error("a nested <default> needs its own name", "add class=\"NAME\""));
        };
        define(nested, name, class.clone(), classes)?;
    }
    Ok(())
}

fn inherit(element: &mut Element, ambient: &str, classes: &Classes) -> Result<(), Error> {
    let key = if element.text("childclass").is_some() { "childclass" } else { "class" };
    let name = element.text(key).unwrap_or(ambient);
    let Some((name, class)) = classes.get_key_value(name) else {
        return Err(element.error_in(
            key,
            format!("there is no class {name:?}"),
            suggest(name, classes.keys()),
        ));
    };
    if let Some(kind) = kind(&element.tag) {
        let mut attributes = class.attributes.get(kind).cloned().unwrap_or_default();
        overlay(&mut attributes, element, &class.gains);
        element.attributes = attributes;
    }
    element.children.iter_mut().try_for_each(|child| inherit(child, name, classes))
}

/// Writes an element's own attributes over the `inherited` ones.
fn overlay(inherited: &mut Vec<Attribute>, element: &Element, gains: &[Gains]) {
    for mut new in element.attributes.iter().cloned() {
        let rivals = if among(&new.name, ORIENTATIONS) { ORIENTATIONS } else { &new.name };
        let old = inherited.iter().position(|old| among(&old.name, rivals));
        let old = old.map(|index| inherited.remove(index));
        if let Some(old) = old.filter(|_| among(&new.name, "size gainprm biasprm friction")) {
            let given = new.value.split_ascii_whitespace().count();
            for number in old.value.split_ascii_whitespace().skip(given) {
                new.value += &format!(" {number}");
            }
        }
        inherited.push(new);
    }
    match element.tag.as_str() {
        "motor" | "position" | "velocity" => generalise(inherited, element, gains),
        "general" => {}
        // A <general> that inherits from another kind is no motor of ours either.
        "intvelocity" => set(inherited, element, "dyntype", "integrator".to_owned()),
        tag if among(tag, ACTUATORS) => set(inherited, element, "gaintype", tag.to_owned()),
        _ => {}
    }
    // Of these two ways to give a range, the later one holds.
    if element.tag == "position" && element.text("ctrlrange").is_some() {
        inherited.retain(|old| old.name != "inheritrange");
    } else if element.tag == "position"
        && element.number("inheritrange").is_some_and(|share| share > 0.0)
    {
        inherited.retain(|old| old.name != "ctrlrange");
    }
}

fn nth(attributes: &[Attribute], name: &str, index: usize) -> Option<f64> {
    let found = attributes.iter().find(|attribute| attribute.name == name)?;
    numbers(&found.value).get(index).copied()
}

fn set(attributes: &mut Vec<Attribute>, element: &Element, name: &str, value: String) {
    attributes.retain(|old| old.name != name);
    attributes.push(Attribute { name: name.into(), value, at: element.at.clone(), span: 0..0 });
}

/// Spells a shortcut out as the <general> that it stands for. A gain that is left out comes from
/// the nearest class whose actuator is of the same kind, or is a <general>.
fn generalise(attributes: &mut Vec<Attribute>, element: &Element, gains: &[Gains]) {
    let donor = gains.iter().rfind(|gains| gains.tag == element.tag || gains.tag == "general");
    let inherited = donor.cloned().unwrap_or_default();
    let gain = |name| element.number(name).or(inherited.gain).unwrap_or(1.0);
    let (gain, bias) = match element.tag.as_str() {
        "position" => {
            // As in MuJoCo, a positive value in the place of the damping is a damping ratio.
            let damping = element.number("kv").map(|kv| -kv).or(element.number("dampratio"));
            (gain("kp"), [-gain("kp"), damping.or(inherited.damping).unwrap_or(0.0)])
        }
        "velocity" => (gain("kv"), [0.0, -gain("kv")]),
        _ => (1.0, [0.0; 2]),
    };
    let bias_type = if element.tag == "motor" { "none" } else { "affine" };
    let lags =
        element.tag == "position" && nth(attributes, "timeconst", 0).is_some_and(|time| time > 0.0);
    for (name, value) in [
        ("gainprm", gain.to_string()),
        ("biasprm", format!("0 {} {}", bias[0], bias[1])),
        ("biastype", bias_type.to_owned()),
        ("gaintype", "fixed".to_owned()),
        ("dyntype", if lags { "filterexact" } else { "none" }.to_owned()),
    ] {
        set(attributes, element, name, value);
    }
}
