//! What the options of `homeon run` mean, for the command line and for Python alike.

use std::path::{Path, PathBuf};

use homeon_input::{Error, File, Override};

use crate::{Ablation, Bundled, EngineKind, Outcome, RunDirectory, Scene, Trial};

/// An engine as a user asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineChoice {
    /// The reference.
    Rapier,
    /// The accelerator.
    Lanes,
}

impl EngineChoice {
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

impl Scene {
    /// A scene by its path or name, or a run's scene with its best controller, unless given another.
    pub fn open(
        name: &Path,
        controller: Option<File>,
        overrides: &[Override],
    ) -> Result<Self, Error> {
        let run = RunDirectory::open(name).ok();
        let file =
            run.as_ref().map_or_else(|| Bundled::Scene.resolve(name), RunDirectory::scene)?;
        Self::load_with(&file, controller.or(run.map(|run| run.best())).as_ref(), overrides)
    }

    /// A warning if `name` is a run's copy of its scene, which is easily taken for its result.
    pub fn inside_run_warning(name: &Path) -> Option<String> {
        RunDirectory::open(&Path::new(".").join(name.parent()?)).ok()?;
        Some("this is the scene's own controller; name the run's folder to try best.toml".into())
    }
}

impl Ablation {
    /// The word for it after `--ablate`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Plasticity => "plasticity",
            Self::Adaptation => "adaptation",
            Self::Feedback => "feedback",
        }
    }
}

impl Trial<'_> {
    /// Switches a part of the scene's controller off, if it has that part.
    pub fn ablate(&mut self, ablation: Option<Ablation>) -> Result<(), Error> {
        let controller = self.scene.controller();
        if ablation == Some(Ablation::Feedback) && controller.network.blocks.is_empty() {
            let error = Error::new("the controller has no reservoir whose feedback could be cut");
            return Err(error.at(controller.file()).help("leave out --ablate feedback"));
        }
        self.ablation = ablation;
        Ok(())
    }
}

impl Outcome {
    /// A warning if any of these tries failed.
    pub fn failure_warning(tries: &[Self]) -> Option<String> {
        let mut failed = tries.iter().filter_map(|outcome| Some((outcome, outcome.failure?)));
        let (Self { seed, seconds, .. }, failure) = failed.next()?;
        let (count, all) = (failed.count() + 1, tries.len());
        let noun = if all == 1 { "try" } else { "tries" };
        Some(format!(
            "{count} of {all} {noun} ended early; with seed {seed} the robot {failure} after {seconds} s"
        ))
    }
}

/// A path for output with this `extension`, other than a run's history, or else advice.
pub fn output_path(text: &str, extension: &str) -> Result<PathBuf, String> {
    let folder = Path::new(".").join(text).with_file_name("");
    if Path::new(text).ends_with("history.csv") && RunDirectory::open(&folder).is_ok() {
        return Err("that is a run's own history; use another name".to_owned());
    }
    homeon_input::output_path(text, extension)
}
