//! One generation of a robot's search.

use std::collections::BTreeMap;

use homeon_evolution::{Algorithm, Schedule, Stage};

use super::{Breeding, Climb};
use crate::evolve::checkpoint::Tally;
use crate::evolve::job::{Candidates, Exam};
use crate::evolve::method::{Scorer, Watcher};
use crate::evolve::retest::Candidate;
use crate::evolve::{Generation, Progress, Score};

impl Breeding {
    pub(super) fn breed(
        &mut self,
        tally: &mut Tally,
        scorer: Scorer,
        watcher: Watcher,
    ) -> Option<(Generation, String)> {
        let generation = self.search.generations() + 1;
        let stage = self.recipe.schedule().stage_of(generation);
        let settings = self.recipe.schedule().stages()[stage];
        let tries = self.tries_of(generation);

        let is_cmaes = settings.method == Algorithm::Cmaes;
        let goes_on =
            is_cmaes && self.climb.as_ref().is_some_and(|climb| climb.suits(stage, &settings));
        let begun = (is_cmaes && !goes_on).then(|| self.begin_climb(stage, &settings)).flatten();
        let batch = match if goes_on { &self.climb } else { &begun } {
            Some(climb) => self.search.adopt(climb.genomes(), climb.parent()),
            None => {
                self.search.ask(&settings.selection, self.recipe.encoding(), &settings.mutation)
            }
        };
        let genomes = batch.individuals.iter().map(|one| one.genome.clone()).collect();
        let candidates = Candidates::Genomes(genomes);
        let scores = scorer(Exam { tries: tries.clone(), is_retest: false, candidates })?;

        if !goes_on {
            self.climb = begun;
        }
        let remark = match &mut self.climb {
            Some(climb) => climb.tell(&scores).map(|restart| restart.to_string()),
            None => is_cmaes.then(|| NO_CLIMB.to_owned()),
        };
        if let Some(remark) = remark {
            watcher(Progress::Remark(&format!("After generation {generation}, {remark}")));
        }
        let index_of: BTreeMap<u64, usize> =
            batch.individuals.iter().map(|one| one.id).zip(0..).collect();
        let values = |score: &Score| Some([&[score.fitness?], &score.objectives[..]].concat());
        self.search.tell(batch, scores.iter().map(values).collect());
        self.search.rank_failures(|id| scores[index_of[&id]].promise);
        self.genealogy.record(&self.search);
        tally.add(&scores, &tries);

        let champion = &self.search.ranked()[0].individual;
        let index = index_of[&champion.id];
        let (neurons, synapses) = self.recipe.size_of(&champion.genome);
        let row = Generation {
            stage,
            champion: champion.id,
            parent: champion.parent,
            neurons,
            synapses,
            ..Generation::new(generation, &scores, index, &tries, tally)
        };
        if let Some(candidate) = Candidate::new(&champion.genome, generation, &scores[index]) {
            let room = self.recipe.retest.map_or(1, |retest| retest.candidates);
            let period = self.era * Schedule::MAX_STAGES + stage;
            self.hall.admit(Candidate { id: Some(champion.id), ..candidate }, period, room);
        }
        let comment = format!(
            "The champion of generation {generation}. To repeat its tries, give `homeon run`:\n  {}",
            tries.options()
        );
        let file = self.recipe.controller_file(&champion.genome, &comment);
        if self.genealogy.size() > 2 * self.genealogy_size {
            self.forget_dead_lines();
        }
        Some((row, file))
    }

    /// From the mean of the climb before, or else from the last champion or the start.
    fn begin_climb(&self, stage: usize, settings: &Stage) -> Option<Climb> {
        let (origin, parent) = match (&self.climb, self.search.ranked().first()) {
            (Some(before), _) => (before.mean(), before.parent()),
            (None, Some(best)) => (best.individual.genome.clone(), Some(best.individual.id)),
            (None, None) => (self.recipe.encoding().start(), None),
        };
        Climb::begin(&self.recipe, self.search.generations() + 1, stage, settings, origin, parent)
    }
}

const NO_CLIMB: &str = "tournaments have stood in for CMA-ES, since the champion before had no free \
                        parameters or more than 1000";
