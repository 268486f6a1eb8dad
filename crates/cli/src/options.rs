//! Options that several commands share.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use homeon_experiment::{Bundled, EngineChoice, EngineKind, Scene};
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
    pub fn choice(self) -> EngineChoice {
        match self {
            Self::Rapier => EngineChoice::Rapier,
            Self::Lanes => EngineChoice::Lanes,
        }
    }

    /// The engine, if it can run `scene`.
    pub fn for_scene(self, scene: &Scene) -> Result<EngineKind, Error> {
        self.choice().for_scene(scene)
    }
}

/// A scene by its path or name, or a run's scene with its best controller, unless given another.
pub fn load_scene(
    scene: &Path,
    controller: Option<&Path>,
    overrides: &[Override],
) -> Result<Scene, Error> {
    let controller = controller.map(|name| Bundled::Controller.resolve(name)).transpose()?;
    Scene::open(scene, controller, overrides)
}

/// A path for output with this `extension`, other than a run's history.
pub fn output_path(extension: &'static str) -> impl Fn(&str) -> Result<PathBuf, String> + Clone {
    move |text| homeon_experiment::output_path(text, extension)
}
