//! Which joints a file's <transmission> and <ros2_control> elements drive, and how.

use std::collections::BTreeMap;

use crate::Robot;
use crate::xml::{Element, Warnings};

/// So many servos' worth of joints are not left hanging on purpose.
const TOO_MANY_TO_BE_PASSIVE: usize = 6;
/// How far the masses of two limbs that are copies of each other may differ.
const ALIKE: f64 = 0.05;
const NAMES_SHOWN: usize = 12;

/// The commands that a joint takes. With neither, it takes efforts or the file does not say.
#[derive(Clone, Copy, Default)]
pub(super) struct Drive {
    pub position: bool,
    pub velocity: bool,
}

/// What the file says of each joint that it names: `None` if it only reads its state.
type Named<'a> = BTreeMap<&'a str, Option<Drive>>;

/// Each joint's drive, which is `None` for a passive one. `elements` are the joints' own.
pub(super) fn of_joints(
    root: &Element,
    robot: &Robot,
    elements: &[&Element],
    warnings: &mut Warnings,
) -> Vec<Option<Drive>> {
    let everywhere = vec![Some(Drive::default()); elements.len()];
    let Some(first) = root.child("transmission ros2_control") else { return everywhere };
    let name = |joint: usize| elements[joint].text("name").unwrap_or_default();
    let mut named = Named::new();
    root.all("transmission ros2_control").for_each(|block| collect(block, block, &mut named));
    let is_driven = |named: &Named, name| matches!(named.get(name), Some(Some(_)));
    if !(0..elements.len()).any(|joint| is_driven(&named, name(joint))) {
        if !elements.is_empty() {
            let message =
                format!("<{}> drives no joint of this robot, so all get servos", first.tag);
            warnings.add(&first.at, message);
        }
        return everywhere;
    }
    for plugin in root.all("gazebo").flat_map(|gazebo| gazebo.all("plugin")) {
        collect_wheels(plugin, &mut named);
    }

    let drive = |joint: usize| {
        // A joint that copies a driven one is moved by that one's motor.
        let copied = elements[joint].child("mimic").and_then(|mimic| mimic.text("joint"));
        let follows = copied.filter(|&other| is_driven(&named, other)).map(|_| Drive::default());
        named.get(name(joint)).copied().flatten().or(follows)
    };
    let mut drives: Vec<_> = (0..elements.len()).map(drive).collect();
    let is_servo_like = |joint: usize| {
        let effort = elements[joint].child("limit").and_then(|limit| limit.number("effort"));
        !named.contains_key(name(joint))
            && elements[joint].text("type") == Some("revolute")
            && effort.is_some_and(|effort| effort > 0.0)
    };
    let forgotten = forgotten(robot, &drives, is_servo_like);
    forgotten.iter().for_each(|&joint| drives[joint] = Some(Drive::default()));
    let is_idle =
        |joint: &usize| drives[*joint].is_none() && elements[*joint].text("type") != Some("planar");
    let passive: Vec<_> = (0..elements.len()).filter(is_idle).collect();

    for (joints, outcome) in [
        (passive, "they are passive; a scene's [[motors.servos]] with a `kind` gives them motors"),
        (
            forgotten,
            "they are whole limbs, so they get servos all the same; effort=\"0\" makes one passive",
        ),
    ] {
        let Some(&joint) = joints.first() else { continue };
        let shown =
            joints.iter().take(NAMES_SHOWN).map(|&joint| format!("{:?}", robot.joints[joint].name));
        let mut names = Vec::from_iter(shown).join(", ");
        if joints.len() > NAMES_SHOWN {
            names += &format!(" and {} more", joints.len() - NAMES_SHOWN);
        }
        warnings.add(&elements[joint].at, format!("no <{}> drives {names}: {outcome}", first.tag));
    }
    drives
}

/// Notes the joints that are named anywhere in `holder`, which is a `block` or a part of one.
fn collect<'a>(block: &'a Element, holder: &'a Element, named: &mut Named<'a>) {
    for child in &holder.children {
        // Transmissions of some types say <leftJoint> or <gap_joint>.
        let is_joint = child.tag.to_lowercase().ends_with("joint");
        let Some(name) = child.text("name").filter(|_| is_joint) else {
            collect(block, child, named);
            continue;
        };
        let interfaces: Vec<_> = if block.tag == "ros2_control" {
            let commands = child.all("command_interface");
            commands
                .map(|command| command.text("name").unwrap_or_default().to_lowercase())
                .collect()
        } else {
            let holders = [child].into_iter().chain(block.all("actuator"));
            let given = holders.flat_map(|holder| holder.all("hardwareInterface"));
            let given = Vec::from_iter(given.map(|found| found.content().to_lowercase()));
            if given.is_empty() { vec![String::new()] } else { given }
        };
        let entry = named.entry(name).or_default();
        for interface in interfaces.iter().filter(|interface| !interface.contains("jointstate")) {
            let drive = entry.get_or_insert_default();
            drive.position |= interface.contains("position");
            drive.velocity |= interface.contains("velocity");
        }
    }
}

/// Gazebo's plugins for wheeled bases turn the joints that they name, without a transmission.
fn collect_wheels<'a>(plugin: &'a Element, named: &mut Named<'a>) {
    for child in &plugin.children {
        let tag = child.tag.to_lowercase();
        if tag.ends_with("joint") && (tag.contains("left") || tag.contains("right")) {
            named.entry(child.content().trim()).or_default().get_or_insert_default();
        }
    }
}

/// The joints that are left out by oversight. Files that are pasted together have transmissions for
/// an arm and none for the legs that carry it, or for some of several equal legs.
fn forgotten(
    robot: &Robot,
    drives: &[Option<Drive>],
    is_servo_like: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let joints = 0..drives.len();
    // By link. What hangs from a driven joint may well be a pendulum or a sprung toe.
    let mut is_below_drive = vec![false];
    for joint in joints.clone() {
        is_below_drive.push(drives[joint].is_some() || is_below_drive[robot.joints[joint].parent]);
    }
    let is_suspect = |joint: usize| !is_below_drive[joint + 1] && is_servo_like(joint);
    let suspects: Vec<_> = joints.clone().filter(|&joint| is_suspect(joint)).collect();
    if suspects.len() >= TOO_MANY_TO_BE_PASSIVE && suspects.len() > drives.iter().flatten().count()
    {
        return suspects;
    }
    let limbs: Vec<_> = joints.clone().map(|joint| robot.carried(joint)).collect();
    let mass =
        |joint: usize| limbs[joint].iter().map(|&link| robot.links[link].inertia.mass).sum::<f64>();
    let has_driven_twin = |&joint: &usize| {
        let is_twin = |other: usize| {
            robot.joints[other].parent == robot.joints[joint].parent
                && limbs[other].len() == limbs[joint].len()
                && limbs[other].iter().all(|link| drives[link - 1].is_some())
                && (mass(other) - mass(joint)).abs() <= ALIKE * mass(joint)
        };
        limbs[joint].len() > 1
            && limbs[joint].iter().all(|link| is_suspect(link - 1))
            && joints.clone().any(is_twin)
    };
    let roots = suspects.into_iter().filter(has_driven_twin);
    roots.flat_map(|joint| limbs[joint].iter().map(|link| link - 1)).collect()
}
