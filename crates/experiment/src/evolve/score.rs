//! How one candidate did.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::Combine;
use crate::Metrics;

/// How one candidate did in a [`super::Job`]. It survives JSON bit for bit.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Score {
    /// Its tries combined. None if any of them failed, was stopped or had no finite fitness.
    pub fitness: Option<f64>,
    /// The value of each of the recipe's objectives, if it has a fitness.
    pub objectives: Vec<f64>,
    /// Its mean metrics, in the order of their names in the scene or task. It may be empty.
    #[serde(with = "bits")]
    pub metrics: Vec<f64>,
    /// The time that was stepped for it.
    pub simulated_seconds: f64,
    /// Its fitness up to where `stop_try` ended it, which ranks it among the failures.
    pub(super) promise: Option<f64>,
    /// The tries that were not begun, once it was known to have failed.
    pub(super) skipped_tries: usize,
    /// Those of the metrics. The run fills them in.
    #[serde(skip)]
    pub(super) names: Arc<[&'static str]>,
}

impl Score {
    /// A fitness from outside, with no metrics. None, like NaN, means that the candidate failed.
    pub fn new(fitness: Option<f64>) -> Self {
        Self { fitness: fitness.filter(|value| value.is_finite()), ..Self::default() }
    }

    pub(super) fn named_metrics(&self) -> IndexMap<String, f64> {
        let values = self.metrics.iter().copied().chain(std::iter::repeat(f64::NAN));
        self.names.iter().map(|&name| name.to_owned()).zip(values).collect()
    }
}

/// The running totals of a candidate's tries.
#[derive(Clone, Debug, Default)]
pub(super) struct Card {
    tries: usize,
    seconds: f64,
    metrics: Vec<f64>,
    /// The fitness and then the objectives, each summed or at its lowest.
    values: Vec<f64>,
    has_failed: bool,
    was_stopped: bool,
}

impl Card {
    /// Adds a try with its fitness and objectives, or with none if it failed.
    pub fn add(
        &mut self,
        metrics: &Metrics,
        values: Option<Vec<f64>>,
        seconds: f64,
        combine: Combine,
    ) {
        let fold = |totals: &mut Vec<f64>, values: Vec<f64>, step: fn(f64, f64) -> f64| {
            if totals.is_empty() {
                *totals = values;
            } else {
                totals
                    .iter_mut()
                    .zip(values)
                    .for_each(|(total, value)| *total = step(*total, value));
            }
        };
        let sum = |total, value| total + value;
        fold(&mut self.metrics, metrics.iter().map(|(_, value)| value).collect(), sum);
        match (values, combine) {
            (Some(values), Combine::Mean) => fold(&mut self.values, values, sum),
            (Some(values), Combine::Worst) => fold(&mut self.values, values, f64::min),
            (None, _) => self.has_failed = true,
        }
        self.tries += 1;
        self.seconds += seconds;
    }

    pub fn stop(&mut self) {
        self.was_stopped = true;
    }

    /// Whether further tries could still give it a fitness.
    pub fn is_open(&self) -> bool {
        !self.has_failed && !self.was_stopped
    }

    /// The result, when `due` tries were planned.
    pub fn score(&self, due: usize, combine: Combine) -> Score {
        let count = self.tries as f64;
        let divisor = if combine == Combine::Mean { count } else { 1.0 };
        let values: Vec<_> = self.values.iter().map(|total| total / divisor).collect();
        let is_sound = !self.has_failed && values.iter().all(|value| value.is_finite());
        let value = values.first().copied().filter(|_| is_sound);
        let fitness = value.filter(|_| !self.was_stopped);
        Score {
            fitness,
            objectives: fitness.map(|_| values[1..].to_vec()).unwrap_or_default(),
            metrics: self.metrics.iter().map(|sum| sum / count).collect(),
            simulated_seconds: self.seconds,
            promise: value.filter(|_| self.was_stopped),
            skipped_tries: due - self.tries,
            names: Arc::default(),
        }
    }
}

/// JSON has no NaN, which the metrics of a diverged try may be.
mod bits {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(values.iter().map(|value| value.to_bits()))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
        Ok(Vec::<u64>::deserialize(deserializer)?.into_iter().map(f64::from_bits).collect())
    }
}
