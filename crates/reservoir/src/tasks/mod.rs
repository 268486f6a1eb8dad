//! The field's benchmarks, behind one runner.

mod benchmark;
mod cue;
mod mackey_glass;
mod mackey_glass_series;
mod memory;
mod narma;
mod recall;
mod symbols;

use homeon_input::{Document, Error, File, Override, suggest};
use rayon::prelude::*;

pub use self::benchmark::{Ablation, Attempt, Score};
use self::benchmark::{Benchmark, Entry};
use crate::Model;

const TASKS: &[Entry] = &[
    narma::ENTRY,
    memory::ENTRY,
    cue::SWITCH,
    cue::CONCURRENT,
    cue::RAMPS,
    cue::HOLD,
    mackey_glass::ENTRY,
    symbols::RAND4,
    symbols::MARKOV85,
    symbols::PARITY3,
];

/// A benchmark, ready to run.
#[derive(Debug)]
pub struct Task {
    name: &'static str,
    default_model: &'static str,
    benchmark: Box<dyn Benchmark>,
}

impl Task {
    /// Each task's name and summary.
    pub fn list() -> impl Iterator<Item = (&'static str, &'static str)> {
        TASKS.iter().map(|entry| (entry.name, entry.summary))
    }

    /// The task of this name, with `overrides` of its settings.
    pub fn new(name: &str, overrides: &[Override]) -> Result<Self, Error> {
        let entry = TASKS.iter().find(|entry| entry.name == name).ok_or_else(|| {
            Error::new(format!("there is no task {name:?}"))
                .help(suggest(name, Self::list().map(|task| task.0)))
        })?;
        let place = File::on_disk(format!("the settings of {name}"));
        let settings = Document::from_text(&place, "format = 1\n".to_owned(), overrides)?;
        Ok(Self {
            name: entry.name,
            default_model: entry.default_model,
            benchmark: (entry.read)(&settings)?,
        })
    }

    /// As `homeon task` takes it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name of the bundled model that it runs unless given another.
    pub fn default_model(&self) -> &'static str {
        self.default_model
    }

    /// The names of its metrics.
    pub fn metric_names(&self) -> Vec<&'static str> {
        self.benchmark.metric_names()
    }

    /// Checks that the task can run `model`, and that `ablation` would change something.
    pub fn check(&self, model: &Model, ablation: Option<Ablation>) -> Result<(), Error> {
        self.benchmark.check(model, ablation)
    }

    /// Runs one try.
    pub fn attempt(&self, attempt: &Attempt) -> Score {
        self.benchmark.attempt(attempt)
    }

    /// Runs several on the current Rayon pool.
    pub fn attempt_all(&self, attempts: &[Attempt]) -> Vec<Score> {
        attempts.par_iter().with_max_len(1).map(|attempt| self.attempt(attempt)).collect()
    }
}
