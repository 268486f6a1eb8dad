//! The condition that ends a run early.

use homeon_formula::{Condition, Vocabulary};
use homeon_input::{Key, Problem};

use crate::Generation;

const RUN_NAMES: [&str; 6] =
    ["fitness", "mean_fitness", "stagnation", "generation", "stage", "evaluations"];

/// A recipe's `stop_run`.
#[derive(Clone, Debug)]
pub(crate) struct StopRun(Condition);

impl StopRun {
    pub fn new(text: &str, metrics: &[&str]) -> Result<Self, Problem> {
        let names = &[&RUN_NAMES, metrics].concat();
        Condition::new(text, Vocabulary { noun: "quantity", names }, &Key::new("stop_run"))
            .map(Self)
    }

    pub fn text(&self) -> &str {
        self.0.text()
    }

    /// After the generation of this `row`, when the stage's best fitness is from `best_generation`.
    pub fn holds(&self, row: &Generation, best_generation: u32) -> bool {
        self.0.holds(|name| match name {
            "fitness" => row.best_fitness,
            "mean_fitness" => row.mean_fitness,
            "stagnation" => Some(f64::from(row.generation - best_generation)),
            "generation" => Some(row.generation.into()),
            "stage" => Some(row.stage as f64),
            "evaluations" => Some(row.evaluations as f64),
            // The metrics of a failure are no achievement.
            metric => row.best_fitness.and(row.metrics.get(metric).copied()),
        })
    }
}
