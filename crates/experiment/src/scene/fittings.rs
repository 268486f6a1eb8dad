//! What a scene changes on its robot, and does to it.

use homeon_input::{Key, Problem, suggest};
use homeon_world::{Ray, Robot};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

const MAX_EVENTS: usize = 10_000;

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
fn find_sites(robot: &Robot, names: &[String], key: &Key) -> Result<Vec<usize>, Problem> {
    let mut sites = Vec::new();
    for (index, name) in names.iter().enumerate() {
        sites.push(find_new_site(robot, name, sites.iter().copied(), &key.child(index))?);
    }
    Ok(sites)
}

fn find_moving_link(robot: &Robot, name: &str, key: &Key) -> Result<usize, Problem> {
    let index = find("moving link", name, robot.moving_links().iter().map(|link| &link.name), key)?;
    Ok(index + usize::from(!robot.floating))
}

/// One entry of `[links]`.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct LinkChange {
    mass: Option<f64>,
    length: Option<f64>,
}

pub(super) fn reshape(
    robot: &mut Robot,
    changes: &IndexMap<String, LinkChange>,
) -> Result<(), Problem> {
    for (name, change) in changes {
        let key = Key::new("links").child(name);
        let link = find_moving_link(robot, name, &key)?;
        if let Some(mass) = change.mass {
            robot.set_mass(link, key.child("mass").within(mass, 1e-6..=1e6)?);
        }
        if let Some(length) = change.length {
            if robot.links[link].inertia.centre.norm() < 1e-6 {
                let message = "this link has no length: its centre of mass is at its origin";
                return Err(key.child("length").problem(message, "change it in the robot's file"));
            }
            robot.set_length(link, key.child("length").within(length, 1e-4..=100.0)?);
        }
    }
    Ok(())
}

/// The `[sensors]` table.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Sensors {
    rays: Vec<RayGroup>,
    light: Vec<String>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct RayGroup {
    sites: Vec<String>,
    range: f64,
}

impl Sensors {
    pub fn fit(&self, robot: &mut Robot) -> Result<(), Problem> {
        let key = Key::new("sensors");
        for (index, group) in self.rays.iter().enumerate() {
            let key = key.child("rays").child(index);
            let range = key.child("range").within(group.range, 1e-4..=1e4)?;
            for site in find_sites(robot, &group.sites, &key.child("sites"))? {
                if robot.rays.iter().any(|ray| ray.site == site) {
                    let message = format!("{:?} has a ray already", robot.sites[site].name);
                    return Err(key.child("sites").problem(message, "list each site once"));
                }
                robot.rays.push(Ray { site, range });
            }
        }
        robot.light_sensors = find_sites(robot, &self.light, &key.child("light"))?;
        Ok(())
    }
}

/// One entry of `[[events]]`.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct EventSpec {
    time: f64,
    push: PushSpec,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct PushSpec {
    link: String,
    #[serde(deserialize_with = "homeon_input::exact_list")]
    impulse: [f64; 3],
}

/// An impulse on a link in one control step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Push {
    pub step: u64,
    pub link: usize,
    pub impulse: [f64; 3],
}

/// The events in the order of their times.
pub(super) fn timetable(
    events: &[EventSpec],
    robot: &Robot,
    period: f64,
) -> Result<Vec<Push>, Problem> {
    let key = Key::new("events");
    if events.len() > MAX_EVENTS {
        return Err(key.problem("there are too many events", format!("keep to {MAX_EVENTS}")));
    }
    let resolve = |(index, EventSpec { time, push }): (usize, &EventSpec)| {
        let key = key.child(index);
        let time = key.child("time").within(*time, 0.0..=*super::Scene::SECONDS.end())?;
        let link = find_moving_link(robot, &push.link, &key.child("push").child("link"))?;
        for part in push.impulse {
            key.child("push").child("impulse").within(part, -1e6..=1e6)?;
        }
        Ok(Push { step: (time / period).round() as u64, link, impulse: push.impulse })
    };
    let mut pushes = events.iter().enumerate().map(resolve).collect::<Result<Vec<_>, _>>()?;
    pushes.sort_by_key(|push| push.step);
    Ok(pushes)
}
