//! Which parts of a controller matter: the fitness that is lost without each.

mod parts;
mod prune;

use homeon_neuro::Network;
use rayon::prelude::*;

pub use self::parts::{Lesion, Part};
pub use self::prune::Pruned;
use crate::{Fitness, Outcome, Trial};

/// How many damaged networks exist at once on each thread: a multiple of any register's lanes.
const BATCH: usize = 16;

/// The tries that the intact controller and every damaged one all get.
#[derive(Clone, Copy, Debug)]
pub struct LesionStudy<'a> {
    /// Where and for how long.
    pub trial: Trial<'a>,
    /// What is measured.
    pub fitness: &'a Fitness,
    /// The seed of the first try; each further one adds 1.
    pub seed: u64,
    /// How many.
    pub tries: usize,
}

/// What one lesion costs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loss {
    /// What was taken away.
    pub lesion: Lesion,
    /// The mean fitness that was lost. None if a try failed.
    pub lost: Option<f64>,
    /// The standard error of that mean, if there were several tries.
    pub error: Option<f64>,
    /// How many tries failed, or had no finite fitness.
    pub failures: usize,
}

/// Lesions by the fitness that they cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ranking {
    /// The mean fitness of the intact controller.
    pub intact: f64,
    /// The worst first, and before all others those with which a try failed.
    pub losses: Vec<Loss>,
}

impl LesionStudy<'_> {
    /// Tries `network` with each of `lesions`, on the current Rayon pool. None if it fails intact.
    pub fn rank(&self, network: &Network, lesions: Vec<Lesion>) -> Option<Ranking> {
        let intact: Vec<f64> =
            self.scores(&[network]).remove(0).into_iter().collect::<Option<_>>()?;
        let score = |lesions: &[Lesion]| {
            let damaged: Vec<_> =
                lesions.iter().map(|one| parts::without(network, [one])).collect();
            self.scores(&Vec::from_iter(&damaged))
        };
        let scores: Vec<_> = lesions.par_chunks(BATCH).flat_map_iter(score).collect();
        let loss = |(lesion, scores): (Lesion, Vec<Option<f64>>)| {
            // Both met the same noise, so the differences vary less than either.
            let lost = intact.iter().zip(&scores).map(|(intact, score)| Some(intact - (*score)?));
            let lost: Option<Vec<f64>> = lost.collect();
            Loss {
                lesion,
                lost: lost.as_deref().map(mean),
                error: lost.as_deref().and_then(standard_error),
                failures: scores.iter().filter(|score| score.is_none()).count(),
            }
        };
        let mut losses: Vec<_> = lesions.into_iter().zip(scores).map(loss).collect();
        let severity = |loss: &Loss| loss.lost.unwrap_or(f64::INFINITY);
        losses
            .sort_by(|a, b| b.failures.cmp(&a.failures).then(severity(b).total_cmp(&severity(a))));
        Some(Ranking { intact: mean(&intact), losses })
    }

    /// Each network's fitness in each try.
    fn scores(&self, networks: &[&Network]) -> Vec<Vec<Option<f64>>> {
        let seeds: Vec<_> =
            (0..self.tries as u64).map(|index| self.seed.wrapping_add(index)).collect();
        let of_try = |outcome: &Outcome| {
            self.fitness.of(&outcome.metrics).filter(|_| outcome.failure.is_none())
        };
        let outcomes = self.trial.run(networks, &seeds);
        outcomes.iter().map(|tries| tries.iter().map(of_try).collect()).collect()
    }

    /// Each network's mean fitness, unless a try failed.
    fn means(&self, networks: &[&Network]) -> Vec<Option<f64>> {
        let of_tries = |tries: Vec<_>| Some(mean(&tries.into_iter().collect::<Option<Vec<_>>>()?));
        self.scores(networks).into_iter().map(of_tries).collect()
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn standard_error(values: &[f64]) -> Option<f64> {
    let (middle, count) = (mean(values), values.len() as f64);
    let squares: f64 = values.iter().map(|value| (value - middle) * (value - middle)).sum();
    (values.len() > 1).then(|| (squares / (count - 1.0) / count).sqrt())
}
