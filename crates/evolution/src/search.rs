//! Elites, tournaments and NSGA-II, as ask and tell.

use std::cmp::Ordering;

use homeon_math::{Seed, Stream};
use rand::Rng;
use serde::{Deserialize, Serialize};

use crate::pareto;

/// Where new genomes come from.
pub trait Variation {
    /// What is varied.
    type Genome;
    /// How strongly.
    type Settings;

    /// The member of the first generation with this `index`.
    fn founder(&self, index: usize, settings: &Self::Settings, stream: &mut Stream)
    -> Self::Genome;

    /// A changed copy of `parent`.
    fn child(
        &self,
        parent: &Self::Genome,
        settings: &Self::Settings,
        stream: &mut Stream,
    ) -> Self::Genome;

    /// A mixture of two parents.
    fn cross(&self, parents: [&Self::Genome; 2], stream: &mut Stream) -> Self::Genome;
}

/// How a generation is drawn from the one before.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Selection {
    /// Its size.
    pub population: usize,
    /// How many of the best pass unchanged.
    pub elites: usize,
    /// Each other member is a child of the best among this many, drawn with replacement.
    pub tournament: usize,
    /// The probability that a child is of two such parents.
    pub crossover: f64,
    /// Whether this is NSGA-II, in place of `elites` and `tournament`. The better half, by front
    /// and then by crowding, passes unchanged, and each parent is the better of two from that half.
    pub pareto: bool,
}

/// A genome and its descent.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Individual<G> {
    /// Unique within a search. An elite keeps it.
    pub id: u64,
    /// The id of its parent; none in the first generation.
    pub parent: Option<u64>,
    /// The id of its other parent, if it came from crossover.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mate: Option<u64>,
    /// Its genome.
    pub genome: G,
}

/// One generation, waiting for its scores.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Batch<G> {
    /// Counted from 1.
    pub generation: u32,
    /// The elites, best first, and then the children.
    pub individuals: Vec<Individual<G>>,
}

/// An individual and how well it did.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Scored<G> {
    /// Who was scored.
    pub individual: Individual<G>,
    /// Its fitness, and then the objectives of a Pareto front: finite numbers, of which more is
    /// better. None if it failed.
    pub objectives: Option<Vec<f64>>,
}

impl<G> Scored<G> {
    /// Its fitness, unless it failed.
    pub fn fitness(&self) -> Option<f64> {
        Some(self.objectives.as_ref()?[0])
    }
}

/// The whole state of a search. One that is saved and read back continues as it would have.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Search<G> {
    seed: u64,
    generations: u32,
    next_id: u64,
    ranked: Vec<Scored<G>>,
}

impl<G: Clone> Search<G> {
    /// A search that has scored nothing yet.
    pub fn new(seed: Seed) -> Self {
        Self { seed: seed.0, generations: 0, next_id: 0, ranked: Vec::new() }
    }

    /// How many generations have been scored.
    pub fn generations(&self) -> u32 {
        self.generations
    }

    /// The last generation, fittest first. Those that failed come last.
    pub fn ranked(&self) -> &[Scored<G>] {
        &self.ranked
    }

    /// The next generation. Asking again gives the same one.
    pub fn ask<V>(&self, selection: &Selection, variation: &V, settings: &V::Settings) -> Batch<G>
    where
        V: Variation<Genome = G>,
    {
        let generation = self.generations + 1;
        let seed = Seed(self.seed).nth(generation.into());
        let mut order = Vec::from_iter(0..self.ranked.len());
        let (mut elites, mut tournament) = (selection.elites, selection.tournament.max(1));
        if selection.pareto {
            let crowded = pareto::crowded_order(&self.points());
            order[..crowded.len()].copy_from_slice(&crowded);
            (elites, tournament) = (selection.population / 2, 2);
            order.truncate(elites);
        }
        let pool: Vec<_> = order.into_iter().map(|index| &self.ranked[index].individual).collect();
        let winner = |stream: &mut Stream| {
            let entrants = if pool.is_empty() { 0 } else { tournament };
            Some(pool[(0..entrants).map(|_| stream.random_range(0..pool.len())).min()?])
        };

        let elites = pool.iter().take(elites.min(selection.population));
        let mut individuals: Vec<_> = elites.map(|&elite| elite.clone()).collect();
        for (index, id) in (individuals.len()..selection.population).zip(self.next_id..) {
            let stream = &mut seed.nth(index as u64).stream();
            let parent = winner(stream);
            let crosses = selection.crossover > 0.0 && stream.random_bool(selection.crossover);
            let mate = crosses.then(|| winner(stream)).flatten();
            let genome = match (parent, mate) {
                (Some(parent), Some(mate)) => {
                    let mixture = variation.cross([&parent.genome, &mate.genome], stream);
                    variation.child(&mixture, settings, stream)
                }
                (Some(parent), None) => variation.child(&parent.genome, settings, stream),
                (None, _) => variation.founder(index, settings, stream),
            };
            let [parent, mate] = [parent, mate].map(|one| one.map(|one| one.id));
            individuals.push(Individual { id, parent, mate, genome });
        }
        Batch { generation, individuals }
    }

    /// The next generation, from `genomes` that another method has made out of `parent`.
    pub fn adopt(&self, genomes: impl Iterator<Item = G>, parent: Option<u64>) -> Batch<G> {
        let individual = |(genome, id)| Individual { id, parent, mate: None, genome };
        let individuals = genomes.zip(self.next_id..).map(individual).collect();
        Batch { generation: self.generations + 1, individuals }
    }

    /// Takes the `objectives` of each individual of `batch`. One with none, or with one that is
    /// not finite, has failed.
    ///
    /// # Panics
    /// Unless `batch` is the next generation and there is one entry for each of its individuals.
    pub fn tell(&mut self, batch: Batch<G>, objectives: Vec<Option<Vec<f64>>>) {
        assert_eq!(batch.generation, self.generations + 1, "the batch is the next generation");
        assert_eq!(batch.individuals.len(), objectives.len(), "each individual has its score");
        let ids = batch.individuals.iter().map(|individual| individual.id + 1);
        self.next_id = ids.fold(self.next_id, u64::max);
        self.generations = batch.generation;
        let usable = |values: &Vec<f64>| !values.is_empty() && values.iter().all(|x| x.is_finite());
        let scored = |(individual, objectives): (_, Option<_>)| Scored {
            individual,
            objectives: objectives.filter(usable),
        };
        self.ranked = batch.individuals.into_iter().zip(objectives).map(scored).collect();
        // The sort is stable, so a child must beat an elite to take its place.
        self.ranked
            .sort_by(|a, b| b.objectives.partial_cmp(&a.objectives).unwrap_or(Ordering::Equal));
    }

    /// Orders those that failed by their `promise`, which is given by id, highest first.
    pub fn rank_failures(&mut self, promise: impl Fn(u64) -> Option<f64>) {
        let scored = self.ranked.partition_point(|one| one.objectives.is_some());
        let promise = |one: &Scored<G>| promise(one.individual.id).unwrap_or(f64::NEG_INFINITY);
        self.ranked[scored..].sort_by(|a, b| promise(b).total_cmp(&promise(a)));
    }

    /// Those of the last generation that no other dominates, one for each distinct point, by
    /// falling first objective.
    pub fn front(&self) -> Vec<&Scored<G>> {
        let points = self.points();
        let mut front = pareto::fronts(&points).into_iter().next().unwrap_or_default();
        front.dedup_by_key(|index| points[*index]);
        front.into_iter().map(|index| &self.ranked[index]).collect()
    }

    /// The objectives of those that did not fail, who are the first in `ranked`.
    fn points(&self) -> Vec<&[f64]> {
        self.ranked.iter().map_while(|one| Some(&one.objectives.as_ref()?[1..])).collect()
    }
}
