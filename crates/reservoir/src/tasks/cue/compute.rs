//! Experiments 1 to 3: outputs that depend on a cue from long ago.

use homeon_input::{Document, Error, Key, Problem};
use serde::Deserialize;

use super::experiment::Experiment;
use super::trial::{self, Forcing, Trial};
use crate::tasks::benchmark::{Ablation, Attempt, Benchmark, Score};
use crate::tasks::recall::{correlation, tracking_chart};
use crate::{Model, Readout, Regression};

/// How many test steps the charts show: enough for a few cues.
const CHARTED_STEPS: usize = 2000;

/// What is left out takes the experiment's own default.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    teacher: Option<usize>,
    teacher_noise: Option<f64>,
    clip: Option<bool>,
    train: Option<usize>,
    test: Option<usize>,
}

#[derive(Debug)]
struct Compute {
    forcing: Forcing,
    train: usize,
    test: usize,
}

pub(super) fn read(
    experiment: Experiment,
    document: &Document,
) -> Result<Box<dyn Benchmark>, Error> {
    let settings: Settings = document.parse()?;
    let (noise, steps) =
        if experiment == Experiment::Ramps { (0.01, 20_000) } else { (0.04, 10_000) };
    let compute = Compute {
        forcing: Forcing {
            experiment,
            steps: settings.teacher.unwrap_or(50_000),
            noise: settings.teacher_noise.unwrap_or(noise),
            clip: settings.clip.unwrap_or(false),
        },
        train: settings.train.unwrap_or(steps),
        test: settings.test.unwrap_or(steps),
    };
    compute.check_settings().map_err(|problem| document.locate(problem))?;
    Ok(Box::new(compute))
}

impl Compute {
    fn check_settings(&self) -> Result<(), Problem> {
        Key::new("train").within(self.train, 2000..=1_000_000)?;
        Key::new("test").within(self.test, 2000..=1_000_000)?;
        self.forcing.check()
    }

    /// Fits the outputs that are not fed back, with the loop closed.
    fn fit(&self, trial: &mut Trial, ridges: &[f64]) -> Readout {
        let outputs = self.forcing.experiment.outputs().len();
        let mut gather = |steps: usize| {
            let mut regression = Regression::new(trial.state.nodes().len(), outputs);
            for _ in 0..steps {
                let targets = trial.step().targets;
                regression.push(&trial.state.nodes().collect::<Vec<_>>(), &targets[..outputs]);
            }
            regression
        };
        let (mut training, mut validation) =
            (gather(self.train - self.train / 5), gather(self.train / 5));
        training.solve_validated(&mut validation, ridges).0
    }
}

impl Benchmark for Compute {
    fn metric_names(&self) -> Vec<&'static str> {
        let each = self.forcing.experiment.outputs().iter().map(|(metric, _)| *metric);
        ["correlation"].into_iter().chain(each).collect()
    }

    fn check(&self, model: &Model, ablation: Option<Ablation>) -> Result<(), Error> {
        trial::check(model, ablation)
    }

    fn attempt(&self, attempt: &Attempt) -> Score {
        let names = self.forcing.experiment.outputs();
        let Some(mut trial) = self.forcing.begin(attempt) else {
            return Score { metrics: vec![0.0; 1 + names.len()], ..Score::default() };
        };
        let readout = self.fit(&mut trial, &attempt.model.ridges);
        let mut outputs = vec![Vec::new(); names.len()];
        let mut feedback = vec![Vec::new(); trial.state.outputs().len()];
        for _ in 0..self.test {
            let moment = trial.step();
            let nodes: Vec<f64> = trial.state.nodes().collect();
            for (output, pairs) in outputs.iter_mut().enumerate() {
                pairs.push([moment.targets[output], readout.output(output, &nodes)]);
            }
            for (channel, pairs) in feedback.iter_mut().enumerate() {
                pairs.push([moment.feedback[channel], trial.state.outputs()[channel]]);
            }
        }
        let mut metrics: Vec<f64> = outputs.iter().map(|pairs| correlation(pairs)).collect();
        metrics.insert(0, metrics.iter().copied().fold(1.0, f64::min));
        let mut charts = Vec::new();
        if attempt.wants_charts {
            for ((_, title), pairs) in names.iter().zip(&outputs) {
                charts.push(tracking_chart(title, pairs, CHARTED_STEPS));
            }
            for (channel, pairs) in feedback.iter().enumerate() {
                charts.push(tracking_chart(
                    &format!("Feedback {}", channel + 1),
                    pairs,
                    CHARTED_STEPS,
                ));
            }
        }
        Score { metrics, profiles: Vec::new(), charts }
    }
}
