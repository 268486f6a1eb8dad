//! Choosing the candidates that get a second opinion.
//!
//! The search's best figure is partly luck, and may owe something to its engine. So several
//! candidates are tried again, with fresh seeds and robots on Rapier, before one is named best.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::Score;

/// A genome with a fitness that it earned in one generation.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Candidate<G> {
    pub genome: G,
    /// Its id in a robot's search.
    #[serde(default)]
    pub id: Option<u64>,
    pub generation: u32,
    pub fitness: f64,
    /// Known for champions only.
    pub metrics: IndexMap<String, f64>,
}

impl<G: Clone> Candidate<G> {
    /// None if it failed.
    pub fn new(genome: &G, generation: u32, score: &Score) -> Option<Self> {
        let (fitness, metrics) = (score.fitness?, score.finite_metrics());
        Some(Self { genome: genome.clone(), id: None, generation, fitness, metrics })
    }
}

/// The index of the highest fitness, and the first among equals.
pub(crate) fn winner(scores: &[Score]) -> usize {
    let better = |best: usize, next: usize| {
        if scores[next].fitness > scores[best].fitness { next } else { best }
    };
    (0..scores.len()).fold(0, better)
}

/// The champions worth remembering. Fitness is compared only within a stage, since the length
/// and number of tries change its meaning. Steering that changes it begins a stage too.
#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct Hall<G> {
    /// The latest stage that has a champion.
    stage: usize,
    /// Its best distinct champions, best first.
    current: Vec<Candidate<G>>,
    /// The best of each stage before, latest first.
    earlier: Vec<Candidate<G>>,
}

impl<G> Hall<G> {
    pub fn new() -> Self {
        Self { stage: 0, current: Vec::new(), earlier: Vec::new() }
    }
}

impl<G: Clone + PartialEq> Hall<G> {
    /// Takes a champion of `stage`, and keeps up to `room` of that stage's.
    pub fn admit(&mut self, champion: Candidate<G>, stage: usize, room: usize) {
        if stage != self.stage {
            self.earlier.splice(0..0, self.current.drain(..).take(1));
            self.stage = stage;
        }
        let rank = self.current.partition_point(|other| other.fitness >= champion.fitness);
        if self.current[..rank].iter().all(|better| better.genome != champion.genome) {
            self.current.retain(|worse| worse.genome != champion.genome);
            self.current.insert(rank, champion);
            self.current.truncate(room);
        }
    }

    /// The ids of all that it holds.
    pub fn ids(&self) -> impl Iterator<Item = u64> {
        self.current.iter().chain(&self.earlier).filter_map(|champion| champion.id)
    }

    /// The best champion of the latest stage.
    pub fn leader(&self) -> Option<&Candidate<G>> {
        self.current.first()
    }

    /// Up to `count` candidates of distinct `identity`, taken in turn from this stage's champions,
    /// the `last` generation and the earlier stages. The leader is the first.
    pub fn finalists<I: PartialEq>(
        &self,
        mut last: impl Iterator<Item = Candidate<G>>,
        identity: impl Fn(&G) -> I,
        count: usize,
    ) -> Vec<Candidate<G>> {
        let (mut current, mut earlier) =
            (self.current.iter().cloned(), self.earlier.iter().cloned());
        let mut queues: [&mut dyn Iterator<Item = Candidate<G>>; 3] =
            [&mut current, &mut last, &mut earlier];
        let (mut finalists, mut seen) = (Vec::new(), Vec::new());
        let mut is_new = |candidate: &Candidate<G>| {
            let identity = identity(&candidate.genome);
            let new = !seen.contains(&identity);
            seen.extend(new.then_some(identity));
            new
        };
        for _ in 0..count {
            if finalists.len() < count {
                finalists.extend(queues.iter_mut().filter_map(|queue| queue.find(&mut is_new)));
            }
        }
        finalists.truncate(count);
        finalists
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finalists_are_distinct_and_include_the_best_of_every_stage() {
        let candidate = |genome, fitness| Candidate {
            genome,
            id: None,
            generation: 1,
            fitness,
            metrics: IndexMap::new(),
        };
        let mut hall = Hall::new();
        for (stage, genome, fitness) in [
            (0, 7, 9.0),
            (0, 6, 8.0),
            (1, 5, 1.0),
            (1, 4, 2.0),
            (1, 5, 3.0),
            (1, 5, 1.5),
            (1, 0, 0.0),
        ] {
            hall.admit(candidate(genome, fitness), stage, 3);
        }
        assert_eq!(hall.leader().unwrap().fitness, 3.0);
        let finalists = |count| -> Vec<usize> {
            let last = [0, 1, 2].map(|genome| candidate(genome, 0.0)).into_iter();
            hall.finalists(last, usize::clone, count).iter().map(|one| one.genome).collect()
        };
        assert_eq!(finalists(20), [5, 0, 7, 4, 1, 2]);
        assert_eq!(finalists(2), [5, 0]);
    }
}
