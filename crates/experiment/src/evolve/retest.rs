//! Choosing the candidates that get a second opinion.
//!
//! The search's best figure is partly luck, and may owe something to its engine. So several
//! candidates are tried again, on Rapier and with fresh seeds, before one is named best.

use homeon_evolution::{Encoding, Genome, Search};
use homeon_input::{Key, Problem};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::Scene;

const MAX_CANDIDATES: usize = 1000;
const MAX_TRIES: usize = 1000;

/// A recipe's `[retest]` table.
#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct RetestSpec {
    enabled: bool,
    candidates: usize,
    tries: usize,
    seconds: Option<f64>,
}

impl Default for RetestSpec {
    fn default() -> Self {
        Self { enabled: true, candidates: 8, tries: 3, seconds: None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Retest {
    pub candidates: usize,
    pub tries: usize,
    pub seconds: f64,
}

impl RetestSpec {
    pub fn check(&self, scene: &Scene, key: &Key) -> Result<Option<Retest>, Problem> {
        let seconds = self.seconds.unwrap_or(scene.seconds());
        let retest = Retest {
            candidates: key.child("candidates").within(self.candidates, 1..=MAX_CANDIDATES)?,
            tries: key.child("tries").within(self.tries, 1..=MAX_TRIES)?,
            seconds: key.child("seconds").within(seconds, Scene::SECONDS)?,
        };
        Ok(self.enabled.then_some(retest))
    }
}

/// A genome with a fitness that it earned in one generation.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Candidate {
    pub genome: Genome,
    pub generation: u32,
    pub fitness: f64,
    /// Known for champions only.
    pub metrics: IndexMap<String, f64>,
}

/// The champions worth remembering. Fitness is compared only within a stage, since the length
/// and number of tries change its meaning.
#[derive(Debug, Default, Deserialize, Serialize)]
pub(super) struct Hall {
    /// The latest stage that has a champion.
    stage: usize,
    /// Its best distinct champions, best first.
    current: Vec<Candidate>,
    /// The best of each stage before, latest first.
    earlier: Vec<Candidate>,
}

impl Hall {
    /// Takes a champion of `stage`, and keeps up to `room` of that stage's.
    pub fn admit(&mut self, champion: Candidate, stage: usize, room: usize) {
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

    /// The best champion of the latest stage.
    pub fn leader(&self) -> Option<&Candidate> {
        self.current.first()
    }

    /// Up to `count` distinct controllers, taken in turn from this stage's champions, the last
    /// generation and the earlier stages. The leader is the first.
    pub fn finalists(
        &self,
        search: &Search<Genome>,
        encoding: &Encoding,
        count: usize,
    ) -> Vec<Candidate> {
        let mut last = search.ranked().iter().map_while(|scored| {
            Some(Candidate {
                genome: scored.individual.genome.clone(),
                generation: search.generations(),
                fitness: scored.objectives.as_ref()?[0],
                metrics: IndexMap::new(),
            })
        });
        let (mut current, mut earlier) =
            (self.current.iter().cloned(), self.earlier.iter().cloned());
        let mut queues: [&mut dyn Iterator<Item = Candidate>; 3] =
            [&mut current, &mut last, &mut earlier];
        let (mut finalists, mut seen) = (Vec::new(), Vec::new());
        let mut is_new = |candidate: &Candidate| {
            let blueprint = encoding.blueprint(&candidate.genome);
            let new = !seen.contains(&blueprint);
            seen.extend(new.then_some(blueprint));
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
    use homeon_evolution::Selection;
    use homeon_math::Seed;

    use super::*;
    use crate::{Bundled, Recipe};

    #[test]
    fn finalists_are_distinct_and_include_the_best_of_every_stage() {
        let recipe = Recipe::load(&Bundled::Recipe.get("speed").unwrap(), &[]).unwrap();
        let mut search = Search::new(Seed(1));
        let selection = Selection { population: 8, elites: 1, tournament: 1 };
        let batch =
            search.ask(&selection, &recipe.encoding, &recipe.schedule().stages()[0].mutation);
        let genomes: Vec<_> = batch.individuals.iter().map(|one| one.genome.clone()).collect();
        // In the last generation genome 0 is best, 1 is second, and all but 2 of the rest fail.
        search.tell(batch, (0..8).map(|at| (at < 3).then(|| vec![-f64::from(at)])).collect());

        let mut hall = Hall::default();
        for (stage, genome, fitness) in [
            (0, 7, 9.0),
            (0, 6, 8.0),
            (1, 5, 1.0),
            (1, 4, 2.0),
            (1, 5, 3.0),
            (1, 5, 1.5),
            (1, 0, 0.0),
        ] {
            let genome = genomes[genome].clone();
            let champion = Candidate { genome, generation: 1, fitness, metrics: IndexMap::new() };
            hall.admit(champion, stage, 3);
        }
        assert_eq!(hall.leader().unwrap().fitness, 3.0);
        let finalists = |count| -> Vec<usize> {
            let index = |one: &Candidate| genomes.iter().position(|genome| *genome == one.genome);
            hall.finalists(&search, &recipe.encoding, count).iter().filter_map(index).collect()
        };
        assert_eq!(finalists(20), [5, 0, 7, 4, 1, 2]);
        assert_eq!(finalists(2), [5, 0]);
    }
}
