//! The layout of a run directory, and reading one.

use std::fs;
use std::path::{Path, PathBuf};

use homeon_input::{Error, File, fits};

use super::origin::Origin;
use super::storage::{self, Survives};
use super::{AnyRecipe, Generation, RunError, Summary, history, steering, tuning};

/// A view of a run that keeps no process out, so the run may still be going on.
#[derive(Clone, Debug)]
pub struct RunDirectory {
    path: PathBuf,
    pub(super) origin: Origin,
}

impl RunDirectory {
    /// Looks at the run in the folder at `path`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        Ok(Self { path: path.to_owned(), origin: Origin::read(path)? })
    }

    /// The folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The name of the recipe that the run began with.
    pub fn name(&self) -> &str {
        &self.origin.recipe
    }

    /// The run's own copy of the recipe, with its overrides and the steering that it has taken up.
    pub fn recipe(&self) -> Result<AnyRecipe, Error> {
        self.recipe_after(steering::in_force(&self.steering()?, u32::MAX))
    }

    /// The run's own copy of the scene. A run that tunes a model has none.
    pub fn scene(&self) -> Result<File, Error> {
        if self.origin.engine != tuning::ENGINE {
            return Ok(File::on_disk(self.path.join("scene.toml")));
        }
        let command = match self.recipe() {
            Ok(AnyRecipe::Task(recipe)) => recipe.command(),
            _ => "homeon task NAME".to_owned(),
        };
        Err(Error::new("this run tunes a model on a task, so it has no robot to run or show")
            .at(self.path.display())
            .help(format!("open its report.html, or in that folder: {command} --model best.toml")))
    }

    /// The controller or model before evolution.
    pub fn start(&self) -> File {
        File::on_disk(self.path.join("start.toml"))
    }

    /// The best one as of the last checkpoint. It does not exist before the first.
    pub fn best(&self) -> File {
        File::on_disk(self.path.join("best.toml"))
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
    pub(super) fn set_result_aside(&self, generation: u32) -> Result<Option<String>, RunError> {
        let Some(summary) = self.summary() else { return Ok(None) };
        let changed = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        let is_edited = changed(self.best().path()) > changed(&self.summary_path());
        let folder = self.path.join(format!("kept-{:04}", summary.generations));
        if summary.generations <= generation && !is_edited {
            return Ok(None);
        }
        fs::create_dir_all(&folder).map_err(RunError::writing(&folder))?;
        for name in ["best.toml", "history.csv", "result.json"] {
            if let (Ok(contents), false) =
                (storage::read(&self.path.join(name)), folder.join(name).exists())
            {
                storage::replace(&folder.join(name), &contents, Survives::PowerCut)?;
            }
        }
        Ok(Some(format!("the result so far may be replaced, so a copy is in {}", folder.display())))
    }

    /// Removes reports that a kill has cut short. Other unfinished files are written over in time.
    pub(super) fn remove_unfinished_reports(&self) -> Result<(), RunError> {
        let entries = fs::read_dir(&self.path).into_iter().flatten().flatten();
        entries
            .filter(|entry| fits("report.html.*.partial", &entry.file_name().to_string_lossy()))
            .try_for_each(|entry| storage::remove(&entry.path()))
    }

    pub(super) fn champions(&self) -> PathBuf {
        self.path.join("champions")
    }

    pub(super) fn checkpoints(&self) -> PathBuf {
        self.path.join("checkpoints")
    }

    pub(super) fn history_path(&self) -> PathBuf {
        self.path.join("history.csv")
    }

    pub(super) fn summary_path(&self) -> PathBuf {
        self.path.join("result.json")
    }
}
