//! CMA-ES on the numbers of one structure.

use homeon_evolution::{Cmaes, CmaesLog, Genome, Restart, Space, Stage};
use homeon_input::Key;
use homeon_math::Seed;
use serde::{Deserialize, Serialize};

use crate::evolve::{Recipe, Score};

/// A generation is its mean and then its samples, so the genome that it begins with is never lost.
#[derive(Debug)]
pub(super) struct Climb {
    plan: Plan,
    space: Space,
    cmaes: Cmaes,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
struct Plan {
    first_generation: u32,
    stage: usize,
    sigma: f64,
    population: usize,
    origin: Genome,
    /// The individual whose structure it has.
    parent: Option<u64>,
}

#[derive(Debug, Deserialize, Serialize)]
pub(super) struct SavedClimb {
    plan: Plan,
    log: CmaesLog,
}

impl Climb {
    /// None if `origin` has no free parameters, or too many.
    pub fn begin(
        recipe: &Recipe,
        first_generation: u32,
        stage: usize,
        settings: &Stage,
        origin: Genome,
        parent: Option<u64>,
    ) -> Option<Self> {
        let (sigma, population) = (settings.sigma, settings.selection.population);
        Self::new(recipe, Plan { first_generation, stage, sigma, population, origin, parent })
    }

    fn new(recipe: &Recipe, plan: Plan) -> Option<Self> {
        let space = recipe.encoding().space(&plan.origin);
        let dimensions: Vec<_> = space.parameters().iter().map(|one| one.dimension).collect();
        let seed = Seed(recipe.seed()).named("cmaes").nth(plan.first_generation.into());
        let samples = Some(plan.population - 1);
        let cmaes = Cmaes::new(&dimensions, plan.sigma, samples, seed, &Key::default()).ok()?;
        Some(Self { plan, space, cmaes })
    }

    /// Whether it can go on under these settings.
    pub fn suits(&self, stage: usize, settings: &Stage) -> bool {
        let plan = &self.plan;
        (plan.stage, plan.sigma, plan.population)
            == (stage, settings.sigma, settings.selection.population)
    }

    pub fn parent(&self) -> Option<u64> {
        self.plan.parent
    }

    pub fn mean(&self) -> Genome {
        match self.cmaes.generations() {
            0 => self.plan.origin.clone(),
            _ => self.space.rounded(&self.cmaes.mean()),
        }
    }

    pub fn genomes(&self) -> impl Iterator<Item = Genome> {
        let samples = self.cmaes.ask().into_iter().map(|vector| self.space.rounded(&vector));
        [self.mean()].into_iter().chain(samples)
    }

    /// Takes the scores of [`Climb::genomes`]. Those that were stopped rank below the others.
    pub fn tell(&mut self, scores: &[Score]) -> Option<Restart> {
        let standing = |score: &Score| (score.fitness, score.promise);
        let samples = &scores[1..];
        let mut order: Vec<_> = samples.iter().map(standing).collect();
        order.sort_by(|a, b| a.partial_cmp(b).expect("scores are finite"));
        let rank = |score| Some(order.partition_point(|other| *other < standing(score)) as f64);
        self.cmaes.tell(&Vec::from_iter(samples.iter().map(rank)))
    }

    pub fn saved(&self) -> SavedClimb {
        SavedClimb { plan: self.plan.clone(), log: self.cmaes.log().clone() }
    }
}

impl SavedClimb {
    pub fn restore(self, recipe: &Recipe, warnings: &mut Vec<String>) -> Climb {
        let mut climb = Climb::new(recipe, self.plan).expect("it began with this plan");
        warnings.extend(climb.cmaes.replay(self.log).map(|restart| restart.to_string()));
        climb
    }
}
