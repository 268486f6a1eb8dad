//! A run directory, which may still be evolving.

use homeon_experiment::{Generation, RunDirectory};
use homeon_input::File;

/// Which of a run's controllers to show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Champion {
    /// The best so far, which changes as the run goes on.
    #[default]
    Best,
    /// The best of one generation. Generation 0 is the unevolved controller.
    Of(u32),
}

/// The progress of a run.
#[derive(Clone, Debug)]
pub struct Evolution {
    pub(crate) directory: RunDirectory,
    /// The generations so far.
    pub generations: Vec<Generation>,
    /// The controller that is shown.
    pub shown: Champion,
}

impl Evolution {
    pub(crate) fn new(directory: RunDirectory, shown: Champion) -> Self {
        let mut evolution = Self { directory, generations: Vec::new(), shown };
        evolution.refresh();
        evolution
    }

    /// The number of the latest generation.
    pub fn latest(&self) -> u32 {
        self.generations.last().map_or(0, |row| row.generation)
    }

    pub(crate) fn history_file(&self) -> File {
        File::on_disk(self.directory.path().join("history.csv"))
    }

    /// Keeps the generations that it has if the history cannot be read just now.
    pub(crate) fn refresh(&mut self) {
        if let Ok(generations) = self.directory.history() {
            self.generations = generations;
        }
    }

    pub(crate) fn controller(&self) -> File {
        match self.shown {
            Champion::Best if self.directory.best().exists() => self.directory.best(),
            Champion::Best if self.latest() > 0 => self.directory.champion(self.latest()),
            Champion::Best | Champion::Of(0) => self.directory.start(),
            Champion::Of(generation) => self.directory.champion(generation),
        }
    }
}
