//! What to tell the user of a run, in the same words wherever it is driven from.

use std::path::Path;

use homeon_input::{Error, quoted};

use crate::{RunDirectory, RunError, Summary};

/// The command that continues the run in `folder`.
pub fn resume_command(folder: &Path) -> String {
    format!("homeon evolve --resume {}", quoted(folder))
}

impl Summary {
    /// Why the result is less than it seems, by its figures alone. [`RunDirectory::warnings`] also
    /// finds the cause.
    pub fn warnings(&self) -> Vec<String> {
        let is_task = self.tuning.is_some();
        let warning = match (self.fitness, self.verified_fitness) {
            (Some(_), None) if is_task && self.retest.is_some() => {
                "every finalist failed the re-test, so best.toml is the search's best; \
             more `cmaes.tries` make for sturdier models"
            }
            (_, Some(retest)) if self.start_fitness().is_some_and(|start| start > retest) => {
                "the untuned model, start.toml, did better in the re-test than every finalist; \
             try more generations, more `cmaes.tries` or a smaller `cmaes.sigma`"
            }
            (Some(search), Some(retest)) if is_task && is_far_below(retest, search) => {
                "the re-test is far below the search, whose figure owes much to luck; \
             try more `cmaes.tries`"
            }
            (Some(_), None) if self.retest.is_some() => {
                "every finalist failed the re-test on Rapier, so best.toml is the search's best; \
             longer or more tries in the last stage make for sturdier controllers"
            }
            (Some(search), Some(retest)) if !is_task && is_far_apart(search, retest) => {
                match retest < search {
                    true => {
                        "the re-test is far below the search, whose figure owes much to luck or to its engine"
                    }
                    false => {
                        "the re-test is far above the search; its longer tries or its engine may flatter it"
                    }
                }
            }
            _ => return Vec::new(),
        };
        vec![warning.to_owned()]
    }

    /// The untuned model's fitness in the re-test, if it had one.
    pub fn start_fitness(&self) -> Option<f64> {
        self.tuning.as_ref()?.start_fitness
    }
}

impl RunDirectory {
    /// Refuses to go on with a formula if a program's `scorer` began the run, or the other way
    /// round. Warns if it is another scorer.
    pub fn check_scorer(&self, scorer: Option<&str>) -> Result<Option<String>, Error> {
        let (source, help) = match (self.origin.scored_by.as_deref(), scorer) {
            (Some(before), Some(now)) if before != now => {
                return Ok(Some(format!(
                    "fitness has come from {before}, and now comes from {now}"
                )));
            }
            (Some(before), None) => (before, "continue it in Python, in the way that it began"),
            (None, Some(_)) => ("its recipe's formula", "keep to that, or begin a new run"),
            _ => return Ok(None),
        };
        let error = Error::new(format!("this run's fitness comes from {source}"));
        Err(error.at(self.path().display()).help(help))
    }
}

impl RunError {
    /// The same, saying that resuming `folder` continues the work if a write has failed.
    pub fn resumable(self, folder: &Path) -> Self {
        let Self::Write(error) = self else { return self };
        Self::Write(Error::new(format!(
            "{error}\n  then continue with: {}",
            resume_command(folder)
        )))
    }
}

fn is_far_below(retest: f64, search: f64) -> bool {
    search - retest > 0.25 * search.abs()
}

/// Whether two figures for one controller differ by more than a quarter of the higher.
pub(crate) fn is_far_apart(a: f64, b: f64) -> bool {
    is_far_below(a.min(b), a.max(b))
}
