//! Support for the regression tests on behaviour.
//!
//! A test describes a `homeon run` and sets bounds on its metrics. A miss prints the metric, the
//! bound, the seed and the command that repeats it.

use std::fmt::Debug;
use std::ops::RangeBounds;

use homeon_experiment::{Ablation, Bundled, EngineKind, Metrics, Outcome, Scene, Trace, Trial};
use homeon_input::Override;

/// Far from the seeds that scenes and recipes were tuned on.
const FIRST_SEED: u64 = 9000;

/// A run of a bundled scene, by default one try on Rapier.
#[derive(Clone, Debug, Default)]
pub struct Run {
    scene: String,
    controller: Option<String>,
    overrides: Vec<String>,
    tries: u64,
    on_lanes: bool,
    ablation: Option<Ablation>,
}

impl Run {
    /// The scene as it is bundled.
    pub fn of(scene: &str) -> Self {
        Self { scene: scene.to_owned(), tries: 1, ..Self::default() }
    }

    /// With another bundled controller.
    pub fn controller(self, name: &str) -> Self {
        Self { controller: Some(name.to_owned()), ..self }
    }

    /// With a `KEY=VALUE` override.
    pub fn set(mut self, change: impl Into<String>) -> Self {
        self.overrides.push(change.into());
        self
    }

    /// With this many tries.
    pub fn tries(self, tries: u64) -> Self {
        Self { tries, ..self }
    }

    /// On the lanes engine.
    pub fn on_lanes(self) -> Self {
        Self { on_lanes: true, ..self }
    }

    /// With receptor and transmitter strengths held at 1.
    pub fn without_plasticity(self) -> Self {
        Self { ablation: Some(Ablation::Plasticity), ..self }
    }

    /// With the reservoirs' trained feedback cut.
    pub fn without_feedback(self) -> Self {
        Self { ablation: Some(Ablation::Feedback), ..self }
    }

    /// The scene with this run's controller and overrides.
    pub fn scene(&self) -> Scene {
        let overrides: Vec<Override> =
            self.overrides.iter().map(|text| text.parse().unwrap()).collect();
        let controller =
            self.controller.as_ref().map(|name| Bundled::Controller.get(name).unwrap());
        let file = Bundled::Scene.get(&self.scene).unwrap();
        Scene::load_with(&file, controller.as_ref(), &overrides)
            .unwrap_or_else(|error| panic!("{error}"))
    }

    /// Runs all tries.
    pub fn go(self) -> Results {
        let scene = self.scene();
        let seeds: Vec<u64> = (FIRST_SEED..FIRST_SEED + self.tries).collect();
        let tries = self.trial(&scene).run(&[&scene.controller().network], &seeds).swap_remove(0);
        Results { run: self, tries }
    }

    /// Runs the first try and keeps all of it.
    pub fn trace(&self) -> (Trace, Outcome) {
        let scene = self.scene();
        let network = &scene.controller().network;
        let mut trace = Trace::new(Trace::columns(&scene, network), |_| true);
        let outcome = self.trial(&scene).trace(network, FIRST_SEED, |row| trace.push(row));
        (trace, outcome)
    }

    /// The command that repeats all tries.
    pub fn command(&self) -> String {
        self.command_from(FIRST_SEED, self.tries)
    }

    fn trial<'a>(&self, scene: &'a Scene) -> Trial<'a> {
        let mut trial = Trial::new(scene);
        if self.on_lanes {
            trial.engine = EngineKind::lanes().unwrap();
        }
        trial.ablation = self.ablation;
        trial
    }

    fn command_from(&self, seed: u64, tries: u64) -> String {
        let mut words = vec![format!("homeon run {} --seed {seed} --tries {tries}", self.scene)];
        words.extend(self.controller.iter().map(|name| format!("--controller {name}")));
        words.extend(self.overrides.iter().map(|change| format!("--set '{change}'")));
        words.extend(self.on_lanes.then(|| "--engine lanes".to_owned()));
        words.extend(self.ablation.map(|part| format!("--ablate {part:?}").to_lowercase()));
        words.join(" ")
    }
}

/// The outcomes of a [`Run`].
pub struct Results {
    run: Run,
    tries: Vec<Outcome>,
}

impl Results {
    /// A metric's mean over the tries.
    pub fn mean(&self, metric: &str) -> f64 {
        self.tries.iter().map(|outcome| value(outcome, metric)).sum::<f64>()
            / self.tries.len() as f64
    }

    /// Checks a metric's mean.
    #[track_caller]
    pub fn expect_mean(&self, metric: &str, bound: impl RangeBounds<f64> + Debug) -> &Self {
        let (mean, command) = (self.mean(metric), self.run.command());
        assert!(
            bound.contains(&mean),
            "the mean {metric} from seed {FIRST_SEED} is {mean}, outside {bound:?}\n  {command}"
        );
        self
    }

    /// Checks that every try runs to its end with a metric within its bound.
    #[track_caller]
    pub fn expect_each(&self, metric: &str, bound: impl RangeBounds<f64> + Debug) -> &Self {
        for outcome in &self.tries {
            let (found, seed, failure) = (value(outcome, metric), outcome.seed, outcome.failure);
            let command = self.run.command_from(seed, 1);
            assert!(
                failure.is_none(),
                "the try with seed {seed} ended as {failure:?}\n  {command}"
            );
            assert!(
                bound.contains(&found),
                "{metric} with seed {seed} is {found}, outside {bound:?}\n  {command}"
            );
        }
        self
    }

    /// Checks the share of tries that run to their end and pass `test`, which `wanted` describes.
    #[track_caller]
    pub fn expect_share(
        &self,
        bound: impl RangeBounds<f64> + Debug,
        wanted: &str,
        test: impl Fn(&Metrics) -> bool,
    ) -> &Self {
        let (passed, missed): (Vec<&Outcome>, Vec<&Outcome>) = self
            .tries
            .iter()
            .partition(|outcome| outcome.failure.is_none() && test(&outcome.metrics));
        let share = passed.len() as f64 / self.tries.len() as f64;
        let example = missed.first().or(passed.first()).expect("there is at least one try");
        assert!(
            bound.contains(&share),
            "the share of tries with {wanted} is {share}, outside {bound:?}\n  {}\nseed {} gives {:?}\n  {}",
            self.run.command(),
            example.seed,
            example.metrics,
            self.run.command_from(example.seed, 1),
        );
        self
    }
}

fn value(outcome: &Outcome, metric: &str) -> f64 {
    outcome.metrics.get(metric).unwrap_or_else(|| panic!("the scene has no metric {metric}"))
}
