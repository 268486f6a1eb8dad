//! The two kinds of search: for a controller, and for the numbers of a model.

pub(crate) mod breeding;
mod population;
pub(crate) mod searcher;
pub(crate) mod tuning;

pub use self::population::{Member, Population};
