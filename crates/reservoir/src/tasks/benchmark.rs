//! What every benchmark takes, gives and offers.

use std::fmt::Debug;

use homeon_input::{Document, Error};
use homeon_math::Seed;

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
    /// What is tried. It has passed [`crate::Task::check`].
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
    /// In the order of [`crate::Task::metric_names`]. A model that breaks down gets finite, bad values.
    pub metrics: Vec<f64>,
    /// Measures by lag or the like, each as its name and its (x, value) pairs.
    pub profiles: Vec<(&'static str, Vec<[f64; 2]>)>,
    /// Pictures of the try.
    pub charts: Vec<Chart>,
}

/// One benchmark with its settings.
pub(super) trait Benchmark: Debug + Send + Sync {
    fn metric_names(&self) -> Vec<&'static str>;

    /// Says why a model or an ablation does not suit it.
    fn check(&self, model: &Model, ablation: Option<Ablation>) -> Result<(), Error>;

    fn attempt(&self, attempt: &Attempt) -> Score;
}

pub(super) struct Entry {
    pub name: &'static str,
    pub summary: &'static str,
    pub default_model: &'static str,
    /// Reads and checks the settings, all of which have defaults.
    pub read: fn(&Document) -> Result<Box<dyn Benchmark>, Error>,
}
