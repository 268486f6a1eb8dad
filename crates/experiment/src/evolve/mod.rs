//! Evolving a controller or tuning a model: from a recipe to a run directory.
//!
//! A [`Recipe`] or a [`TaskRecipe`] says what to evolve and how. A [`Run`] owns a directory and
//! fills it, and a [`RunDirectory`] reads one. Every file follows from recipe, seed and engine
//! alone, so work that a crash has lost is simply done again.

mod any_recipe;
mod breeding;
mod checkpoint;
mod directory;
mod fitness;
mod history;
mod method;
mod origin;
mod recipe;
mod retest;
mod run;
mod scoring;
mod storage;
mod summary;
mod tuning;

pub use any_recipe::AnyRecipe;
pub use directory::RunDirectory;
pub use fitness::Fitness;
pub use history::Generation;
pub use recipe::Recipe;
pub use run::{Progress, Run};
pub use scoring::Tries;
pub use storage::RunError;
pub use summary::{Summary, Tuned};
pub use tuning::{Parameter, TaskRecipe};
