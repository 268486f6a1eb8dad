//! What differs between evolving a controller and tuning a model.

use std::fmt::Debug;
use std::sync::atomic::AtomicBool;

use super::checkpoint::Tally;
use super::{Generation, Progress, RunDirectory, RunError, Summary};

pub(super) type Watcher<'a> = &'a (dyn Fn(Progress) + Sync);

/// A search together with the way that it scores. A [`super::Run`] drives it and keeps its files.
pub(super) trait Method: Debug + Send + Sync {
    /// How many generations are done.
    fn generations(&self) -> u32;

    /// The work until generation `last` and the re-test are done, as [`Progress::Worked`] counts it.
    fn work_left(&self, last: u32) -> f64;

    /// Does one generation, and returns its row and its champion's file. If `stop` is set first,
    /// nothing changes.
    fn advance(
        &mut self,
        tally: &mut Tally,
        stop: &AtomicBool,
        watcher: Watcher,
    ) -> Option<(Generation, String)>;

    /// Writes a checkpoint.
    fn save(&self, directory: &RunDirectory, tally: Tally) -> Result<(), RunError>;

    /// Adds the leading champion to a summary of the run's totals.
    fn leader(&self, totals: Summary) -> Best;

    /// Adds the winner of the re-test, unless `stop` is set first. The recipe must ask for a
    /// re-test, and there must be a leader.
    fn retest(&self, totals: Summary, stop: &AtomicBool, watcher: Watcher) -> Option<Best>;
}

/// A result with its best.toml.
pub(super) struct Best {
    pub summary: Summary,
    pub file: String,
}
