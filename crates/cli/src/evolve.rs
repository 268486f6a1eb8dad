//! `homeon evolve`

mod closing;
mod opening;
mod progress;
mod seeds;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use clap::value_parser;
use homeon_experiment::{Run, RunDirectory, RunError, Summary};
use homeon_input::{Error, exit_tidily};
use serde_json::{Value, json};

use self::closing::closing;
use self::opening::{Work, open};
use self::progress::Meter;
use crate::exit::{Exit, INTERRUPTED};
use crate::options::{Common, Engine};
use crate::output::{note, print, print_json, warn};

/// Set by Ctrl-C.
static STOP: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Arguments {
    /// A recipe file, or the name of a bundled one
    #[arg(required_unless_present_any = ["resume", "replay"])]
    recipe: Option<PathBuf>,
    /// A new or empty folder for the run [default: runs/RECIPE-N]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The seed of all random choices [default: the recipe's, or 0]
    #[arg(long, value_name = "N", value_parser = value_parser!(i64).range(0..))]
    seed: Option<i64>,
    /// Do a run for each of these seeds, both ends included, in DIR/seed-N
    #[arg(long, value_name = "FIRST..LAST", value_parser = seeds::parse, conflicts_with = "seed")]
    seeds: Option<RangeInclusive<u64>>,
    /// Start from this controller, or from the best one of this run [default: the recipe's]
    #[arg(long, value_name = "FILE|DIR")]
    start: Option<String>,
    /// How many threads to use; results do not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Stop once N generations in all are done; --resume goes on from there
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    generations: Option<u32>,
    /// The physics engine of a robot's search [default: lanes if the scene fits]
    #[arg(long, ignore_case = true)]
    engine: Option<Engine>,
    /// Continue the stopped run, or the runs of --seeds, in this folder
    #[arg(
        long,
        value_name = "DIR",
        conflicts_with_all = ["recipe", "out", "seed", "seeds", "start", "engine", "overrides"]
    )]
    resume: Option<PathBuf>,
    /// Do the run in this folder again, with its steering, as far as it has come
    #[arg(
        long,
        value_name = "DIR",
        conflicts_with_all = ["recipe", "resume", "seed", "seeds", "start", "engine", "overrides"]
    )]
    replay: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

/// What all runs of one command share.
struct Session<'a> {
    arguments: &'a Arguments,
    pool: rayon::ThreadPool,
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
    let session = Session { arguments, pool };

    let work = open(arguments).map_err(|error| {
        let folder = arguments.resume.as_deref().or(arguments.out.as_deref());
        failure(error, folder.filter(|folder| RunDirectory::open(folder).is_ok()))
    })?;
    let (run, limit) = match work {
        Work::One(run, limit) => (*run, limit),
        Work::Many(repeats) => return seeds::evolve_all(&session, &repeats),
    };
    warn(&run.recipe().warnings());
    let folder = run.directory().path().to_owned();
    let (directory, summary) = session.evolve(run, limit, &folder)?;
    let recipe = directory.recipe()?;
    if summary.fitness.is_none() && !summary.interrupted {
        return Err(Exit::Failed(directory.all_failed(&recipe)));
    }
    warn(&summary.warnings());
    if arguments.common.json {
        print_json(&facts(&summary, &directory))?;
    } else {
        print(closing(&summary, &directory, &recipe, started.elapsed()))?;
        print(format_args!("The report, with plots, is {}", folder.join("report.html").display()))?;
    }
    if summary.interrupted { Err(Exit::Interrupted) } else { Ok(()) }
}

impl Session<'_> {
    /// Takes a run to its end, or to `usual_limit` unless told otherwise, and writes its report.
    /// After a failure, resuming `folder` continues.
    fn evolve(
        &self,
        run: Run,
        usual_limit: Option<u32>,
        folder: &Path,
    ) -> Result<(RunDirectory, Summary), Exit> {
        warn(run.warnings());
        run.directory().check_scorer(None)?;
        let (directory, limit) =
            (run.directory().clone(), self.arguments.generations.or(usual_limit));
        let meter = Meter::start(&run, limit, self.pool.current_num_threads());
        let result = self.pool.install(|| run.evolve(limit, &STOP, &|news| meter.show(news)));
        meter.finish();
        let summary = result.map_err(|error| failure(error, Some(folder)))?;
        crate::report::write(&directory)?;
        Ok((directory, summary))
    }
}

fn facts(summary: &Summary, directory: &RunDirectory) -> Value {
    let mut facts = json!(summary);
    facts["directory"] = json!(directory.path().to_string_lossy());
    facts
}

/// The first Ctrl-C waits for a checkpoint. A second does not, which is just as safe.
fn stop_at_ctrl_c() {
    let handled = ctrlc::set_handler(|| {
        if STOP.swap(true, Ordering::Relaxed) {
            exit_tidily(INTERRUPTED);
        }
        note("\nSaving the run. Ctrl-C again stops at once.");
    });
    if let Err(error) = handled {
        note(format_args!("warning: Ctrl-C will lose the work since the last checkpoint: {error}"));
    }
}

/// The end of a command after `error`, when resuming `folder` would continue its work.
pub fn failure(error: RunError, folder: Option<&Path>) -> Exit {
    let error = match folder {
        Some(folder) => error.resumable(folder),
        None => error,
    };
    match error {
        RunError::Input(error) => Exit::BadInput(error),
        RunError::Write(error) => Exit::Failed(error),
    }
}
