//! Default classes, inherited attribute by attribute as MuJoCo does.
//!
//! mjcf-rs would inherit position and orientation as one value, drop the rest of a partly given
//! `size`, and keep a class's kinds of actuator apart.

use std::collections::BTreeMap;

use homeon_input::{Error, suggest};

use super::element::{Attribute, Element, among};
use super::schema::{self, ACTUATORS, ORIENTATIONS};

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
        root.children.iter_mut().filter(|child| among(&child.tag, "worldbody actuator"));
    users.try_for_each(|child| inherit(child, MAIN, &classes))
}

fn kind(tag: &str) -> Option<&'static str> {
    let plain = ["joint", "geom", "site"].into_iter().find(|kind| *kind == tag);
    plain.or(among(tag, ACTUATORS).then_some("actuator"))
}

fn define(
    default: &Element,
    name: &str,
    mut class: Class,
    classes: &mut Classes,
) -> Result<(), Error> {
    for child in &default.children {
        if child.tag == "include" {
            return Err(child.error("<include> is not supported", "paste the file's contents here"));
        }
        if let Some(gain) =
            ["gainprm", "biasprm"].into_iter().find(|name| child.text(name).is_some())
        {
            let message = format!("`{gain}` is not supported");
            return Err(child.error_in(gain, message, "use <position kp kv> or <velocity kv>"));
        }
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
    let mut own = element.attributes.clone();
    if kind(&element.tag) == Some("actuator") {
        own.retain(|attribute| schema::value("position", &attribute.name).is_some());
    }
    // MuJoCo keeps a velocity servo's `kv` where a position servo has `kp`.
    if let ("velocity", Some(gain)) = (element.tag.as_str(), element.attribute("kv")) {
        own.push(Attribute { name: "kp".to_owned(), ..gain.clone() });
    }
    for mut new in own {
        let rivals = if among(&new.name, ORIENTATIONS) { ORIENTATIONS } else { &new.name };
        let old = inherited.iter().position(|old| among(&old.name, rivals));
        if let (Some(old), "size") = (old.map(|index| inherited.remove(index)), new.name.as_str()) {
            let given = new.value.split_ascii_whitespace().count();
            for number in old.value.split_ascii_whitespace().skip(given) {
                new.value += &format!(" {number}");
            }
        }
        inherited.push(new);
    }
}
