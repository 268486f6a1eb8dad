//! Evolving a controller: from a recipe to a run directory.
//!
//! A [`Recipe`] says what to evolve and how. A [`Run`] owns a directory and fills it, and a
//! [`RunDirectory`] reads one. Every file follows from recipe, seed and engine alone, so work that
//! a crash has lost is simply done again.

mod checkpoint;
mod directory;
mod fitness;
mod history;
mod origin;
mod recipe;
mod retest;
mod run;
mod scoring;
mod storage;
mod summary;

pub use directory::RunDirectory;
pub use fitness::Fitness;
pub use history::Generation;
pub use recipe::Recipe;
pub use run::{Progress, Run};
pub use scoring::Tries;
pub use storage::RunError;
pub use summary::Summary;
