//! Watching over an exam.

use std::sync::atomic::AtomicBool;

use homeon_neuro::Network;
use homeon_sim::{Outcome, Trial};

/// A fitness for one try, in place of the recipe's formula.
pub(crate) type Judge<'a> = &'a (dyn Fn(&Trial, &Network, &Outcome) -> Option<f64> + Sync);

/// How an exam is watched over.
#[derive(Clone, Copy)]
pub(crate) struct Proctor<'a> {
    /// Once this is set, the exam ends with no scores.
    pub stop: &'a AtomicBool,
    /// Is told of work done: the seconds that were due to be simulated, or tries of a task.
    pub done: &'a (dyn Fn(f64) + Sync),
    pub judge: Option<Judge<'a>>,
}
