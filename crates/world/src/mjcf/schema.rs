//! Which elements and attributes MJCF has, and what their values look like.

use homeon_input::{Error, suggest};

use crate::xml::Value::{Bounds, Choice, Direction, Euler, Integer, Numbers, Only, Text, Unsigned};
use crate::xml::{Attribute, Attributes, Element, Value, among};

/// The ways to write an orientation, of which an element may use one.
pub(super) const ORIENTATIONS: &str = "quat axisangle euler xyaxes zaxis";
/// Every kind of actuator.
pub(super) const ACTUATORS: &str = "position velocity motor general intvelocity damper cylinder muscle adhesion dcmotor \
     orientation pid plugin";

const SWITCH: Value = Choice("true false auto");
const POSE: Attributes = &[
    ("pos euler", Numbers(3, 3)),
    ("quat axisangle", Direction(4)),
    ("xyaxes", Direction(6)),
    ("zaxis", Direction(3)),
];
const COMPILER: Attributes = &[
    ("angle", Choice("degree radian")),
    ("coordinate", Choice("local global")),
    ("inertiafromgeom", SWITCH),
    ("eulerseq", Euler),
    ("boundmass boundinertia", Unsigned(1, 1)),
    ("settotalmass", Numbers(1, 1)),
    ("balanceinertia", Choice("true false")),
    ("inertiagrouprange", Numbers(2, 2)),
    (
        "autolimits meshdir texturedir assetdir strippath discardvisual usethread fusestatic fitaabb \
      alignfree saveinertial convexhull exactmeshinertia conflict passthrough savecanonical \
      savecompiled",
        Text,
    ),
];
const OPTION: Attributes = &[
    ("gravity", Only("0 0 -9.81")),
    ("wind density viscosity", Only("0")),
    ("fricmix", Choice("max min geometric")),
    ("actuatorgroupdisable", Only("")),
    (
        "timestep apirate impratio magnetic integrator cone jacobian solver iterations tolerance \
      ls_iterations ls_tolerance noslip_iterations noslip_tolerance ccd_iterations ccd_tolerance \
      mpr_iterations mpr_tolerance sleep_tolerance sdf_iterations sdf_initpoints o_margin o_solref \
      o_solimp o_friction collision solmix",
        Text,
    ),
];
const FLAG: Attributes = &[
    (
        "constraint limit contact gravity clampctrl actuation passive damper spring filterparent",
        Only("enable"),
    ),
    ("override", Only("disable")),
    (
        "equality frictionloss warmstart refsafe sensor midphase eulerdamp \
      autoreset nativeccd island energy fwdinv invdiscrete multiccd sleep sensornoise diagexact ipc \
      primalnoslip speculative",
        Text,
    ),
];
const BODY: Attributes = &[
    ("name childclass user sleep fuse simple", Text),
    ("mocap", Only("false")),
    ("gravcomp", Only("0")),
];
const INERTIAL: Attributes =
    &[("mass", Unsigned(1, 1)), ("diaginertia", Unsigned(3, 3)), ("fullinertia", Numbers(6, 6))];
const JOINT: Attributes = &[
    ("type", Choice("hinge free slide ball")),
    ("pos", Numbers(3, 3)),
    ("axis", Direction(3)),
    ("ref springref", Numbers(1, 1)),
    ("range actuatorfrcrange", Bounds(2)),
    ("limited actuatorfrclimited", SWITCH),
    ("armature frictionloss", Unsigned(1, 1)),
    ("damping stiffness", Unsigned(1, 3)),
    ("springdamper springyield margin", Only("0")),
    ("actuatorgravcomp", Only("false")),
    ("name class group user solreflimit solimplimit solreffriction solimpfriction", Text),
];
const GEOM: Attributes = &[
    ("type", Choice("sphere capsule cylinder box plane ellipsoid mesh hfield sdf")),
    ("size friction", Unsigned(1, 3)),
    ("fromto", Numbers(6, 6)),
    ("mass density", Unsigned(1, 1)),
    ("rgba", Numbers(4, 4)),
    ("contype conaffinity priority", Integer),
    ("condim", Choice("1 3 4 6")),
    ("margin gap adhesion surfacevel", Only("0")),
    ("shellinertia", Only("false")),
    ("fluidshape", Only("none")),
    ("name class group user material mesh hfield fitscale fluidcoef solmix solref solimp", Text),
    ("castshadow", Text),
];
const PAIR: Attributes = &[
    ("friction", Unsigned(1, 5)),
    ("condim", Choice("1 3 4 6")),
    ("margin gap adhesion", Only("0")),
    ("name class geom1 geom2 solref solreffriction solimp", Text),
];
const SITE: Attributes =
    &[("fromto", Numbers(6, 6)), ("name class group user type size rgba material mesh", Text)];
const MESH: Attributes = &[
    ("scale refpos", Numbers(3, 3)),
    ("refquat", Direction(4)),
    ("inertia", Choice("legacy exact convex shell")),
];
const ACTUATOR: Attributes = &[
    ("gear", Numbers(1, 6)),
    ("ctrlrange forcerange", Bounds(2)),
    ("ctrllimited forcelimited", SWITCH),
    ("armature damping delay", Only("0")),
    (
        "name class group user joint jointinparent tendon site refsite cranksite slidersite \
      cranklength lengthrange body actrange actlimited actdim actearly nsample interp",
        Text,
    ),
];
const VELOCITY: Attributes = &[("kv", Unsigned(1, 1))];
const POSITION: Attributes =
    &[("kp dampratio inheritrange", Unsigned(1, 1)), ("timeconst", Only("0"))];
const GENERAL: Attributes = &[
    ("gainprm biasprm dynprm", Numbers(1, 10)),
    ("inheritrange", Unsigned(1, 1)),
    ("gaintype biastype dyntype input ffrange velrange", Text),
];

/// An element's attributes and its children's tags, or `None` if its contents are never read.
fn grammar(tag: &str) -> Option<(&'static [Attributes], &'static str)> {
    Some(match tag {
        "mujoco" => (
            &[&[("model", Text)]],
            "compiler option default worldbody actuator asset visual statistic size custom \
             extension sensor keyframe contact equality tendon deformable",
        ),
        "compiler" => (&[COMPILER], "lengthrange"),
        "option" => (&[OPTION], "flag"),
        "flag" => (&[FLAG], ""),
        "default" => (
            &[&[("class", Text)]],
            "default joint geom site position velocity motor general intvelocity damper cylinder \
             muscle adhesion dcmotor orientation pid mesh material texture camera light pair equality \
             tendon flex",
        ),
        "worldbody" => {
            (&[], "body geom site camera light frame replicate composite flexcomp attach")
        }
        "body" => (
            &[BODY, POSE],
            "body inertial joint freejoint geom site camera light frame replicate composite \
             flexcomp attach plugin",
        ),
        "frame" => (
            &[&[("name class childclass", Text)], POSE],
            "body inertial joint freejoint geom site camera light frame replicate composite \
             flexcomp attach plugin",
        ),
        "contact" => (&[], "pair exclude"),
        "pair" => (&[PAIR], ""),
        "exclude" => (&[&[("name body1 body2", Text)]], ""),
        "inertial" => (&[INERTIAL, POSE], ""),
        "joint" => (&[JOINT], ""),
        "freejoint" => (&[&[("name group align", Text)]], ""),
        "geom" => (&[GEOM, POSE], "plugin"),
        "site" => (&[SITE, POSE], ""),
        "actuator" => (&[], ACTUATORS),
        "motor" => (&[ACTUATOR], ""),
        "position" => (&[ACTUATOR, VELOCITY, POSITION], ""),
        "velocity" => (&[ACTUATOR, VELOCITY], ""),
        "general" => (&[ACTUATOR, GENERAL], ""),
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

/// Refuses unknown elements and attributes, and values of the wrong form.
pub(super) fn check(element: &Element) -> Result<(), Error> {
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
            if !among(&child.tag, children) {
                let help = match children {
                    "" => format!("close <{tag}> before it, with />"),
                    _ => suggest(&child.tag, children.split_ascii_whitespace()),
                };
                return Err(child.error(format!("<{tag}> cannot hold <{}>", child.tag), help));
            }
            check(child)?;
        }
    } else if among(tag, ACTUATORS) {
        // Servos inherit gears and ranges from a class's other actuators.
        check_values(element, "motor")?;
    }
    Ok(())
}

/// Checks the values that place a mesh.
pub(super) fn check_mesh(mesh: &Element) -> Result<(), Error> {
    for (names, value) in MESH {
        let mut given = mesh.attributes.iter().filter(|given| among(&given.name, names));
        given.try_for_each(|attribute| attribute.check(*value))?;
    }
    Ok(())
}

fn check_values(element: &Element, tag: &str) -> Result<(), Error> {
    for attribute in &element.attributes {
        attribute.check(value(tag, &attribute.name).unwrap_or(Text))?;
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
