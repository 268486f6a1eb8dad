//! `homeon test`, `train`, `run --sweep`, `analyze` and `compare`, as a user meets them.

mod analysis;
mod comparing;
mod expectations;
mod lesions;
mod names;
mod reports;
mod sweeps;
mod thesis;
mod training;

use std::fs;

use tempfile::TempDir;

use crate::support::homeon;

/// Six lines: a short swing, for a folder from [`pendula`].
const SCENE: &str = "format = 1\nrobot = 'robot.xml'\ncontroller = 'controller.toml'\nseconds = 2\n\
                     start.angle_spread = 0.5\nmetrics.swing.joints = ['left', 'right']\n";

/// A folder whose scene.toml is [`SCENE`] followed by `rest`.
fn pendula(rest: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    homeon(folder.path(), "new pendula-sync .", 0);
    fs::write(folder.path().join("scene.toml"), format!("{SCENE}{rest}")).unwrap();
    folder
}
