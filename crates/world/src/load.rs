//! Reading a robot in either format.

use homeon_input::{Error, File};

use crate::parts::Parts;
use crate::{Format, Machine, Robot, Solid, mjcf, urdf};

impl Machine {
    /// Reads a URDF or MJCF file, with the files that it refers to.
    pub fn load(file: &File) -> Result<Self, Error> {
        Self::from_text(file, &file.read_text()?)
    }

    /// As [`Machine::load`], for `text` that stands in for the contents of `file`.
    pub fn from_text(file: &File, text: &str) -> Result<Self, Error> {
        read(file, text).map(|(machine, _)| machine)
    }
}

impl Robot {
    /// As [`Machine::load`], without the details.
    pub fn load(file: &File) -> Result<Self, Error> {
        Machine::load(file).map(|machine| machine.robot)
    }

    /// As [`Machine::from_text`], without the details.
    pub fn from_text(file: &File, text: &str) -> Result<Self, Error> {
        Machine::from_text(file, text).map(|machine| machine.robot)
    }

    /// The names and contents of a robot's `file` and all that it refers to, for a folder of their
    /// own. Its own comes first, and the others are in a subfolder.
    pub fn files(file: &File) -> Result<Vec<(String, Vec<u8>)>, Error> {
        let (robot, parts) = read(file, &file.read_text()?)?;
        parts.copies(if robot.format == Format::Urdf { "robot.urdf" } else { "robot.xml" })
    }
}

/// The robot, and what it was made from.
fn read(file: &File, text: &str) -> Result<(Machine, Parts), Error> {
    let (mut parts, root) = Parts::open(file, text)?;
    let (mut robot, format) = match root.tag.as_str() {
        "mujoco" => (mjcf::build(root, &mut parts)?, Format::Mjcf),
        "robot" => (urdf::build(root, &mut parts)?, Format::Urdf),
        tag => {
            let help = "a URDF file starts with <robot>, and an MJCF file with <mujoco>";
            return Err(root.error(format!("the file starts with <{tag}>"), help));
        }
    };
    robot.format = format;
    if robot.name.is_empty() {
        robot.name = file.path().file_stem().unwrap_or_default().display().to_string();
    }
    // A link whose meshes are missing is drawn as it collides.
    for link in robot.links.iter_mut().filter(|link| !link.solids.iter().any(Solid::is_visible)) {
        link.solids.iter_mut().filter(|solid| solid.collides).for_each(|solid| solid.colour = None);
    }
    robot.details.cosmetic_warnings = parts.warnings.cosmetic();
    robot.warnings = std::mem::take(&mut parts.warnings).placed();
    Ok((robot, parts))
}
