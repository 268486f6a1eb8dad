//! Options that several commands share.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use homeon_experiment::{Bundled, EngineKind, RunDirectory, Scene};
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

/// A scene by its path or name, or a run's scene with its best controller, unless given another.
pub fn load_scene(
    scene: &Path,
    controller: Option<&Path>,
    overrides: &[Override],
) -> Result<Scene, Error> {
    let run = RunDirectory::open(scene).ok();
    let file = run.as_ref().map_or_else(|| Bundled::Scene.resolve(scene), RunDirectory::scene)?;
    let controller = controller.map(|name| Bundled::Controller.resolve(name));
    let controller = controller.or(run.map(|run| Ok(run.best())));
    Scene::load_with(&file, controller.transpose()?.as_ref(), overrides)
}

/// A path for output with this `extension`, other than a run's history.
pub fn output_path(extension: &'static str) -> impl Fn(&str) -> Result<PathBuf, String> + Clone {
    move |text| {
        let folder = Path::new(".").join(text).with_file_name("");
        if Path::new(text).ends_with("history.csv") && RunDirectory::open(&folder).is_ok() {
            return Err("that is a run's own history; use another name".to_owned());
        }
        homeon_input::output_path(text, extension)
    }
}
