//! The links that a scene reshapes, and the sensors that it adds.

use homeon_input::{Key, Problem};
use homeon_world::{Ray, Robot};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::names::{find_all, find_sites};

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
        let moving = find_all(
            "moving link",
            name,
            robot.moving_links().iter().map(|link| &link.name),
            &key,
        )?;
        let first = usize::from(!robot.floating);
        for link in moving.into_iter().map(|index| first + index) {
            if let Some(mass) = change.mass {
                robot.set_mass(link, key.child("mass").within(mass, 1e-6..=1e6)?);
            }
            if let Some(length) = change.length {
                if robot.links[link].inertia.centre.norm() < 1e-6 {
                    let message = "this link has no length: its centre of mass is at its origin";
                    return Err(key
                        .child("length")
                        .problem(message, "change it in the robot's file"));
                }
                robot.set_length(link, key.child("length").within(length, 1e-4..=100.0)?);
            }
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
