//! `homeon evolve`

mod closing;
mod progress;

use std::path::PathBuf;
use std::process;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use clap::value_parser;
use homeon_experiment::{AnyRecipe, Bundled, EngineKind, Run, RunDirectory, RunError};
use homeon_input::Error;
use serde_json::json;

use self::closing::{closing, resume_command};
use self::progress::Meter;
use crate::exit::{Exit, INTERRUPTED};
use crate::options::{Common, Engine};
use crate::output::{note, print, print_json, warn};

/// Set by Ctrl-C.
static STOP: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Arguments {
    /// A recipe file, or the name of a bundled one
    #[arg(required_unless_present = "resume")]
    recipe: Option<PathBuf>,
    /// A new or empty folder for the run [default: runs/RECIPE-N]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The seed of all random choices [default: the recipe's, or 0]
    #[arg(long, value_name = "N", value_parser = value_parser!(i64).range(0..))]
    seed: Option<i64>,
    /// How many threads to use; results do not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Stop once N generations in all are done; --resume goes on from there
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    generations: Option<u32>,
    /// The physics engine of a robot's search [default: lanes if the scene fits]
    #[arg(long, ignore_case = true)]
    engine: Option<Engine>,
    /// Continue the stopped run in this folder
    #[arg(
        long,
        value_name = "DIR",
        conflicts_with_all = ["recipe", "out", "seed", "engine", "overrides"]
    )]
    resume: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

pub fn execute(arguments: &Arguments) -> Result<(), Exit> {
    let started = Instant::now();
    stop_at_ctrl_c();
    let threads =
        rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.unwrap_or(0).into());
    let pool = threads.build().map_err(|error| {
        let error = Error::new(format!("cannot start the threads: {error}"));
        Exit::Failed(error.help("ask for fewer with --threads"))
    })?;

    let run = open(arguments).map_err(|error| {
        let folder = arguments.resume.as_ref().or(arguments.out.as_ref());
        failure(error, folder.and_then(|folder| RunDirectory::open(folder).ok()).as_ref())
    })?;
    warn(run.warnings());
    if let AnyRecipe::Robot(recipe) = run.recipe() {
        let (scene, mut stages) = (recipe.scene(), recipe.schedule().stages().iter());
        warn(&scene.robot().warnings);
        warn(stages.find_map(|stage| scene.settling_warning(stage.seconds)).as_slice());
    }
    let (directory, recipe) = (run.directory().clone(), run.recipe().clone());
    let meter = Meter::start(&run, arguments.generations, pool.current_num_threads());
    let result =
        pool.install(|| run.evolve(arguments.generations, &STOP, &|news| meter.show(news)));
    meter.finish();
    let summary = result.map_err(|error| failure(error, Some(&directory)))?;

    let report = crate::report::write(&directory)?;
    if summary.fitness.is_none() && !summary.interrupted {
        return Err(Exit::Failed(closing::all_failed(&directory, &recipe)));
    }
    warn(&closing::warnings(&summary));
    if arguments.common.json {
        let mut facts = json!(summary);
        facts["directory"] = json!(directory.path().to_string_lossy());
        print_json(&facts)?;
    } else {
        print(closing(&summary, &directory, &recipe, started.elapsed()))?;
        print(format_args!("The report, with plots, is {}", report.display()))?;
    }
    if summary.interrupted { Err(Exit::Interrupted) } else { Ok(()) }
}

fn open(arguments: &Arguments) -> Result<Run, RunError> {
    let Some(name) = &arguments.recipe else {
        return Run::resume(arguments.resume.as_ref().expect("one of the two is required"));
    };
    if RunDirectory::open(name).is_ok() {
        let help = format!("to continue it: {}", resume_command(name));
        return Err(Error::new("this is a run, not a recipe").at(name.display()).help(help).into());
    }
    // As an override the seed becomes part of the run's copy of the recipe.
    let mut overrides = arguments.common.overrides.clone();
    overrides.extend(arguments.seed.map(|seed| format!("seed={seed}").parse()).transpose()?);
    let recipe = match AnyRecipe::load(&Bundled::Recipe.resolve(name)?, &overrides)? {
        AnyRecipe::Robot(recipe) => recipe,
        AnyRecipe::Task(recipe) if arguments.engine.is_some() => {
            let error = Error::new("this recipe tunes a model on a task, which needs no physics");
            return Err(error.at(recipe.file()).help("leave out --engine").into());
        }
        AnyRecipe::Task(recipe) => return Run::create_for_task(&recipe, arguments.out.as_deref()),
    };
    let engine = match (arguments.engine, recipe.scene().lanes_obstacle()) {
        (Some(engine), _) => engine.for_scene(recipe.scene())?,
        (None, None) => EngineKind::lanes()?,
        (None, Some(reason)) => {
            note(format_args!(
                "The search uses Rapier, since lanes cannot run this scene: {reason}"
            ));
            EngineKind::Rapier
        }
    };
    Run::create(&recipe, engine, arguments.out.as_deref())
}

/// The first Ctrl-C waits for the tries under way. A second does not, which is just as safe.
fn stop_at_ctrl_c() {
    let handled = ctrlc::set_handler(|| {
        if STOP.swap(true, Ordering::Relaxed) {
            process::exit(INTERRUPTED.into());
        }
        note("\nStopping after the tries under way. Ctrl-C again stops at once.");
    });
    if let Err(error) = handled {
        note(format_args!("warning: Ctrl-C will lose the work since the last checkpoint: {error}"));
    }
}

fn failure(error: RunError, directory: Option<&RunDirectory>) -> Exit {
    match (error, directory) {
        (RunError::Input(error), _) => Exit::BadInput(error),
        (RunError::Write(error), None) => Exit::Failed(error),
        (RunError::Write(error), Some(directory)) => {
            let command = resume_command(directory.path());
            Exit::Failed(Error::new(format!("{error}\n  then continue with: {command}")))
        }
    }
}
