//! Insisting on a recipe that has a robot.

use homeon_experiment::{AnyRecipe, Recipe};
use homeon_input::Error;

use crate::fault::Result;

pub fn robot_recipe(recipe: &AnyRecipe) -> Result<&Recipe> {
    match recipe {
        AnyRecipe::Robot(recipe) => Ok(recipe),
        AnyRecipe::Task(recipe) => {
            let error =
                Error::new("this recipe tunes a model on a task, so it has no robot to try");
            Err(error
                .at(recipe.file())
                .help("to score its candidates yourself, use `Search`")
                .into())
        }
    }
}
