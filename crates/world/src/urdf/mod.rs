//! Robots from the Unified Robot Description Format of ROS.
//!
//! urdf-rs is not used: it keeps no positions, skips what it does not know, and refuses omissions
//! that are common in published files.

mod drives;
mod friction;
mod joints;
mod links;
mod pose;
mod repairs;
mod schema;
mod tree;

use homeon_input::Error;
use nalgebra::{Isometry3, Translation3, Vector3};

use self::links::Matter;
use self::pose::origin;
use self::tree::Node;
use crate::parts::Parts;
use crate::xml::Element;
use crate::{Details, Inertia, Link, Machine, Robot, Site};

pub(crate) fn build(mut root: Element, parts: &mut Parts) -> Result<Machine, Error> {
    repairs::apply(&mut root, &mut parts.warnings);
    let root = &root;
    schema::check(root, &mut parts.warnings)?;
    let nodes = tree::walk(root)?;
    let matter = Matter::new(root, &mut parts.warnings);
    let mut robot =
        Robot { name: root.text("name").unwrap_or_default().to_owned(), ..Robot::default() };
    // For each node, its link and its frame in the world; and the elements behind our own.
    let mut placed: Vec<(usize, Isometry3<f64>)> = Vec::new();
    let (mut link_elements, mut joint_elements) = (Vec::new(), Vec::new());
    let mut is_anchored = nodes[0].name == "world";

    for &Node { name, element, above } in &nodes {
        let (mut link, mut pose) = (0, Isometry3::identity());
        match above {
            None => robot.links.push(Link::bare(name.to_owned(), Vector3::zeros())),
            Some((parent, joint)) if joint.text("type") == Some("floating") => {
                let world = &robot.links[0];
                if nodes[1..]
                    .iter()
                    .filter(|node| node.above.is_some_and(|above| above.0 == 0))
                    .count()
                    > 1
                    || parent > 0
                    || world.inertia.mass > 0.0
                {
                    let help = "make it the only joint of a root link without mass, or remove it";
                    return Err(joint.error("a floating joint is not supported here", help));
                }
                (pose, is_anchored) = (origin(joint), false);
                robot.links[0] = Link::bare(name.to_owned(), pose.translation.vector);
                robot.sites.clear();
                link_elements.clear();
            }
            Some((parent, joint)) => {
                (link, pose) = (placed[parent].0, placed[parent].1 * origin(joint));
                link = joints::add(&mut robot, joint, link, &pose, name, &mut parts.warnings)?;
                joint_elements.resize(robot.joints.len(), joint);
            }
        }
        link_elements.resize(robot.links.len(), element);
        let in_link = Translation3::from(-robot.links[link].origin) * pose;
        matter.add(element, &mut robot.links[link], &in_link, parts)?;
        robot.sites.push(Site::at(name.to_owned(), link, &in_link));
        placed.push((link, pose));
    }

    if robot.mass() < Inertia::LEAST {
        let help = "give the links <inertial> elements, each with <mass> and <inertia>";
        return Err(root.error("no link has a mass", help));
    }
    // As in Bullet, a root without mass does not move.
    robot.floating = !is_anchored && robot.links[0].inertia.mass > 0.0;
    if !is_anchored && !robot.floating {
        let message =
            "the root link has no mass, so it is fixed to the world, unless a scene sets it free";
        parts.warnings.add(&link_elements[0].at, message);
    }
    links::mend_inertias(&mut robot, &link_elements, &mut parts.warnings);
    let drives = drives::of_joints(root, &robot, &joint_elements, &mut parts.warnings);
    joints::add_motors(&mut robot, &joint_elements, &drives, &mut parts.warnings);
    let dry_friction = joints::dry_friction(&robot, &joint_elements, &mut parts.warnings);
    // URDF has no floor, so only a mounting inside ours tells that none is meant.
    let lacks_ground = !robot.needs_ground() && robot.depth_in_ground() > 0.0;
    Ok(Machine { robot, details: Details { dry_friction, lacks_ground, ..Details::default() } })
}
