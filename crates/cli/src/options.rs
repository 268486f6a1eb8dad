//! Options that several commands share.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use homeon_experiment::{EngineKind, RunDirectory, Scene};
use homeon_input::{Error, Override};

/// `--set` and `--json`.
#[derive(clap::Args)]
pub struct Common {
    /// Override a key of the file, as in noise.sensor=0.02 or controller.defaults.delta=0.1
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub overrides: Vec<Override>,
    /// Print one JSON object instead of text
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Engine {
    /// The reference: runs every scene
    Rapier,
    /// The accelerator: hinge trees on open ground
    Lanes,
}

impl Engine {
    /// The engine, if it can run `scene`.
    pub fn for_scene(self, scene: &Scene) -> Result<EngineKind, Error> {
        match (self, scene.lanes_obstacle()) {
            (Self::Rapier, _) => Ok(EngineKind::Rapier),
            (Self::Lanes, None) => EngineKind::lanes(),
            (Self::Lanes, Some(reason)) => {
                Err(Error::new(format!("the lanes engine cannot run this scene: {reason}"))
                    .at(scene.file())
                    .help("use --engine rapier"))
            }
        }
    }
}

/// The length of a try.
pub fn seconds(text: &str) -> Result<f64, String> {
    let range = Scene::SECONDS;
    let seconds = text.parse().ok().filter(|seconds| range.contains(seconds));
    seconds.ok_or_else(|| format!("use a number from {} to {}", range.start(), range.end()))
}

/// A path for output. Insisting on its `extension` keeps a slip from replacing an input file.
pub fn output_path(extension: &'static str) -> impl Fn(&str) -> Result<PathBuf, String> + Clone {
    move |text| {
        let path = PathBuf::from(text);
        let folder = Path::new(".").join(&path).with_file_name("");
        match path.extension() {
            _ if path.ends_with("history.csv") && RunDirectory::open(&folder).is_ok() => {
                Err("that is a run's own history; use another name".to_owned())
            }
            Some(found) if found.eq_ignore_ascii_case(extension) => Ok(path),
            _ => Err(format!("use a name that ends in .{extension}")),
        }
    }
}
