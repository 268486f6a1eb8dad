//! Robots from MuJoCo's XML format.
//!
//! mjcf-rs turns the text into numbers and poses, but it skips what it does not know and keeps no
//! positions. So the file is first read as [`Element`]s, which are checked against the schema and
//! given their classes' values. They then go along with the model, to place each error.

mod assets;
mod classes;
mod compiler;
mod contacts;
mod includes;
mod joints;
mod links;
mod mass;
mod motors;
mod parser;
mod schema;
mod solids;
mod support;

use homeon_input::Error;
use mjcf_rs::Model;

use self::assets::Assets;
use self::joints::Coordinate;
use crate::Robot;
use crate::parts::Parts;
use crate::xml::{Element, Warnings};

pub(crate) fn build(mut root: Element, parts: &mut Parts) -> Result<Robot, Error> {
    includes::expand(&mut root, parts)?;
    schema::check(&root)?;
    classes::apply(&mut root)?;
    support::check(&root, &mut parts.warnings)?;
    let model = Model::from_str(&parser::for_parser(&root), "")
        .map_err(|error| root.error(error.to_string(), "check that MuJoCo opens the file"))?;

    let (mut robot, coordinates) = links::build(&root, &model, Assets::new(&root, parts))?;
    robot.name = root.text("model").unwrap_or_default().to_owned();
    if model.compiler.set_total_mass > 0.0 && robot.mass() > 0.0 {
        robot.scale_mass(model.compiler.set_total_mass / robot.mass());
    }
    robot.motors = motors::build(&root, &robot, &coordinates, &mut parts.warnings)?;
    robot.keyframe = keyframe(&root, &robot, &coordinates);
    warn_if_sunk(&root, &robot, &mut parts.warnings);
    Ok(robot)
}

/// The angles of the first keyframe that is for this robot alone.
fn keyframe(root: &Element, robot: &Robot, coordinates: &[Coordinate]) -> Option<Vec<f64>> {
    let skipped = if robot.floating { 7 } else { 0 };
    let mut keys =
        root.all("keyframe").flat_map(|block| block.all("key")).map(|key| key.numbers("qpos"));
    let key = keys.find(|key| {
        key.len() == skipped + coordinates.len() && key.iter().all(|value| value.abs() <= 100.0)
    })?;
    Some(
        key[skipped..]
            .iter()
            .zip(coordinates)
            .map(|(value, joint)| value - joint.reference)
            .collect(),
    )
}

fn warn_if_sunk(root: &Element, robot: &Robot, warnings: &mut Warnings) {
    let bottoms = robot.links.iter().flat_map(|link| {
        let solids = link.solids.iter().filter(|solid| solid.collides);
        solids.map(|solid| link.origin.z + solid.bounds()[0].z)
    });
    let sunk = -bottoms.fold(0.0, f64::min);
    if robot.floating && sunk > 1e-3 {
        let message = format!(
            "the robot reaches {sunk:.3} m into the ground, so scenes lift it by as much; raise its root's `pos`"
        );
        warnings.add(&root.at, message);
    }
}
