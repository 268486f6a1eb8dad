//! Robots from MuJoCo's XML format.
//!
//! mjcf-rs turns the text into numbers and poses, but it skips what it does not know and keeps no
//! positions. So the file is first read as [`Element`]s, which are checked against the schema and
//! given their classes' values. They then go along with the model, to place each error.

mod assets;
mod classes;
mod compiler;
mod contacts;
mod felt_inertia;
mod floor;
mod frames;
mod includes;
mod joints;
mod keyframe;
mod links;
mod mass;
mod motors;
mod parser;
mod schema;
mod sensors;
mod solids;
mod support;
mod units;

use homeon_input::Error;
use mjcf_rs::Model;

use self::assets::Assets;
use self::links::Tree;
use crate::parts::Parts;
use crate::xml::{Element, Warnings};
use crate::{Details, Machine, Robot};

pub(crate) fn build(mut root: Element, parts: &mut Parts) -> Result<Machine, Error> {
    includes::expand(&mut root, parts)?;
    schema::check(&root)?;
    classes::apply(&mut root)?;
    units::check(&root, &mut parts.warnings);
    frames::dissolve(&mut root)?;
    support::check(&root, &mut parts.warnings)?;
    let model = Model::from_str(&parser::for_parser(&root), "")
        .map_err(|error| root.error(error.to_string(), "check that MuJoCo opens the file"))?;

    let Tree { mut robot, coordinates, positions, other_mass, has_floor } =
        links::build(&root, &model, Assets::new(&root, parts))?;
    robot.name = root.text("model").unwrap_or_default().to_owned();
    if model.compiler.set_total_mass > 0.0 && robot.mass() > 0.0 {
        robot.scale_mass(model.compiler.set_total_mass / (robot.mass() + other_mass));
    }
    robot.motors = motors::build(&root, &robot, &coordinates, &mut parts.warnings)?;
    robot.keyframe = keyframe::first(&root, &coordinates, positions, &mut parts.warnings);
    warn_if_sunk(&root, &robot, &mut parts.warnings);

    let sensors = sensors::build(&root, &robot, &mut parts.warnings);
    let flags = root.all("option").flat_map(|option| option.all("flag"));
    let has_friction = flags.filter_map(|flag| flag.text("frictionloss")).last() != Some("disable");
    let frictions = coordinates.iter().map(|joint| joint.dry_friction).enumerate();
    let dry_friction = frictions.filter(|(_, torque)| has_friction && *torque > 0.0).collect();
    let lacks_ground = !has_floor && !robot.needs_ground() && !has_slab(&robot);
    Ok(Machine {
        robot,
        details: Details { dry_friction, lacks_ground, sensors, ..Details::default() },
    })
}

/// Whether a fixed shape has its top at z = 0, so that our ground stands in for it.
fn has_slab(robot: &Robot) -> bool {
    robot.links[0].solids.iter().any(|solid| solid.collides && solid.bounds()[1].z.abs() < 1e-3)
}

fn warn_if_sunk(root: &Element, robot: &Robot, warnings: &mut Warnings) {
    let sunk = robot.depth_in_ground();
    if robot.floating && sunk > 0.0 {
        let message = format!(
            "the robot reaches {sunk:.3} m into the ground, so scenes lift it by as much; raise its root's `pos`"
        );
        warnings.add(&root.at, message);
    }
}
