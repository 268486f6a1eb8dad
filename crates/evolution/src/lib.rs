//! Evolution of networks under constraints.
//!
//! An [`Encoding`] joins a starting controller with [`Constraints`]. Its [`Genome`]s hold only the
//! choices that those leave free, so each one expands to a valid network. A [`Search`] asks for a
//! [`Batch`] of genomes to be scored and is told the result; a [`Schedule`] gives the settings of
//! each generation. [`Cmaes`] asks and is told likewise, for vectors of bounded numbers, such as
//! those of a genome's [`Space`]. Nothing here knows how a score comes about.

mod cmaes;
mod constraints;
mod encoding;
mod formula;
mod genealogy;
mod genome;
mod group;
mod operators;
mod pareto;
mod schedule;
mod search;

pub use self::cmaes::{Cmaes, CmaesLog, Dimension, Restart};
pub use constraints::Constraints;
pub use encoding::{Change, Choices, Encoding, FreeParameter, Space};
pub use formula::{Condition, Formula, Vocabulary};
pub use genealogy::{Ancestor, Genealogy};
pub use genome::Genome;
pub use operators::Mutation;
pub use schedule::{Algorithm, Schedule, Stage, StageSpec};
pub use search::{Batch, Individual, Scored, Search, Selection, Variation};
