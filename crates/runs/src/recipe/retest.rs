//! The settings of the re-test.

use homeon_input::{Key, Problem};
use homeon_sim::Scene;
use schemars::JsonSchema;
use serde::Deserialize;

const MAX_CANDIDATES: usize = 1000;
pub(crate) const MAX_TRIES: usize = 1000;

/// A recipe's `[retest]` table.
#[derive(Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct RetestSpec {
    enabled: bool,
    candidates: usize,
    tries: usize,
    seconds: Option<f64>,
}

impl Default for RetestSpec {
    fn default() -> Self {
        Self { enabled: true, candidates: 8, tries: 3, seconds: None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Retest {
    pub candidates: usize,
    pub tries: usize,
    pub seconds: f64,
}

impl RetestSpec {
    /// `usual_seconds` is the length of the scene's tries. A task has none.
    pub fn check(&self, usual_seconds: Option<f64>, key: &Key) -> Result<Option<Retest>, Problem> {
        let length = key.child("seconds");
        let seconds = match (self.seconds, usual_seconds) {
            (given, Some(usual)) => length.within(given.unwrap_or(usual), Scene::SECONDS)?,
            (None, None) => 0.0,
            (Some(_), None) => {
                let help = "leave it out; the length of a try is among the task's [settings]";
                return Err(length.problem("a task's tries are not measured in seconds", help));
            }
        };
        let retest = Retest {
            candidates: key.child("candidates").within(self.candidates, 1..=MAX_CANDIDATES)?,
            tries: key.child("tries").within(self.tries, 1..=MAX_TRIES)?,
            seconds,
        };
        Ok(self.enabled.then_some(retest))
    }
}
