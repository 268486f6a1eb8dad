//! Evolution of network structure and biases under symmetry constraints.
//!
//! An [`Encoding`] joins a starting controller with [`Constraints`]. Its [`Genome`]s hold only the
//! choices that those leave free, so each one expands to a valid network. A [`Search`] asks for a
//! [`Batch`] of genomes to be scored and is told the result; a [`Schedule`] gives the settings of
//! each generation. [`Cmaes`] asks and is told likewise, for vectors of bounded numbers. Nothing
//! here knows how a score comes about.

mod cmaes;
mod constraints;
mod encoding;
mod genome;
mod group;
mod mutation;
mod schedule;
mod search;
mod tidy;

pub use self::cmaes::{Cmaes, CmaesLog, Dimension, Restart};
pub use constraints::{Class, Constraints, Rules, SynapsePattern};
pub use encoding::Encoding;
pub use genome::Genome;
pub use mutation::Mutation;
pub use schedule::{Schedule, Stage, StageSpec};
pub use search::{Batch, Individual, Scored, Search, Selection, Variation};
