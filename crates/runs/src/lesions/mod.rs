//! Which parts of a controller matter: the fitness that is lost without each.

mod parts;
mod prune;

use homeon_neuro::Network;
use homeon_sim::{Outcome, Trial};
use rayon::prelude::*;

pub use self::parts::{Lesion, Part};
pub use self::prune::Pruned;
use crate::{Combine, Fitness};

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
    /// The fitness that was lost. None if a try failed.
    pub lost: Option<f64>,
    /// Its standard error, if it is the mean of several tries.
    pub error: Option<f64>,
    /// How many tries failed, or had no finite fitness.
    pub failures: usize,
}

/// Lesions by the fitness that they cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ranking {
    /// The fitness of the intact controller.
    pub intact: f64,
    /// The worst first, and before all others those with which a try failed.
    pub losses: Vec<Loss>,
}

impl LesionStudy<'_> {
    /// Tries `network` with each of `lesions`, on the current Rayon pool. None if it fails intact.
    pub fn rank(&self, network: &Network, lesions: &[Lesion]) -> Option<Ranking> {
        let (fitness, reference) = (self.fitness, self.outcomes(&[network]).remove(0));
        let intact = fitness.of_tries(&reference)?;
        let loss = |(lesion, tries): (&Lesion, Vec<Outcome>)| {
            // Both met the same noise, so the differences vary less than either.
            let gap = |(intact, damaged)| Some(fitness.of_try(intact)? - fitness.of_try(damaged)?);
            let gaps: Vec<f64> = reference.iter().zip(&tries).filter_map(gap).collect();
            let failures = tries.len() - gaps.len();
            let is_mean = failures == 0 && fitness.combine() == Combine::Mean;
            Loss {
                lesion: lesion.clone(),
                lost: fitness.of_tries(&tries).map(|damaged| intact - damaged),
                error: standard_error(&gaps).filter(|_| is_mean),
                failures,
            }
        };
        let try_out = |lesions: &[Lesion]| -> Vec<Loss> {
            let damaged: Vec<_> =
                lesions.iter().map(|one| parts::without(network, [one])).collect();
            lesions.iter().zip(self.outcomes(&Vec::from_iter(&damaged))).map(loss).collect()
        };
        let mut losses: Vec<_> = lesions.par_chunks(BATCH).flat_map_iter(try_out).collect();
        let severity = |loss: &Loss| loss.lost.unwrap_or(f64::INFINITY);
        losses
            .sort_by(|a, b| b.failures.cmp(&a.failures).then(severity(b).total_cmp(&severity(a))));
        Some(Ranking { intact, losses })
    }

    fn outcomes(&self, networks: &[&Network]) -> Vec<Vec<Outcome>> {
        let seeds = (0..self.tries as u64).map(|index| self.seed.wrapping_add(index));
        self.trial.run(networks, &Vec::from_iter(seeds))
    }

    /// Each network's fitness, unless a try failed.
    fn fitnesses(&self, networks: &[&Network]) -> Vec<Option<f64>> {
        self.outcomes(networks).iter().map(|tries| self.fitness.of_tries(tries)).collect()
    }
}

fn standard_error(values: &[f64]) -> Option<f64> {
    let count = values.len() as f64;
    let middle = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - middle) * (value - middle)).sum();
    (values.len() > 1).then(|| (squares / (count - 1.0) / count).sqrt())
}
