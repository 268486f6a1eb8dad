//! The conditions that end a try or a run early.

use homeon_evolution::{Condition, Vocabulary};
use homeon_input::{Key, Problem};

use super::Generation;
use crate::{Outcome, Scene};

/// The simulated seconds between looks at a try. A look reads all metrics, which takes time.
const PAUSE: f64 = 0.5;
const RUN_NAMES: [&str; 6] =
    ["fitness", "mean_fitness", "stagnation", "generation", "stage", "evaluations"];

/// A recipe's `stop_try`. It sees one try alone, so no lane can affect another.
#[derive(Clone, Debug)]
pub(crate) struct StopTry {
    condition: Condition,
    /// In control steps.
    pause: u64,
}

impl StopTry {
    pub(super) fn new(text: &str, scene: &Scene) -> Result<Self, Problem> {
        let condition = condition(text, &["time"], &scene.metric_names(), "stop_try")?;
        Ok(Self { condition, pause: scene.steps_in(PAUSE) })
    }

    pub fn is_due(&self, steps: u64) -> bool {
        steps.is_multiple_of(self.pause)
    }

    pub fn holds(&self, so_far: &Outcome) -> bool {
        (self.condition).holds(|name| {
            if name == "time" { Some(so_far.seconds) } else { so_far.metrics.get(name) }
        })
    }
}

/// A recipe's `stop_run`.
#[derive(Clone, Debug)]
pub(super) struct StopRun(Condition);

impl StopRun {
    pub fn new(text: &str, metrics: &[&str]) -> Result<Self, Problem> {
        condition(text, &RUN_NAMES, metrics, "stop_run").map(Self)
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

fn condition(text: &str, own: &[&str], metrics: &[&str], key: &str) -> Result<Condition, Problem> {
    let names = &[own, metrics].concat();
    Condition::new(text, Vocabulary { noun: "quantity", names }, &Key::new(key))
}
