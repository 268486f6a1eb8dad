//! CMA-ES over bounded vectors, as ask and tell.

mod dimension;
mod strategy;

use std::cmp::Ordering;
use std::fmt;

use cmaes::TerminationReason;
use homeon_input::{Key, Problem};
use homeon_math::Seed;
use serde::{Deserialize, Serialize};

pub use self::dimension::Dimension;
use self::dimension::reflected;
use self::strategy::Strategy;

const MAX_POPULATION: usize = 10_000;
const MIN_SIGMA: f64 = 1e-6;

/// A search for the vector of highest fitness. It never ends: when the distribution can go no
/// further, it widens again around its mean.
pub struct Cmaes {
    dimensions: Vec<Dimension>,
    sigma: f64,
    population: usize,
    seed: Seed,
    strategy: Strategy,
    log: CmaesLog,
}

/// What [`Cmaes::replay`] needs to bring a search back.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct CmaesLog {
    generations: u32,
    restarts: u32,
    /// The distribution at the latest restart.
    first: Outline,
    /// The fitness values of each generation since.
    fitness: Vec<Vec<Option<f64>>>,
    /// The distribution that they led to.
    last: Outline,
}

/// A distribution without its shape, in shares of each range.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
struct Outline {
    mean: Vec<f64>,
    spread: f64,
}

/// Why a search began again from its mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restart {
    /// Its steps had become too small to matter.
    Converged,
    /// Its steps had grown far beyond the bounds.
    Diverged,
    /// Its covariance had become singular.
    Degenerate,
    /// A replay did not lead to the logged distribution.
    OtherProcessor,
}

impl Cmaes {
    /// The most dimensions. The work of a generation grows with their square and more.
    pub const MAX_DIMENSIONS: usize = 1000;

    /// A search whose first standard deviation is the share `sigma` of each range. The population
    /// is 4 + 3 ln(dimensions) unless given. Problems are placed below `key`.
    pub fn new(
        dimensions: &[Dimension],
        sigma: f64,
        population: Option<usize>,
        seed: Seed,
        key: &Key,
    ) -> Result<Self, Problem> {
        let count = key.child("dimensions").within(dimensions.len(), 1..=Self::MAX_DIMENSIONS)?;
        for (index, dimension) in dimensions.iter().enumerate() {
            dimension.check(&key.child("dimensions").child(index))?;
        }
        key.child("sigma").within(sigma, MIN_SIGMA..=1.0)?;
        let population = population.unwrap_or(4 + (3.0 * libm::log(count as f64)) as usize);
        key.child("population").within(population, 4..=MAX_POPULATION)?;

        let mean = dimensions.iter().map(Dimension::start_position).collect();
        let first = Outline { mean, spread: sigma };
        let strategy = Strategy::new(&first.mean, sigma, population, seed.nth(0));
        let last = first.clone();
        let log = CmaesLog { generations: 0, restarts: 0, first, fitness: Vec::new(), last };
        Ok(Self { dimensions: dimensions.into(), sigma, population, seed, strategy, log })
    }

    /// The size of a generation.
    pub fn population(&self) -> usize {
        self.population
    }

    /// How many generations have been scored.
    pub fn generations(&self) -> u32 {
        self.log.generations
    }

    /// How often it has begun again.
    pub fn restarts(&self) -> u32 {
        self.log.restarts
    }

    /// The centre of the distribution. Where fitness is noisy it often beats every candidate.
    pub fn mean(&self) -> Vec<f64> {
        self.values_at(&self.log.last.mean)
    }

    /// The root mean square of the standard deviations, as a share of each range.
    pub fn spread(&self) -> f64 {
        self.log.last.spread
    }

    /// The next generation, all within bounds. Asking again gives the same one.
    pub fn ask(&self) -> Vec<Vec<f64>> {
        self.strategy.candidates().map(|position| self.values_at(position)).collect()
    }

    /// Takes the fitness of each vector of [`Cmaes::ask`], in order. One with none, or with one
    /// that is not finite, ranks last. Says why, if the search then began again.
    ///
    /// # Panics
    /// Unless there is one entry for each vector.
    pub fn tell(&mut self, fitness: &[Option<f64>]) -> Option<Restart> {
        assert_eq!(fitness.len(), self.population, "each vector has its fitness");
        let fitness: Vec<_> = fitness.iter().map(|one| one.filter(|x| x.is_finite())).collect();
        let told = self.strategy.tell(ranks(&fitness));
        self.log.generations += 1;
        self.log.fitness.push(fitness);
        self.log.last = self.outline();
        let reason = told.err()?;
        self.restart(self.sigma);
        Some(match reason {
            TerminationReason::TolXUp => Restart::Diverged,
            TerminationReason::TolConditionCov | TerminationReason::PosDefCov => {
                Restart::Degenerate
            }
            _ => Restart::Converged,
        })
    }

    /// Its state, to be saved.
    pub fn log(&self) -> &CmaesLog {
        &self.log
    }

    /// Goes to where the search that wrote `log` was, by telling its fitness values again.
    ///
    /// The crate's matrix products round differently on another kind of processor, and then the
    /// values belong to other vectors. If so, this restarts with the logged mean and spread, and
    /// returns [`Restart::OtherProcessor`].
    ///
    /// # Panics
    /// Unless the log is of a search with as many dimensions and the same population.
    pub fn replay(&mut self, log: CmaesLog) -> Option<Restart> {
        assert_eq!(log.first.mean.len(), self.dimensions.len(), "the log is of this search");
        self.log = log;
        self.begin();
        let steps = &self.log.fitness;
        let went_on = steps.iter().all(|fitness| self.strategy.tell(ranks(fitness)).is_ok());
        if steps.is_empty() || (went_on && self.outline() == self.log.last) {
            return None;
        }
        self.restart(self.spread().clamp(MIN_SIGMA, 1.0));
        Some(Restart::OtherProcessor)
    }

    fn restart(&mut self, spread: f64) {
        let mean = self.log.last.mean.iter().copied().map(reflected).collect();
        self.log.first = Outline { mean, spread };
        self.log.last = self.log.first.clone();
        self.log.fitness.clear();
        self.log.restarts += 1;
        self.begin();
    }

    fn begin(&mut self) {
        let (first, seed) = (&self.log.first, self.seed.nth(self.log.restarts.into()));
        self.strategy = Strategy::new(&first.mean, first.spread, self.population, seed);
    }

    fn outline(&self) -> Outline {
        Outline { mean: self.strategy.mean().into(), spread: self.strategy.spread() }
    }

    fn values_at(&self, position: &[f64]) -> Vec<f64> {
        self.dimensions.iter().zip(position).map(|(one, &at)| one.value_at(at)).collect()
    }
}

/// Each one's place, from 0 for the best. CMA-ES needs no more, and a failure has a place too.
fn ranks(fitness: &[Option<f64>]) -> Vec<f64> {
    let mut order = Vec::from_iter(0..fitness.len());
    order.sort_by(|&a, &b| fitness[b].partial_cmp(&fitness[a]).unwrap_or(Ordering::Equal));
    let mut ranks = vec![0.0; order.len()];
    order.into_iter().enumerate().for_each(|(rank, index)| ranks[index] = rank as f64);
    ranks
}

impl CmaesLog {
    /// How many generations had been scored.
    pub fn generations(&self) -> u32 {
        self.generations
    }
}

impl fmt::Debug for Cmaes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Cmaes").field("log", &self.log).finish_non_exhaustive()
    }
}

impl fmt::Display for Restart {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Converged => "CMA-ES has converged, and begins again from its mean",
            Self::Diverged => "CMA-ES has outgrown the ranges, and begins again from its mean",
            Self::Degenerate => {
                "CMA-ES has lost a direction of its covariance, and begins again from its mean"
            }
            Self::OtherProcessor => {
                "CMA-ES does not repeat its steps here, as happens on another kind of processor; \
                 it goes on from its saved mean and spread, and will not end as it would have there"
            }
        })
    }
}
