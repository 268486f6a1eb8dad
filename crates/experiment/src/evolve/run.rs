//! Driving a search and keeping its directory up to date.

use std::fs;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use indexmap::IndexMap;

use super::breeding::Breeding;
use super::checkpoint::Tally;
use super::history::History;
use super::method::{Best, Method, Watcher};
use super::origin::{self, Origin};
use super::storage::{self, Survives};
use super::tuning::{self, Tuning};
use super::{AnyRecipe, Generation, Recipe, RunDirectory, RunError, Summary, TaskRecipe};
use crate::EngineKind;

/// The least time between checkpoints.
const CHECKPOINT_PAUSE: Duration = Duration::from_secs(2);
/// On a slow disk the pause is this many times as long as the last checkpoint took.
const CHECKPOINT_PATIENCE: u32 = 50;

/// News from a run. It may come from any thread.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// This much more of [`Run::work_left`] is done.
    Worked(f64),
    /// A generation is done.
    Generation(&'a Generation),
    /// The re-test of this many candidates begins.
    Retest(usize),
    /// Something that the user should read, such as why CMA-ES began again.
    Remark(&'a str),
}

/// An evolution that has a directory to itself.
#[derive(Debug)]
pub struct Run {
    directory: RunDirectory,
    recipe: AnyRecipe,
    engine: Option<EngineKind>,
    method: Box<dyn Method>,
    tally: Tally,
    history: History,
    warnings: Vec<String>,
    _lock: fs::File,
}

impl Run {
    /// Begins a run in `folder`, which must be new or empty, or else in a fresh `runs/NAME-N`.
    /// For lanes, [`crate::Scene::lanes_obstacle`] must find nothing.
    pub fn create(
        recipe: &Recipe,
        engine: EngineKind,
        folder: Option<&Path>,
    ) -> Result<Self, RunError> {
        Self::begin(&Origin::new(recipe.file(), engine.name(), recipe.files()?), folder)
    }

    /// As [`Run::create`], for a recipe that tunes a model on a task.
    pub fn create_for_task(recipe: &TaskRecipe, folder: Option<&Path>) -> Result<Self, RunError> {
        Self::begin(&Origin::new(recipe.file(), tuning::ENGINE, recipe.files()), folder)
    }

    fn begin(origin: &Origin, folder: Option<&Path>) -> Result<Self, RunError> {
        let folder = match folder {
            Some(folder) => folder.to_owned(),
            None => origin.fresh_folder(Path::new("runs"))?,
        };
        let lock = origin.settle_in(&folder)?;
        // Going by the copies makes a new run the same thing as a resumed one.
        Self::open(RunDirectory::open(&folder)?, lock)
    }

    /// Takes up the run in `folder` from its newest usable checkpoint.
    pub fn resume(folder: &Path) -> Result<Self, RunError> {
        Self::open(RunDirectory::open(folder)?, origin::lock(folder)?)
    }

    fn open(directory: RunDirectory, lock: fs::File) -> Result<Self, RunError> {
        directory.origin.unpack(directory.path())?;
        let recipe = directory.recipe()?;
        for folder in [directory.champions(), directory.checkpoints()] {
            fs::create_dir_all(&folder).map_err(RunError::writing(&folder))?;
        }
        let mut warnings = Vec::from_iter(directory.origin.version_warning());
        let (method, tally, engine): (Box<dyn Method>, _, _) = match recipe.clone() {
            AnyRecipe::Robot(recipe) => {
                let on_rapier = directory.origin.engine == EngineKind::Rapier.name();
                let engine = if on_rapier { EngineKind::Rapier } else { EngineKind::lanes()? };
                let (method, tally) =
                    Breeding::restore(&directory, *recipe, engine, &mut warnings)?;
                (Box::new(method), tally, Some(engine))
            }
            AnyRecipe::Task(recipe) => {
                let (method, tally) = Tuning::restore(&directory, *recipe, &mut warnings)?;
                (Box::new(method), tally, None)
            }
        };
        warnings.extend(directory.set_result_aside(method.generations())?);
        let history = History::open(directory.history_path(), tally.history, &recipe)?;
        Ok(Self { directory, recipe, engine, method, tally, history, warnings, _lock: lock })
    }

    /// Its files.
    pub fn directory(&self) -> &RunDirectory {
        &self.directory
    }

    /// What it follows.
    pub fn recipe(&self) -> &AnyRecipe {
        &self.recipe
    }

    /// What it searches on, if it has a robot.
    pub fn engine(&self) -> Option<EngineKind> {
        self.engine
    }

    /// What was amiss when it was resumed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How many generations are done.
    pub fn generations(&self) -> u32 {
        self.method.generations()
    }

    /// How many will be done after [`Run::evolve`] with this `limit`.
    pub fn last_generation(&self, limit: Option<u32>) -> u32 {
        self.recipe.generations().min(limit.unwrap_or(u32::MAX)).max(self.generations())
    }

    /// An estimate of the work in that, as simulated seconds on the search's engine or as tries
    /// of a task.
    pub fn work_left(&self, limit: Option<u32>) -> f64 {
        self.method.work_left(self.last_generation(limit))
    }

    /// Evolves on the current Rayon pool until the last stage ends or `limit` generations in all
    /// are done, re-tests the finalists and writes best.toml. Once `stop` is set it saves what is
    /// done and returns without a re-test.
    pub fn evolve(
        mut self,
        limit: Option<u32>,
        stop: &AtomicBool,
        watcher: &(dyn Fn(Progress) + Sync),
    ) -> Result<Summary, RunError> {
        let last = self.last_generation(limit);
        let stands = |summary: &Summary| {
            [summary.generations, self.generations()] == [last; 2] && self.directory.best().exists()
        };
        if let Some(summary) = self.directory.summary().filter(stands) {
            return Ok(summary);
        }
        storage::remove(&self.directory.summary_path())?;

        let mut due = Instant::now() + CHECKPOINT_PAUSE;
        while self.generations() < last && self.advance(stop, watcher)? {
            let now = Instant::now();
            if now >= due {
                self.checkpoint()?;
                due = Instant::now() + CHECKPOINT_PAUSE.max(now.elapsed() * CHECKPOINT_PATIENCE);
            }
        }
        let provisional = self.checkpoint()?;
        let summary = if self.generations() < last {
            None
        } else if self.recipe.has_retest() && provisional.fitness.is_some() {
            let winner = self.method.retest(self.totals(), stop, watcher);
            winner.map(|best| self.write_best(best)).transpose()?
        } else {
            Some(provisional.clone())
        };
        let Some(summary) = summary else {
            return Ok(Summary { interrupted: true, ..provisional });
        };
        let json = serde_json::to_string_pretty(&summary).expect("all keys are text") + "\n";
        storage::replace(&self.directory.summary_path(), json.as_bytes(), Survives::Kill)?;
        Ok(summary)
    }

    /// Does one generation, and says whether it got to the end of it.
    fn advance(&mut self, stop: &AtomicBool, watcher: Watcher) -> Result<bool, RunError> {
        let Some((row, champion)) = self.method.advance(&mut self.tally, stop, watcher) else {
            return Ok(false);
        };
        // The champion comes first, so that a reader finds one for every row.
        let file = self.directory.champion(row.generation);
        storage::replace(file.path(), champion.as_bytes(), Survives::Kill)?;
        self.history.push(&row)?;
        watcher(Progress::Generation(&row));
        Ok(true)
    }

    /// Saves the state, and the leading champion as best.toml.
    fn checkpoint(&mut self) -> Result<Summary, RunError> {
        self.tally.history = self.history.sync()?;
        self.method.save(&self.directory, self.tally)?;
        self.write_best(self.method.leader(self.totals()))
    }

    /// A summary that names no best candidate yet.
    fn totals(&self) -> Summary {
        Summary {
            engine: self.directory.origin.engine.clone(),
            seed: self.recipe.seed(),
            generations: self.generations(),
            evaluations: self.tally.evaluations,
            simulated_seconds: self.tally.simulated_seconds,
            fitness: None,
            verified_fitness: None,
            best_generation: 0,
            metrics: IndexMap::new(),
            search: None,
            retest: None,
            finalists: 0,
            interrupted: false,
            tuning: None,
        }
    }

    fn write_best(&self, best: Best) -> Result<Summary, RunError> {
        storage::replace(self.directory.best().path(), best.file.as_bytes(), Survives::PowerCut)?;
        Ok(best.summary)
    }
}
