//! The field's benchmarks, behind one runner.

mod cue;
mod mackey_glass;
mod mackey_glass_series;
mod memory;
mod narma;
mod recall;
mod symbols;

use std::fmt::Debug;

use homeon_input::{Document, Error, File, Override, suggest};
use homeon_math::Seed;
use rayon::prelude::*;

use crate::{Chart, Model};

/// A part of a model that is switched off, as a control experiment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ablation {
    /// It does not adapt.
    Plasticity,
    /// Its trained feedback is cut.
    Feedback,
}

/// The conditions of one try.
#[derive(Clone, Copy, Debug)]
pub struct Attempt<'a> {
    /// What is tried. It has passed [`Task::check`].
    pub model: &'a Model,
    /// Decides the reservoir and the data. Two models get the same data from the same seed.
    pub seed: Seed,
    /// What is switched off.
    pub ablation: Option<Ablation>,
    /// Whether to fill [`Score::charts`]. It changes no metric.
    pub wants_charts: bool,
}

/// The result of one try.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Score {
    /// In the order of [`Task::metric_names`]. A model that breaks down gets finite, bad values.
    pub metrics: Vec<f64>,
    /// Measures by lag or the like, each as its name and its (x, value) pairs.
    pub profiles: Vec<(&'static str, Vec<[f64; 2]>)>,
    /// Pictures of the try.
    pub charts: Vec<Chart>,
}

/// One benchmark with its settings.
trait Benchmark: Debug + Send + Sync {
    fn metric_names(&self) -> Vec<&'static str>;

    /// Says why a model or an ablation does not suit it.
    fn check(&self, model: &Model, ablation: Option<Ablation>) -> Result<(), Error>;

    fn attempt(&self, attempt: &Attempt) -> Score;
}

struct Entry {
    name: &'static str,
    summary: &'static str,
    default_model: &'static str,
    /// Reads and checks the settings, all of which have defaults.
    read: fn(&Document) -> Result<Box<dyn Benchmark>, Error>,
}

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
