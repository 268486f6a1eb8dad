//! Finding a robot's parts by the names that a scene gives.

use homeon_input::{Key, Problem, suggest};
use homeon_world::Robot;

/// The index of `name` among the names of the robot's parts of one `kind`.
pub(crate) fn find<'a>(
    kind: &str,
    name: &str,
    names: impl Iterator<Item = &'a String> + Clone,
    key: &Key,
) -> Result<usize, Problem> {
    let missing =
        || key.problem(format!("the robot has no {kind} {name:?}"), suggest(name, names.clone()));
    names.clone().position(|known| known == name).ok_or_else(missing)
}

/// A site that is not among those `listed` before it.
pub(crate) fn find_new_site(
    robot: &Robot,
    name: &str,
    mut listed: impl Iterator<Item = usize>,
    key: &Key,
) -> Result<usize, Problem> {
    let site = find("site", name, robot.sites.iter().map(|site| &site.name), key)?;
    match listed.any(|other| other == site) {
        true => Err(key.problem(format!("{name:?} is listed twice"), "remove one")),
        false => Ok(site),
    }
}

pub(crate) fn find_joint(robot: &Robot, name: &str, key: &Key) -> Result<usize, Problem> {
    find("joint", name, robot.joints.iter().map(|joint| &joint.name), key)
}

/// The sites of a list in which none may repeat.
pub(crate) fn find_sites(
    robot: &Robot,
    names: &[String],
    key: &Key,
) -> Result<Vec<usize>, Problem> {
    let mut sites = Vec::new();
    for (index, name) in names.iter().enumerate() {
        sites.push(find_new_site(robot, name, sites.iter().copied(), &key.child(index))?);
    }
    Ok(sites)
}

pub(crate) fn find_moving_link(robot: &Robot, name: &str, key: &Key) -> Result<usize, Problem> {
    let index = find("moving link", name, robot.moving_links().iter().map(|link| &link.name), key)?;
    Ok(index + usize::from(!robot.floating))
}
