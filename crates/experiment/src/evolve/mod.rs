//! Evolving a controller or tuning a model: from a recipe to a run directory.
//!
//! A [`Recipe`] or a [`TaskRecipe`] says what to evolve and how. A [`Run`] owns a directory and
//! fills it, and a [`RunDirectory`] reads and steers one. Every file follows from recipe, seed,
//! engine and steering alone, so work that a crash has lost is simply done again. A run hands out
//! its candidates as [`Job`]s, which an [`Evaluator`] can score anywhere.

mod advice;
mod any_recipe;
mod breeding;
mod checkpoint;
mod directory;
mod evaluator;
mod exam;
mod fitness;
mod front;
mod history;
mod job;
mod method;
mod origin;
mod plan;
mod recipe;
mod repeats;
mod retest;
mod run;
mod score;
mod steering;
mod stopping;
mod storage;
mod summary;
mod tries;
mod tuning;

pub use advice::resume_command;
pub use any_recipe::AnyRecipe;
pub use breeding::{Member, Population};
pub use directory::RunDirectory;
pub use evaluator::{Evaluator, Kit};
pub use fitness::{Combine, Fitness};
pub use front::{Front, FrontMember};
pub use history::Generation;
pub use job::Job;
pub use plan::{Plan, PlanOptions, Start};
pub use recipe::Recipe;
pub(crate) use recipe::RecipeSpec;
pub use repeats::Repeats;
pub use run::{Progress, Run};
pub use score::Score;
pub use steering::Steer;
pub(crate) use stopping::StopTry;
pub use storage::RunError;
pub use summary::{Summary, Tuned};
pub use tries::Tries;
pub(crate) use tuning::TaskRecipeSpec;
pub use tuning::{Parameter, TaskRecipe};
