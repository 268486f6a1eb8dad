//! Changing a run's settings from outside, through a log in its directory.
//!
//! Whoever steers adds an entry. Between generations the run stamps new entries with the next
//! generation, and saves that before it acts on them. From then on they are input like any other.

use std::fs;
use std::path::PathBuf;

use homeon_input::{Error, File, Override};
use serde::{Deserialize, Serialize};

use super::{AnyRecipe, RunDirectory, RunError, storage};

const LOG: &str = "steering.jsonl";
const LOCK: &str = "steering.lock";
/// A resume loads the recipe once for each.
const MAX_ENTRIES: usize = 1000;
/// The keys that leave genomes, scene and columns as they are.
const ROBOT_KEYS: [&str; 6] = ["stages", "fitness", "combine", "stop_try", "stop_run", "retest"];
const TASK_KEYS: [&str; 3] = ["cmaes.generations", "stop_run", "retest"];

/// One change of a run's settings.
#[derive(Clone, Debug, Deserialize, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Steer {
    /// The first generation that it holds for. None until the run has taken it up.
    pub generation: Option<u32>,
    /// Each `KEY=VALUE`, as it was typed.
    pub set: Vec<String>,
}

impl RunDirectory {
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

    /// Checks `changes` and leaves them for the run's next generation, whether or not it is going
    /// on now. Returns the recipe as it will then be.
    pub fn steer(&self, changes: &[Override]) -> Result<AnyRecipe, RunError> {
        let open: &[&str] = if self.scene().is_ok() { &ROBOT_KEYS } else { &TASK_KEYS };
        for change in changes {
            let key = change.typed().split('=').next().unwrap_or_default();
            let path: Vec<&str> = key.split('.').map(str::trim).collect();
            if !open.iter().any(|open| path.starts_with(&Vec::from_iter(open.split('.')))) {
                let help = format!(
                    "steer one of {}; for anything else, begin a new run from this one's best.toml",
                    open.join(", ")
                );
                return Err(Error::new("this key cannot change within a run")
                    .at(change)
                    .help(help)
                    .into());
            }
        }
        let _lock = self.lock_log()?;
        let mut log = self.steering()?;
        if log.len() >= MAX_ENTRIES {
            let error = Error::new(format!("this run has been steered {MAX_ENTRIES} times"));
            return Err(error
                .at(self.path().display())
                .help("begin a new one from its best.toml")
                .into());
        }
        let set = changes.iter().map(|change| change.typed().to_owned()).collect();
        log.push(Steer { generation: None, set });
        self.origin.check_copies(self.path())?;
        let recipe = self.recipe_after(&log)?;
        storage::seal(&self.log_path(), &log)?;
        Ok(recipe)
    }

    /// The run's own recipe with the changes of `log`.
    pub(super) fn recipe_after(&self, log: &[Steer]) -> Result<AnyRecipe, Error> {
        let recipe = steered(&File::on_disk(self.path().join("evolve.toml")), &settings(log))?;
        Ok(recipe.scored_by(self.origin.scored_by.as_deref()))
    }

    /// Stamps what is waiting with the generation `next`, and returns the whole log.
    pub(super) fn take_up_steering(&self, next: u32) -> Result<Vec<Steer>, RunError> {
        let _lock = self.lock_log()?;
        let mut log = self.steering()?;
        // After a crash the run may be behind its log. Each entry was checked on top of all before.
        let mut earliest = next;
        for steer in &mut log {
            earliest = earliest.max(*steer.generation.get_or_insert(earliest));
        }
        storage::seal(&self.log_path(), &log)?;
        Ok(log)
    }

    pub(super) fn log_path(&self) -> PathBuf {
        self.path().join(LOG)
    }

    fn lock_log(&self) -> Result<fs::File, RunError> {
        let path = self.path().join(LOCK);
        let file = fs::File::options().create(true).append(true).open(&path);
        file.and_then(|file| file.lock().map(|()| file)).map_err(RunError::writing(&path))
    }
}

/// The entries of `log` that hold for `generation`.
pub(super) fn in_force(log: &[Steer], generation: u32) -> &[Steer] {
    &log[..log.partition_point(|steer| steer.generation.is_some_and(|first| first <= generation))]
}

/// Each `KEY=VALUE` of `log`, in order.
pub(super) fn settings(log: &[Steer]) -> Vec<String> {
    log.iter().flat_map(|steer| steer.set.clone()).collect()
}

pub(super) fn steered(recipe: &File, settings: &[String]) -> Result<AnyRecipe, Error> {
    let changes: Result<Vec<Override>, Error> =
        settings.iter().map(|typed| typed.parse()).collect();
    AnyRecipe::load(recipe, &changes?)
}
