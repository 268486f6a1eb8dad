//! Planning, driving and repeating runs.

mod drive;
mod evaluator;
mod plan;
mod repeats;
mod state;

pub use self::evaluator::{Evaluator, Kit};
pub use self::plan::{Plan, PlanOptions, Start};
pub use self::repeats::Repeats;
pub use self::state::{Progress, Run};
