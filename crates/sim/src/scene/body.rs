//! How a scene mounts its robot, and the sites that it adds.

use homeon_input::{Key, Problem, exact_list};
use homeon_world::{Robot, Site};
use indexmap::IndexMap;
use nalgebra::{Isometry3, UnitQuaternion};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::names::find;

const MAX_SITES: usize = 1000;

/// The `[body]` table.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Body {
    fixed: Option<bool>,
    /// About x, then y, then z.
    #[serde(deserialize_with = "exact_list")]
    turn_deg: Option<[f64; 3]>,
    sites: IndexMap<String, SiteSpec>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct SiteSpec {
    link: String,
    #[serde(default, deserialize_with = "exact_list")]
    position: [f64; 3],
}

impl Body {
    pub fn fit(&self, robot: &mut Robot) -> Result<(), Problem> {
        let key = Key::new("body");
        if self.fixed == Some(false) && robot.links[0].inertia.mass == 0.0 {
            let message = "the robot's root has no mass, so it cannot move freely";
            return Err(key.child("fixed").problem(message, "remove this key"));
        }
        if let Some(fixed) = self.fixed.filter(|fixed| *fixed == robot.floating) {
            robot.set_fixed(fixed);
        }
        if let Some(turns) = self.turn_deg {
            for turn in turns {
                key.child("turn_deg").within(turn, -360.0..=360.0)?;
            }
            robot.turn(rotation_by_degrees(turns));
        }
        let key = key.child("sites");
        if self.sites.len() > MAX_SITES {
            return Err(key.problem("there are too many sites", format!("keep to {MAX_SITES}")));
        }
        for (name, SiteSpec { link, position }) in &self.sites {
            let key = key.child(name);
            if robot.sites.iter().any(|site| site.name == *name) {
                return Err(
                    key.problem(format!("the robot has a site {name:?} already"), "rename it")
                );
            }
            let link =
                find("link", link, robot.links.iter().map(|link| &link.name), &key.child("link"))?;
            for &part in position {
                key.child("position").within(part, -1e4..=1e4)?;
            }
            robot.sites.push(Site::at(name.clone(), link, &Isometry3::from(*position)));
        }
        Ok(())
    }
}

/// What a scene's `body.turn_deg` means: turns about x, then y, then z.
pub fn rotation_by_degrees(degrees: [f64; 3]) -> UnitQuaternion<f64> {
    let [roll, pitch, yaw] = degrees.map(f64::to_radians);
    UnitQuaternion::from_euler_angles(roll, pitch, yaw)
}
