//! The layout of a run directory, and reading one.

use std::fs;
use std::path::{Path, PathBuf};

use homeon_input::{Error, File, Survives, fits};
use homeon_sim::RunFolder;

use super::history;
use super::origin::{self, Origin};
use super::steer;
use crate::storage;
use crate::{AnyRecipe, Generation, RunError, Steer, Summary};

/// A view of a run that keeps no process out, so the run may still be going on.
#[derive(Clone, Debug)]
pub struct RunDirectory {
    folder: RunFolder,
    pub(crate) origin: Origin,
}

impl RunDirectory {
    /// Looks at the run in the folder at `path`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let folder = origin::find(path)?;
        Ok(Self { origin: Origin::read(&folder)?, folder })
    }

    /// The folder.
    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// The name of the recipe that the run began with.
    pub fn name(&self) -> &str {
        &self.origin.recipe
    }

    /// The run's own copy of the recipe, with its overrides and the steering that it has taken up.
    pub fn recipe(&self) -> Result<AnyRecipe, Error> {
        self.recipe_after(steer::in_force(&self.steering()?, u32::MAX))
    }

    /// All changes that the run has been given, oldest first.
    pub fn steering(&self) -> Result<Vec<Steer>, Error> {
        let path = self.log_path();
        if !path.exists() {
            return Ok(self.origin.steering.clone());
        }
        storage::unseal(&path).map_err(|fault| {
            let help =
                "put the original back, or move it away to have the run done again without it";
            Error::new(format!("the log of steering {fault}")).at(path.display()).help(help)
        })
    }

    /// The run's own recipe with the changes of `log`.
    pub(crate) fn recipe_after(&self, log: &[Steer]) -> Result<AnyRecipe, Error> {
        let recipe =
            steer::steered(&File::on_disk(self.path().join("evolve.toml")), &steer::settings(log))?;
        Ok(recipe.scored_by(self.origin.scored_by.as_deref()))
    }

    /// The run's own copy of the scene. A run that tunes a model has none.
    pub fn scene(&self) -> Result<File, Error> {
        self.folder.scene().map_err(|error| match self.recipe() {
            Ok(AnyRecipe::Task(recipe)) => error.help(format!(
                "open its report.html, or in that folder: {} --model best.toml",
                recipe.command()
            )),
            _ => error,
        })
    }

    /// The controller or model before evolution.
    pub fn start(&self) -> File {
        File::on_disk(self.path().join("start.toml"))
    }

    /// The best one as of the last checkpoint. It does not exist before the first.
    pub fn best(&self) -> File {
        self.folder.best()
    }

    /// The best one of a generation in the [`RunDirectory::history`].
    pub fn champion(&self, generation: u32) -> File {
        File::on_disk(self.champions().join(format!("{generation:04}.toml")))
    }

    /// The generations so far.
    pub fn history(&self) -> Result<Vec<Generation>, Error> {
        history::read(&self.history_path())
    }

    /// The result, if the run has come to its end or to a limit on generations.
    pub fn summary(&self) -> Option<Summary> {
        serde_json::from_slice(&storage::read(&self.summary_path()).ok()?).ok()
    }

    /// Before a run goes on from `generation`, copies its result aside if going on would not bring
    /// it back: because it is further on, or because best.toml has been edited. Says what it did.
    pub(crate) fn set_result_aside(&self, generation: u32) -> Result<Option<String>, RunError> {
        let Some(summary) = self.summary() else { return Ok(None) };
        let changed = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        let is_edited = changed(self.best().path()) > changed(&self.summary_path());
        let folder = self.path().join(format!("kept-{:04}", summary.generations));
        if summary.generations <= generation && !is_edited {
            return Ok(None);
        }
        fs::create_dir_all(&folder).map_err(RunError::writing(&folder))?;
        for name in ["best.toml", "history.csv", "result.json"] {
            if let (Ok(contents), false) =
                (storage::read(&self.path().join(name)), folder.join(name).exists())
            {
                storage::replace(&folder.join(name), &contents, Survives::PowerCut)?;
            }
        }
        Ok(Some(format!("the result so far may be replaced, so a copy is in {}", folder.display())))
    }

    /// Removes reports that a kill has cut short. Other unfinished files are written over in time.
    pub(crate) fn remove_unfinished_reports(&self) -> Result<(), RunError> {
        let entries = fs::read_dir(self.path()).into_iter().flatten().flatten();
        entries
            .filter(|entry| fits("report.html.*.partial", &entry.file_name().to_string_lossy()))
            .try_for_each(|entry| storage::remove(&entry.path()))
    }

    pub(crate) fn champions(&self) -> PathBuf {
        self.path().join("champions")
    }

    pub(crate) fn checkpoints(&self) -> PathBuf {
        self.path().join("checkpoints")
    }

    pub(crate) fn log_path(&self) -> PathBuf {
        self.path().join("steering.jsonl")
    }

    pub(crate) fn history_path(&self) -> PathBuf {
        self.path().join("history.csv")
    }

    pub(crate) fn summary_path(&self) -> PathBuf {
        self.path().join("result.json")
    }
}
