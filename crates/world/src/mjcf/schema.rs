//! Which elements and attributes MJCF has, and what their values look like.

use homeon_input::{Error, suggest};
use nalgebra::Vector3;

use super::element::{Attribute, Element, among};
use Value::{Choice, Direction, Euler, Integer, Numbers, Only, Text, Unsigned};

/// Larger numbers would overflow single precision when the engines multiply them.
const MAX_NUMBER: f64 = 1e12;
const MAX_VALUE_BYTES: usize = 1000;

/// The ways to write an orientation, of which an element may use one.
pub(super) const ORIENTATIONS: &str = "quat axisangle euler xyaxes zaxis";
/// Every kind of actuator.
pub(super) const ACTUATORS: &str =
    "position velocity motor general intvelocity damper cylinder muscle adhesion dcmotor plugin";

#[derive(Clone, Copy)]
pub(super) enum Value {
    /// A name, or something that only MuJoCo's solver or renderer reads.
    Text,
    /// From so many to so many numbers.
    Numbers(usize, usize),
    /// The same, with none below zero.
    Unsigned(usize, usize),
    /// So many numbers that give an axis or an orientation.
    Direction(usize),
    /// A whole number from zero up.
    Integer,
    /// One of these words.
    Choice(&'static str),
    /// Three axes' letters.
    Euler,
    /// Changes the physics in a way that is not simulated, unless it has this value.
    Only(&'static str),
}

type Attributes = &'static [(&'static str, Value)];

const SWITCH: Value = Choice("true false auto");
const POSE: Attributes = &[
    ("pos euler", Numbers(3, 3)),
    ("quat axisangle", Direction(4)),
    ("xyaxes", Direction(6)),
    ("zaxis", Direction(3)),
];
const COMPILER: Attributes = &[
    ("angle", Choice("degree radian")),
    ("coordinate", Choice("local")),
    ("inertiafromgeom", SWITCH),
    ("eulerseq", Euler),
    ("boundmass boundinertia", Only("0")),
    ("settotalmass", Only("-1")),
    ("balanceinertia", Only("false")),
    ("inertiagrouprange", Only("0 5")),
    (
        "autolimits meshdir texturedir assetdir strippath discardvisual usethread fusestatic fitaabb \
      alignfree saveinertial convexhull exactmeshinertia",
        Text,
    ),
];
const OPTION: Attributes = &[
    ("gravity", Only("0 0 -9.81")),
    ("wind density viscosity", Only("0")),
    ("actuatorgroupdisable", Only("")),
    (
        "timestep apirate impratio magnetic integrator cone jacobian solver iterations tolerance \
      ls_iterations ls_tolerance noslip_iterations noslip_tolerance ccd_iterations ccd_tolerance \
      mpr_iterations mpr_tolerance sleep_tolerance sdf_iterations sdf_initpoints o_margin o_solref \
      o_solimp o_friction",
        Text,
    ),
];
const FLAG: Attributes = &[
    ("constraint limit contact gravity clampctrl actuation passive damper", Only("enable")),
    ("override", Only("disable")),
    (
        "equality frictionloss spring warmstart filterparent refsafe sensor midphase eulerdamp \
      autoreset nativeccd island energy fwdinv invdiscrete multiccd sleep",
        Text,
    ),
];
const BODY: Attributes =
    &[("name childclass user sleep", Text), ("mocap", Only("false")), ("gravcomp", Only("0"))];
const INERTIAL: Attributes =
    &[("mass", Unsigned(1, 1)), ("diaginertia", Unsigned(3, 3)), ("fullinertia", Numbers(6, 6))];
const JOINT: Attributes = &[
    ("type", Choice("hinge free slide ball")),
    ("pos", Numbers(3, 3)),
    ("axis", Direction(3)),
    ("ref", Numbers(1, 1)),
    ("range", Numbers(2, 2)),
    ("limited", SWITCH),
    ("damping", Unsigned(1, 1)),
    ("armature stiffness springdamper frictionloss margin actuatorfrcrange", Only("0")),
    ("actuatorgravcomp", Only("false")),
    (
        "name class group user springref actuatorfrclimited solreflimit solimplimit solreffriction \
      solimpfriction",
        Text,
    ),
];
const GEOM: Attributes = &[
    ("type", Choice("sphere capsule cylinder box plane ellipsoid mesh hfield sdf")),
    ("size friction", Unsigned(1, 3)),
    ("fromto", Numbers(6, 6)),
    ("mass density", Unsigned(1, 1)),
    ("rgba", Unsigned(4, 4)),
    ("contype conaffinity priority", Integer),
    ("condim", Choice("1 3 4 6")),
    ("margin gap", Only("0")),
    ("shellinertia", Only("false")),
    ("fluidshape", Only("none")),
    ("name class group user material mesh hfield fitscale fluidcoef solmix solref solimp", Text),
];
const SITE: Attributes =
    &[("fromto", Numbers(6, 6)), ("name class group user type size rgba material", Text)];
const SERVO: Attributes = &[
    ("kv", Unsigned(1, 1)),
    ("gear", Numbers(1, 6)),
    ("ctrlrange forcerange", Numbers(2, 2)),
    ("ctrllimited forcelimited", SWITCH),
    ("armature damping delay", Only("0")),
    (
        "name class group user joint jointinparent tendon site refsite cranksite slidersite \
      cranklength lengthrange",
        Text,
    ),
];
const POSITION: Attributes =
    &[("kp", Unsigned(1, 1)), ("dampratio timeconst inheritrange", Only("0"))];

/// An element's attributes and its children's tags, or `None` if its contents are never read.
fn grammar(tag: &str) -> Option<(&'static [Attributes], &'static str)> {
    Some(match tag {
        "mujoco" => (
            &[&[("model", Text)]],
            "compiler option default worldbody actuator asset visual statistic size custom \
             extension sensor keyframe contact equality tendon deformable include",
        ),
        "compiler" => (&[COMPILER], "lengthrange"),
        "option" => (&[OPTION], "flag"),
        "flag" => (&[FLAG], ""),
        "default" => (
            &[&[("class", Text)]],
            "default joint geom site position velocity motor general intvelocity damper cylinder \
             muscle adhesion dcmotor mesh material camera light pair equality tendon",
        ),
        "worldbody" => {
            (&[], "body geom site camera light frame replicate composite flexcomp attach include")
        }
        "body" => (
            &[BODY, POSE],
            "body inertial joint freejoint geom site camera light frame replicate composite \
             flexcomp attach plugin include",
        ),
        "inertial" => (&[INERTIAL, POSE], ""),
        "joint" => (&[JOINT], ""),
        "freejoint" => (&[&[("name group align", Text)]], ""),
        "geom" => (&[GEOM, POSE], "plugin"),
        "site" => (&[SITE, POSE], ""),
        "actuator" => (&[], ACTUATORS),
        "position" => (&[SERVO, POSITION], ""),
        "velocity" => (&[SERVO], ""),
        _ => return None,
    })
}

fn attributes(tag: &str) -> impl Iterator<Item = (&'static str, Value)> {
    let groups = grammar(tag).map_or(&[][..], |(groups, _)| groups).iter().copied().flatten();
    groups.flat_map(|&(names, value)| names.split_ascii_whitespace().map(move |name| (name, value)))
}

/// What attribute `name` of element `tag` holds.
pub(super) fn value(tag: &str, name: &str) -> Option<Value> {
    attributes(tag).find(|(known, _)| *known == name).map(|(_, value)| value)
}

/// The numbers in `text`, with NaN for each word that is none.
pub(super) fn numbers(text: &str) -> Vec<f64> {
    text.split_ascii_whitespace().map(|word| word.parse().unwrap_or(f64::NAN)).collect()
}

/// Refuses unknown elements and attributes, and values of the wrong form.
pub(super) fn check(root: &Element) -> Result<(), Error> {
    match root.tag.as_str() {
        "mujoco" => check_element(root),
        "robot" => {
            Err(root.error("URDF is not supported", "open the file in MuJoCo and save it as MJCF"))
        }
        tag => Err(root
            .error(format!("the file starts with <{tag}>"), "an MJCF file starts with <mujoco>")),
    }
}

fn check_element(element: &Element) -> Result<(), Error> {
    let tag = &element.tag;
    if let Some((_, children)) = grammar(tag) {
        for Attribute { name, .. } in &element.attributes {
            if value(tag, name).is_none() {
                let help = suggest(name, attributes(tag).map(|(name, _)| name));
                return Err(element.error_in(
                    name,
                    format!("<{tag}> has no attribute {name:?}"),
                    help,
                ));
            }
        }
        check_values(element, tag)?;
        for child in &element.children {
            if !among(&child.tag, children) && child.tag != "include" {
                let help = match children {
                    "" => format!("close <{tag}> before it, with />"),
                    _ => suggest(&child.tag, children.split_ascii_whitespace()),
                };
                return Err(child.error(format!("<{tag}> cannot hold <{}>", child.tag), help));
            }
            check_element(child)?;
        }
    } else if among(tag, ACTUATORS) {
        // Servos inherit gears and ranges from a class's other actuators.
        check_values(element, "position")?;
    }
    Ok(())
}

fn check_values(element: &Element, tag: &str) -> Result<(), Error> {
    for Attribute { name, value: text, .. } in &element.attributes {
        if text.len() > MAX_VALUE_BYTES {
            let message = format!("`{name}` is longer than {MAX_VALUE_BYTES} bytes");
            return Err(element.error_in(name, message, "shorten it"));
        }
        if let Some((fault, help)) = value(tag, name).and_then(|value| fault(name, text, value)) {
            return Err(element.error_in(name, format!("{name}={text:?} {fault}"), help));
        }
    }
    match element.attributes.iter().filter(|given| among(&given.name, ORIENTATIONS)).nth(1) {
        Some(second) => Err(element.error_in(
            &second.name,
            format!("<{tag}> has two orientations"),
            "keep one of them",
        )),
        None => Ok(()),
    }
}

/// What is wrong with `text` as a `value`, and the fix.
fn fault(name: &str, text: &str, value: Value) -> Option<(&'static str, String)> {
    let (fewest, most) = match value {
        Numbers(fewest, most) | Unsigned(fewest, most) => (fewest, most),
        Direction(count) => (count, count),
        Only(neutral) if neutral.contains(|letter: char| letter.is_ascii_digit()) => (1, 3),
        Choice(words) if !among(text, words) => {
            return Some(("is not a choice", suggest(text, words.split(' '))));
        }
        Integer
            if !text.trim().parse().is_ok_and(|number: i32| number >= 0) || text.contains('-') =>
        {
            return Some(("is not a whole number", "write a whole number, 0 or more".into()));
        }
        Euler if text.len() != 3 || !text.chars().all(|axis| "xyzXYZ".contains(axis)) => {
            return Some(("is not three axes", "write three of x, y, z, X, Y and Z".into()));
        }
        _ => return None,
    };
    let numbers = numbers(text);
    if numbers.iter().any(|number| !number.is_finite()) {
        Some((
            "holds something that is not a finite number",
            "write numbers like 0.5, with spaces between them".into(),
        ))
    } else if numbers.iter().any(|number| number.abs() > MAX_NUMBER) {
        Some(("is too large", format!("keep numbers within ±{MAX_NUMBER:e}")))
    } else if !(fewest..=most).contains(&numbers.len()) {
        let count = if fewest == most { most.to_string() } else { format!("{fewest} to {most}") };
        Some(("has the wrong count of numbers", format!("write {count}")))
    } else if matches!(value, Unsigned(..)) && numbers.iter().any(|number| *number < 0.0) {
        Some(("is negative", "write a positive number".into()))
    } else if matches!(value, Direction(_)) && length(name, &numbers) < 1e-10 {
        Some(("gives no direction", "write axes that are neither zero nor parallel".into()))
    } else {
        None
    }
}

/// The length of the vector that has to be normalised to use attribute `name`.
fn length(name: &str, numbers: &[f64]) -> f64 {
    let first = Vector3::from_row_slice(&numbers[..3]);
    match name {
        "quat" => first.norm() + numbers[3].abs(),
        "xyaxes" => first.cross(&Vector3::from_row_slice(&numbers[3..])).norm(),
        _ => first.norm(),
    }
}
