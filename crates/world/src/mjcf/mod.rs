//! Robots from MuJoCo's XML format.
//!
//! mjcf-rs turns the text into numbers and poses, but it skips what it does not know and keeps no
//! positions. So the file is first read as [`Element`]s, which are checked against the schema and
//! given their classes' values. They then go along with the model, to place each error.

mod classes;
mod element;
mod links;
mod mass;
mod motors;
mod schema;
mod solids;
mod support;
mod xml;

use homeon_input::{Error, File};
use mjcf_rs::Model;
use nalgebra::{Isometry3, Quaternion, UnitQuaternion, Vector3};

use crate::Robot;
use element::{Source, Warnings};

impl Robot {
    /// Reads an MJCF file.
    pub fn load(file: &File) -> Result<Self, Error> {
        Self::from_mjcf(file, &file.read_text()?)
    }

    /// As [`Robot::load`], for `text` that stands in for the contents of `file`.
    pub fn from_mjcf(file: &File, text: &str) -> Result<Self, Error> {
        let source = Source { file, text };
        let mut warnings = Warnings::default();
        let mut root = xml::read(&source)?;
        schema::check(&root)?;
        classes::apply(&mut root)?;
        support::check(&root, &mut warnings)?;
        let model = Model::from_str(&xml::for_parser(&root), "")
            .map_err(|error| root.error(error.to_string(), "check that MuJoCo opens the file"))?;

        let tree = links::build(&root, &model, &mut warnings)?;
        let motors = motors::build(&root, &model, &tree)?;
        let bottoms = tree.links.iter().flat_map(|link| {
            let solids = link.solids.iter().filter(|solid| solid.collides);
            solids.map(|solid| link.origin.z + solid.pose.translation.z - solid.half_extents().z)
        });
        let sunk = -bottoms.fold(0.0, f64::min);
        if tree.floating && sunk > 1e-3 {
            let message = format!(
                "the robot reaches {sunk:.3} m into the ground, so scenes lift it by as much; raise its root's `pos`"
            );
            warnings.add(root.offset, message);
        }
        let stem = file.path().file_stem().unwrap_or_default().display().to_string();
        Ok(Self {
            name: root.text("model").map_or(stem, str::to_owned),
            floating: tree.floating,
            links: tree.links,
            joints: tree.joints,
            motors,
            rays: Vec::new(),
            light_sensors: Vec::new(),
            sites: tree.sites,
            warnings: warnings.placed(&source),
        })
    }
}

fn isometry(pose: &mjcf_rs::Pose) -> Isometry3<f64> {
    let rotation = UnitQuaternion::new_normalize(Quaternion::from(pose.rotation.to_array()));
    Isometry3::from_parts(Vector3::from(pose.translation.to_array()).into(), rotation)
}
