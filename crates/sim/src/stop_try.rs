//! Giving up on a hopeless try of a search.

use homeon_formula::{Condition, Vocabulary};
use homeon_input::{Key, Problem};

use crate::{Outcome, Scene};

/// The simulated seconds between looks at a try. A look reads all metrics, which takes time.
const PAUSE: f64 = 0.5;

/// A condition on `time` and the metrics so far. It sees one try alone, so no lane can affect another.
#[derive(Clone, Debug)]
pub struct StopTry {
    condition: Condition,
    /// In control steps.
    pause: u64,
}

impl StopTry {
    /// Checks the condition at `key`.
    pub fn new(text: &str, scene: &Scene, key: &Key) -> Result<Self, Problem> {
        let names = &[&["time"], &scene.metric_names()[..]].concat();
        let condition = Condition::new(text, Vocabulary { noun: "quantity", names }, key)?;
        Ok(Self { condition, pause: scene.steps_in(PAUSE) })
    }

    pub(crate) fn is_due(&self, steps: u64) -> bool {
        steps.is_multiple_of(self.pause)
    }

    pub(crate) fn holds(&self, so_far: &Outcome) -> bool {
        (self.condition).holds(|name| {
            if name == "time" { Some(so_far.seconds) } else { so_far.metrics.get(name) }
        })
    }
}
