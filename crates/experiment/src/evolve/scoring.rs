//! From genomes to fitness.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use homeon_evolution::Genome;
use homeon_math::Seed;
use indexmap::IndexMap;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Recipe, tuning};
use crate::{EngineKind, Metrics, Outcome, Trial};

/// The first seeds of a generation's tries and of the re-test's. They are short enough to type,
/// and so far apart that neither meets the other or the small seeds that people choose.
const SEARCH_SEEDS: Range<u64> = 1_000_000..89_000_000;
const RETEST_SEEDS: Range<u64> = 90_000_000..99_000_000;

/// The tries behind a fitness, as the options of `homeon run` or `homeon task` that repeat them.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tries {
    /// `rapier` or `lanes`, or `reservoir` for a task.
    pub engine: String,
    /// That of the first try; each further one adds 1.
    pub seed: u64,
    /// How many.
    pub tries: usize,
    /// The length of each, or 0 for a task.
    pub seconds: f64,
}

impl Tries {
    /// The options, as they are typed.
    pub fn options(&self) -> String {
        let Self { engine, seed, tries, seconds } = self;
        if engine == tuning::ENGINE {
            return format!("--seed {seed} --tries {tries}");
        }
        format!("--engine {engine} --seed {seed} --tries {tries} --seconds {seconds}")
    }
}

/// The tries that several candidates all get.
pub(super) struct Exam<'a> {
    recipe: &'a Recipe,
    engine: EngineKind,
    pub tries: Tries,
}

/// How one candidate did.
pub(super) struct Score {
    /// The mean over its tries. None if any of them failed or had no finite fitness.
    pub fitness: Option<f64>,
    pub simulated_seconds: f64,
    means: Metrics,
}

impl Score {
    /// From the fitness of each try.
    pub fn new(tries: impl Iterator<Item = Option<f64>>, means: Metrics, seconds: f64) -> Self {
        let fitness = tries.collect::<Option<Vec<_>>>().and_then(|all| mean(&all));
        Self { fitness, simulated_seconds: seconds, means }
    }

    pub fn metrics(&self) -> IndexMap<String, f64> {
        self.means.iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }
}

impl<'a> Exam<'a> {
    pub fn of_generation(recipe: &'a Recipe, engine: EngineKind, generation: u32) -> Self {
        let stage = recipe.schedule().stages()[recipe.schedule().stage_of(generation)];
        let seed = generation_seed(recipe.seed(), generation);
        Self::new(recipe, engine, seed, stage.tries, stage.seconds)
    }

    pub fn of_retest(recipe: &'a Recipe, tries: usize, seconds: f64) -> Self {
        let seed = retest_seed(recipe.seed());
        Self::new(recipe, EngineKind::Rapier, seed, tries, seconds)
    }

    fn new(recipe: &'a Recipe, engine: EngineKind, seed: u64, tries: usize, seconds: f64) -> Self {
        let tries = Tries { engine: engine.name().to_owned(), seed, tries, seconds };
        Self { recipe, engine, tries }
    }

    /// The score of each genome, or none if `stop` was set first. Tells `done` the seconds that
    /// each finished part was due to simulate.
    pub fn score(
        &self,
        genomes: &[&Genome],
        stop: &AtomicBool,
        done: &(dyn Fn(f64) + Sync),
    ) -> Option<Vec<Score>> {
        let mut trial = Trial::new(self.recipe.scene());
        (trial.engine, trial.seconds) = (self.engine, self.tries.seconds);
        let seeds: Vec<u64> = (self.tries.seed..).take(self.tries.tries).collect();
        let score_part = |part: &[&Genome]| {
            if stop.load(Ordering::Relaxed) {
                return None;
            }
            let networks: Vec<_> =
                part.iter().map(|one| self.recipe.encoding.network(one)).collect();
            let outcomes = trial.run(&Vec::from_iter(&networks), &seeds);
            done((part.len() * seeds.len()) as f64 * trial.seconds);
            Some(outcomes.iter().map(|tries| self.judge(tries)).collect())
        };
        let parts = genomes.par_chunks(lanes(self.engine)).with_max_len(1).map(score_part);
        Some(parts.collect::<Option<Vec<Vec<Score>>>>()?.into_iter().flatten().collect())
    }

    fn judge(&self, tries: &[Outcome]) -> Score {
        let of_try = |outcome: &Outcome| {
            self.recipe.fitness().of(&outcome.metrics).filter(|_| outcome.failure.is_none())
        };
        let means = Metrics::mean(tries.iter().map(|outcome| &outcome.metrics));
        Score::new(tries.iter().map(of_try), means, tries.iter().map(|one| one.seconds).sum())
    }
}

/// How many candidates `engine` steps at once.
pub(super) fn lanes(engine: EngineKind) -> usize {
    match engine {
        EngineKind::Rapier => 1,
        EngineKind::Lanes(set) => set.lanes(),
    }
}

/// The mean, if it is a finite number.
pub(super) fn mean(values: &[f64]) -> Option<f64> {
    Some(values.iter().sum::<f64>() / values.len() as f64).filter(|mean| mean.is_finite())
}

/// The seed of a generation's first try, in the run with this `seed`.
pub(super) fn generation_seed(seed: u64, generation: u32) -> u64 {
    within(SEARCH_SEEDS, Seed(seed).named("tries").nth(generation.into()))
}

/// That of the re-test's.
pub(super) fn retest_seed(seed: u64) -> u64 {
    within(RETEST_SEEDS, Seed(seed).named("retest"))
}

fn within(range: Range<u64>, seed: Seed) -> u64 {
    range.start + seed.0 % (range.end - range.start)
}
