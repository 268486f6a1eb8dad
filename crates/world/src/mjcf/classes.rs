//! Default classes, inherited attribute by attribute as MuJoCo does.
//!
//! mjcf-rs would inherit position and orientation as one value, drop the rest of a partly given
//! `size`, and keep a class's kinds of actuator apart.

use std::collections::BTreeMap;

use homeon_input::{Error, suggest};

use super::schema::{ACTUATORS, ORIENTATIONS};
use crate::xml::{Attribute, Element, among, numbers};

/// The attributes of each kind of element.
type Class = BTreeMap<&'static str, Vec<Attribute>>;
type Classes = BTreeMap<String, Class>;

const MAIN: &str = "main";

/// Gives every element the values of its class, and removes the classes.
pub(super) fn apply(root: &mut Element) -> Result<(), Error> {
    let mut classes = Classes::from([(MAIN.to_owned(), Class::new())]);
    for default in root.all("default") {
        let main = classes[MAIN].clone();
        define(default, default.text("class").unwrap_or(MAIN), main, &mut classes)?;
    }
    root.children.retain(|child| child.tag != "default");
    let mut users =
        root.children.iter_mut().filter(|child| among(&child.tag, "worldbody actuator asset"));
    users.try_for_each(|child| inherit(child, MAIN, &classes))
}

fn kind(tag: &str) -> Option<&'static str> {
    let plain = ["joint", "geom", "site", "mesh"].into_iter().find(|kind| *kind == tag);
    plain.or(among(tag, ACTUATORS).then_some("actuator"))
}

fn define(
    default: &Element,
    name: &str,
    mut class: Class,
    classes: &mut Classes,
) -> Result<(), Error> {
    for child in &default.children {
        if let Some(kind) = kind(&child.tag) {
            overlay(class.entry(kind).or_default(), child);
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
    let key = if element.tag == "body" { "childclass" } else { "class" };
    let name = element.text(key).unwrap_or(ambient);
    let Some((name, class)) = classes.get_key_value(name) else {
        return Err(element.error_in(
            key,
            format!("there is no class {name:?}"),
            suggest(name, classes.keys()),
        ));
    };
    if let Some(kind) = kind(&element.tag) {
        let mut attributes = class.get(kind).cloned().unwrap_or_default();
        overlay(&mut attributes, element);
        element.attributes = attributes;
    }
    element.children.iter_mut().try_for_each(|child| inherit(child, name, classes))
}

/// Writes an element's own attributes over the `inherited` ones.
fn overlay(inherited: &mut Vec<Attribute>, element: &Element) {
    for mut new in element.attributes.iter().cloned() {
        let rivals = if among(&new.name, ORIENTATIONS) { ORIENTATIONS } else { &new.name };
        let old = inherited.iter().position(|old| among(&old.name, rivals));
        let old = old.map(|index| inherited.remove(index));
        if let Some(old) = old.filter(|_| among(&new.name, "size gainprm biasprm")) {
            let given = new.value.split_ascii_whitespace().count();
            for number in old.value.split_ascii_whitespace().skip(given) {
                new.value += &format!(" {number}");
            }
        }
        inherited.push(new);
    }
    if among(&element.tag, "motor position velocity") {
        generalise(inherited, element);
    }
}

/// Spells a shortcut out as the <general> that it stands for. A class has one actuator for all
/// kinds, so a gain that is left out is the last one given, of whatever kind.
fn generalise(attributes: &mut Vec<Attribute>, element: &Element) {
    let inherited = |name: &str, index: usize| {
        let found = attributes.iter().find(|attribute| attribute.name == name)?;
        numbers(&found.value).get(index).copied()
    };
    let gain = |name| element.number(name).or(inherited("gainprm", 0)).unwrap_or(1.0);
    let (gain, bias) = match element.tag.as_str() {
        "position" => {
            // As in MuJoCo, a positive value in the place of the damping is a damping ratio.
            let damping = element.number("kv").map(|kv| -kv).or(element.number("dampratio"));
            (gain("kp"), [-gain("kp"), damping.or(inherited("biasprm", 2)).unwrap_or(0.0)])
        }
        "velocity" => (gain("kv"), [0.0, -gain("kv")]),
        _ => (1.0, [0.0; 2]),
    };
    let bias_type = if element.tag == "motor" { "none" } else { "affine" };
    for (name, value) in [
        ("gainprm", gain.to_string()),
        ("biasprm", format!("0 {} {}", bias[0], bias[1])),
        ("biastype", bias_type.to_owned()),
        ("gaintype", "fixed".to_owned()),
        ("dyntype", "none".to_owned()),
    ] {
        attributes.retain(|old| old.name != name);
        attributes.push(Attribute { name: name.into(), value, at: element.at.clone(), span: 0..0 });
    }
}
