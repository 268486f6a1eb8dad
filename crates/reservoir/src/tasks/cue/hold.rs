//! Experiment 4: how long the last cue is kept while noise goes on pouring in.

use homeon_input::{Document, Error, Key, Problem};
use homeon_math::{InstructionSet, Kernel, Real};
use serde::Deserialize;

use super::experiment::Experiment;
use super::trial::{self, Forcing, Trial};
use crate::tasks::benchmark::{Ablation, Attempt, Benchmark, Score};
use crate::tasks::recall::{correlation, tracking_chart};
use crate::{Chart, Mark, Model};

/// How many steps after the last cue the hold begins. By then the line itself has forgotten it.
const GRACE: u64 = 50;
/// Into how many stretches the chart cuts the hold, whatever its length.
const STRETCHES: u64 = 200;

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Hold {
    teacher: usize,
    teacher_noise: f64,
    clip: bool,
    test: usize,
    steps: u64,
    margin: f64,
}

impl Default for Hold {
    fn default() -> Self {
        Self {
            teacher: 50_000,
            teacher_noise: 0.04,
            clip: false,
            test: 10_000,
            steps: 1_000_000,
            margin: 0.5,
        }
    }
}

pub(super) fn read(document: &Document) -> Result<Box<dyn Benchmark>, Error> {
    let hold: Hold = document.parse()?;
    hold.check_settings().map_err(|problem| document.locate(problem))?;
    Ok(Box::new(hold))
}

impl Hold {
    fn forcing(&self) -> Forcing {
        let (steps, noise) = (self.teacher, self.teacher_noise);
        Forcing { experiment: Experiment::Hold, steps, noise, clip: self.clip }
    }

    fn check_settings(&self) -> Result<(), Problem> {
        Key::new("test").within(self.test, 2000..=1_000_000)?;
        Key::new("steps").within(self.steps, 1..=1_000_000_000_000)?;
        // From 2 on, the feedback could be nearer the other cue's level.
        Key::new("margin").within(self.margin, 0.0..=2.0)?;
        self.forcing().check()
    }
}

impl Benchmark for Hold {
    fn metric_names(&self) -> Vec<&'static str> {
        vec!["held", "correlation", "steps_held", "largest_error"]
    }

    fn check(&self, model: &Model, ablation: Option<Ablation>) -> Result<(), Error> {
        trial::check(model, ablation)
    }

    fn attempt(&self, attempt: &Attempt) -> Score {
        let Some(mut trial) = self.forcing().begin(attempt) else {
            return Score { metrics: vec![0.0, 0.0, 0.0, self.margin], ..Score::default() };
        };
        let cued: Vec<[f64; 2]> =
            (0..self.test).map(|_| [trial.step().feedback[0], trial.state.outputs()[0]]).collect();
        trial.script.cues.set_gaps(None);
        while trial.script.cues.age < GRACE {
            trial.step();
        }
        let watch = InstructionSet::widest().run(Holding { trial, settings: self });
        let held = watch.steps == self.steps;
        let largest = watch.stretches.iter().map(|[_, error]| *error).fold(0.0, f64::max);
        let mut charts = Vec::new();
        if attempt.wants_charts {
            charts.push(tracking_chart("Feedback while cues come", &cued, 2000));
            let margin = [0.0, self.steps as f64].map(|step| [step, self.margin]);
            charts.push(
                Chart::new("The feedback's largest error after the last cue", "step", "error")
                    .with("margin", Mark::Reference, margin)
                    .with("error", Mark::Dots, watch.stretches),
            );
        }
        let metrics = vec![f64::from(held), correlation(&cued), watch.steps as f64, largest];
        Score { metrics, profiles: Vec::new(), charts }
    }
}

/// The hold, compiled for the widest registers. The bits are the same on all of them.
struct Holding<'a> {
    trial: Trial,
    settings: &'a Hold,
}

struct Watch {
    /// How many stayed within the margin.
    steps: u64,
    /// The end of each stretch and its largest error, which is the margin where that was left.
    stretches: Vec<[f64; 2]>,
}

impl Kernel for Holding<'_> {
    type Output = Watch;

    fn run<R: Real>(self) -> Watch {
        let Self { mut trial, settings: &Hold { steps: wanted, margin, .. } } = self;
        R::vectorized(
            #[inline(always)]
            || {
                let (mut steps, mut stretches, mut is_held) = (0, Vec::new(), true);
                while is_held && steps < wanted {
                    let (end, mut largest) = (wanted.min(steps + wanted.div_ceil(STRETCHES)), 0.0);
                    while is_held && steps < end {
                        let error = (trial.step().feedback[0] - trial.state.outputs()[0]).abs();
                        is_held = error <= margin;
                        largest = if is_held { f64::max(largest, error) } else { margin };
                        steps += u64::from(is_held);
                    }
                    stretches.push([steps as f64, largest]);
                }
                Watch { steps, stretches }
            },
        )
    }
}
