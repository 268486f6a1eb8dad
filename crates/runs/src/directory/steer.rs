//! The entries of a run's log of steering, and the recipe that they lead to.

use homeon_input::{Error, File, Override};
use serde::{Deserialize, Serialize};

use crate::AnyRecipe;

/// One change of a run's settings.
#[derive(Clone, Debug, Deserialize, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Steer {
    /// The first generation that it holds for. None until the run has taken it up.
    pub generation: Option<u32>,
    /// Each `KEY=VALUE`, as it was typed.
    pub set: Vec<String>,
}

/// The entries of `log` that hold for `generation`.
pub(crate) fn in_force(log: &[Steer], generation: u32) -> &[Steer] {
    &log[..log.partition_point(|steer| steer.generation.is_some_and(|first| first <= generation))]
}

/// Each `KEY=VALUE` of `log`, in order.
pub(crate) fn settings(log: &[Steer]) -> Vec<String> {
    log.iter().flat_map(|steer| steer.set.clone()).collect()
}

pub(crate) fn steered(recipe: &File, settings: &[String]) -> Result<AnyRecipe, Error> {
    let changes: Result<Vec<Override>, Error> =
        settings.iter().map(|typed| typed.parse()).collect();
    AnyRecipe::load(recipe, &changes?)
}
