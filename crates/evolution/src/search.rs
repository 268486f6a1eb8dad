//! Elites and tournaments, as ask and tell.

use std::cmp::Ordering;

use homeon_math::{Seed, Stream};
use rand::Rng;
use serde::{Deserialize, Serialize};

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
}

/// How a generation is drawn from the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Selection {
    /// Its size.
    pub population: usize,
    /// How many of the best pass unchanged.
    pub elites: usize,
    /// Each other member is a child of the best among this many, drawn with replacement.
    pub tournament: usize,
}

/// A genome and its descent.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Individual<G> {
    /// Unique within a search. An elite keeps it.
    pub id: u64,
    /// The id of its parent; none in the first generation.
    pub parent: Option<u64>,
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
    /// Finite numbers, of which more is better and the first counts most. None if it failed.
    pub objectives: Option<Vec<f64>>,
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

    /// The last generation, best first. Those that failed come last.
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
        let elites = self.ranked.iter().take(selection.elites.min(selection.population));
        let mut individuals: Vec<_> = elites.map(|elite| elite.individual.clone()).collect();
        for (index, id) in (individuals.len()..selection.population).zip(self.next_id..) {
            let stream = &mut seed.nth(index as u64).stream();
            let parent = self.tournament(selection.tournament, stream);
            let genome = match parent {
                Some(parent) => variation.child(&parent.genome, settings, stream),
                None => variation.founder(index, settings, stream),
            };
            individuals.push(Individual { id, parent: parent.map(|parent| parent.id), genome });
        }
        Batch { generation, individuals }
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

    fn tournament(&self, size: usize, stream: &mut Stream) -> Option<&Individual<G>> {
        let entrants = if self.ranked.is_empty() { 0 } else { size.max(1) };
        let best = (0..entrants).map(|_| stream.random_range(0..self.ranked.len())).min()?;
        Some(&self.ranked[best].individual)
    }
}
