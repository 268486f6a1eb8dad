//! `homeon run`

mod sweep;

use std::path::PathBuf;

use clap::ValueEnum;
use homeon_experiment::{Ablation, Metrics, Outcome, Scene, Trial};
use homeon_input::{Error, Override};
use homeon_report::TryFiles;
use serde_json::json;

use crate::exit::{Exit, tidy_at_ctrl_c};
use crate::options::{self, Common, Engine};
use crate::output::{count, metrics_table, print, print_json, warn};
use crate::sweep::SweepRange;

#[derive(clap::Args)]
pub struct Arguments {
    /// A scene file, the name of a bundled one, or a run's folder to try its best controller
    scene: PathBuf,
    /// Use this controller instead of the scene's
    #[arg(long, value_name = "FILE")]
    controller: Option<PathBuf>,
    /// The length of each try [default: the scene's]
    #[arg(long, value_parser = Scene::parse_seconds, allow_negative_numbers = true)]
    seconds: Option<f64>,
    /// The seed of the first try; each further try adds 1
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many times to run, with different noise and starting states
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=100_000))]
    tries: u64,
    /// The physics engine
    #[arg(long, default_value = "rapier", ignore_case = true)]
    engine: Engine,
    /// Switch a part of the controller off
    #[arg(long, value_name = "PART", ignore_case = true)]
    ablate: Option<Part>,
    /// Write every signal and neuron of the first try, one row a control step
    #[arg(long, value_name = "FILE.csv", value_parser = options::output_path("csv"))]
    trace: Option<PathBuf>,
    /// Draw the first try, as cues, footfalls, swings or a path to suit the scene; or draw the sweep
    #[arg(long, value_name = "FILE.svg", value_parser = options::output_path("svg"))]
    plot: Option<PathBuf>,
    /// Run for evenly spaced values of a key of --set, as in arena.corner_deg=20:90:8
    #[arg(long, value_name = "KEY=FROM:TO:STEPS", conflicts_with = "trace")]
    sweep: Option<SweepRange>,
    /// Write the sweep's table
    #[arg(long, value_name = "FILE.csv", value_parser = options::output_path("csv"), requires = "sweep", conflicts_with = "trace")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Hold receptor and transmitter strengths at 1
    Plasticity,
    /// Hold them at their means after settling
    Adaptation,
    /// Cut the trained feedback of the reservoirs
    Feedback,
}

impl Arguments {
    /// The scene with `--controller` and `--set`, and then with one more `change`.
    fn load(&self, change: Option<Override>) -> Result<Scene, Error> {
        let overrides: Vec<_> = self.common.overrides.iter().cloned().chain(change).collect();
        options::load_scene(&self.scene, self.controller.as_deref(), &overrides)
    }

    fn trial<'a>(&self, scene: &'a Scene) -> Result<Trial<'a>, Error> {
        let mut trial = Trial::new(scene);
        trial.seconds = self.seconds.unwrap_or(trial.seconds);
        trial.engine = self.engine.for_scene(scene)?;
        trial.ablate(self.ablate.map(|part| match part {
            Part::Plasticity => Ablation::Plasticity,
            Part::Adaptation => Ablation::Adaptation,
            Part::Feedback => Ablation::Feedback,
        }))?;
        Ok(trial)
    }

    fn seeds(&self) -> Vec<u64> {
        (0..self.tries).map(|index| self.seed.wrapping_add(index)).collect()
    }
}

pub fn execute(arguments: &Arguments) -> Result<(), Exit> {
    if let Some(range) = &arguments.sweep {
        return sweep::execute(arguments, range);
    }
    let scene = arguments.load(None)?;
    warn(&scene.robot().warnings);
    warn(&scene.controller().warnings());
    let trial = arguments.trial(&scene)?;
    warn(scene.settling_warning(trial.seconds).as_slice());
    if arguments.controller.is_none() {
        warn(Scene::inside_run_warning(&arguments.scene).as_slice());
    }
    let files = TryFiles { trace: arguments.trace.as_deref(), plot: arguments.plot.as_deref() };
    let mut tries = Vec::new();
    if files.trace.or(files.plot).is_some() {
        tidy_at_ctrl_c();
        let first = files.record(&trial, &arguments.scene, arguments.seed, |_| {});
        tries.push(first.map_err(Exit::Failed)?);
    }
    let seeds = arguments.seeds().split_off(tries.len());
    tries.extend(trial.run(&[&scene.controller().network], &seeds).swap_remove(0));
    warn(Outcome::failure_warning(&tries).as_slice());
    let means = Metrics::mean(tries.iter().map(|outcome| &outcome.metrics));
    if arguments.common.json {
        return print_json(
            &json!({ "engine": trial.engine.name(), "metrics": means, "tries": tries }),
        );
    }
    let extent = format!("{} of {} s", count(tries.len(), "try", "tries"), trial.seconds);
    print(format_args!("{} on {}, {extent}", arguments.scene.display(), trial.engine))?;
    print(summary(&means, &tries))
}

fn summary(means: &Metrics, tries: &[Outcome]) -> String {
    if means.iter().next().is_none() {
        return "  The scene has no [metrics]. Use --trace to see what happens.".to_owned();
    }
    metrics_table(means, &Vec::from_iter(tries.iter().map(|outcome| &outcome.metrics)))
}
