//! A recipe of either kind.

use homeon_input::{Document, Error, File, Override};

use super::stopping::StopRun;
use super::{Fitness, Recipe, TaskRecipe};

/// Whatever `homeon evolve` takes.
#[derive(Clone, Debug)]
pub enum AnyRecipe {
    /// It evolves a controller in a scene.
    Robot(Box<Recipe>),
    /// It tunes a model on a task.
    Task(Box<TaskRecipe>),
}

impl AnyRecipe {
    /// Reads a recipe, whose keys tell its kind even if one of them is misspelt.
    pub fn load(file: &File, overrides: &[Override]) -> Result<Self, Error> {
        let document = Document::read(file, &[])?;
        let count = |keys: &[&str]| keys.iter().filter(|key| document.has(key)).count();
        if count(&["task", "model", "parameters"]) > count(&["scene", "start", "stages"]) {
            Ok(Self::Task(TaskRecipe::load(file, overrides)?.into()))
        } else {
            Ok(Self::Robot(Recipe::load(file, overrides)?.into()))
        }
    }

    /// What is maximised.
    pub fn fitness(&self) -> &Fitness {
        match self {
            Self::Robot(recipe) => recipe.fitness(),
            Self::Task(recipe) => recipe.fitness(),
        }
    }

    /// The objectives of a Pareto front. Most recipes have none.
    pub fn objectives(&self) -> &[Fitness] {
        match self {
            Self::Robot(recipe) => recipe.objectives(),
            Self::Task(_) => &[],
        }
    }

    /// The names of the metrics of its scene or task.
    pub fn metric_names(&self) -> Vec<&'static str> {
        match self {
            Self::Robot(recipe) => recipe.scene().metric_names(),
            Self::Task(recipe) => recipe.task().metric_names(),
        }
    }

    /// The seed of all random choices.
    pub fn seed(&self) -> u64 {
        match self {
            Self::Robot(recipe) => recipe.seed(),
            Self::Task(recipe) => recipe.seed(),
        }
    }

    /// The length of the search.
    pub fn generations(&self) -> u32 {
        match self {
            Self::Robot(recipe) => recipe.schedule().generations(),
            Self::Task(recipe) => recipe.generations(),
        }
    }

    /// The names and contents of evolve.toml and all that it refers to, for a folder of their own.
    pub fn files(&self) -> Result<Vec<(String, Vec<u8>)>, Error> {
        match self {
            Self::Robot(recipe) => recipe.files(),
            Self::Task(recipe) => Ok(recipe.files()),
        }
    }

    pub(super) fn stop_run(&self) -> Option<&StopRun> {
        match self {
            Self::Robot(recipe) => recipe.stop_run.as_ref(),
            Self::Task(recipe) => recipe.stop_run.as_ref(),
        }
    }

    pub(super) fn has_retest(&self) -> bool {
        match self {
            Self::Robot(recipe) => recipe.retest.is_some(),
            Self::Task(recipe) => recipe.retest.is_some(),
        }
    }
}
