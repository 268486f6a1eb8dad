//! From the arguments of `homeon evolve` to the runs that they ask for.

use std::path::Path;

use homeon_experiment::{AnyRecipe, Bundled, EngineKind, Repeats, Run, RunDirectory, RunError};
use homeon_input::{Error, Override};

use super::{Arguments, resume_command};
use crate::output::{note, shell_word};

pub enum Work {
    /// With the generation at which it stops, unless --generations says otherwise.
    One(Box<Run>, Option<u32>),
    Many(Box<Repeats>),
}

pub fn open(arguments: &Arguments) -> Result<Work, RunError> {
    let out = arguments.out.as_deref();
    if let Some(folder) = &arguments.resume {
        return Ok(match Repeats::open(folder)? {
            Some(repeats) => Work::Many(repeats.into()),
            None => Work::One(Run::resume(folder)?.into(), None),
        });
    }
    if let Some(folder) = &arguments.replay {
        let original = RunDirectory::open(folder)?;
        let done = original.history()?.last().map(|row| row.generation);
        return Ok(Work::One(Run::replay(&original, out)?.into(), done));
    }
    let recipe = load(arguments.recipe.as_ref().expect("one of the three is required"), arguments)?;
    let engine = engine(&recipe, arguments)?;
    Ok(match (&arguments.seeds, &recipe) {
        (Some(seeds), _) => {
            Work::Many(Repeats::create(&recipe, engine, seeds.clone(), out)?.into())
        }
        (None, AnyRecipe::Robot(recipe)) => {
            Work::One(Run::create(recipe, engine, out)?.into(), None)
        }
        (None, AnyRecipe::Task(recipe)) => {
            Work::One(Run::create_for_task(recipe, out)?.into(), None)
        }
    })
}

fn load(name: &Path, arguments: &Arguments) -> Result<AnyRecipe, Error> {
    if RunDirectory::open(name).is_ok() || Repeats::open(name)?.is_some() {
        let help = format!("to continue it: {}", resume_command(name));
        return Err(Error::new("this is a run, not a recipe").at(name.display()).help(help));
    }
    // As overrides these become part of the run's copy of the recipe.
    let mut overrides = arguments.common.overrides.clone();
    overrides.extend(arguments.seed.map(|seed| format!("seed={seed}").parse()).transpose()?);
    if let Some(start) = &arguments.start {
        let change: Override = format!("start={}", toml_edit::Value::from(start)).parse()?;
        overrides.push(change.blaming(format!("--start {}", shell_word(start))));
    }
    AnyRecipe::load(&Bundled::Recipe.resolve(name)?, &overrides)
}

/// A task needs none, and is given Rapier to leave unused.
fn engine(recipe: &AnyRecipe, arguments: &Arguments) -> Result<EngineKind, Error> {
    match (recipe, arguments.engine) {
        (AnyRecipe::Task(recipe), Some(_)) => {
            let error = Error::new("this recipe tunes a model on a task, which needs no physics");
            Err(error.at(recipe.file()).help("leave out --engine"))
        }
        (AnyRecipe::Task(_), None) => Ok(EngineKind::Rapier),
        (AnyRecipe::Robot(recipe), Some(engine)) => engine.for_scene(recipe.scene()),
        (AnyRecipe::Robot(recipe), None) => {
            let Some(reason) = recipe.scene().lanes_obstacle() else { return EngineKind::lanes() };
            note(format_args!(
                "The search uses Rapier, since lanes cannot run this scene: {reason}"
            ));
            Ok(EngineKind::Rapier)
        }
    }
}
