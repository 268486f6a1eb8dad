//! Evolving a robot's controller.

use std::sync::atomic::AtomicBool;

use homeon_evolution::{Genome, Search};
use homeon_math::Seed;
use indexmap::IndexMap;

use super::checkpoint::{self, State, Tally};
use super::method::{Best, Method, Watcher};
use super::retest::{self, Candidate, Hall, Retest};
use super::scoring::{self, Exam};
use super::{Generation, Progress, Recipe, RunDirectory, RunError, Summary};
use crate::EngineKind;

/// Roughly how much longer Rapier takes for a robot than the lanes engine for a full register.
const RAPIER_SLOWNESS: f64 = 5.0;

/// Its work is counted in simulated seconds on the search's engine.
#[derive(Debug)]
pub(super) struct Breeding {
    name: String,
    recipe: Recipe,
    engine: EngineKind,
    search: Search<Genome>,
    hall: Hall<Genome>,
}

impl Breeding {
    /// As of the newest usable checkpoint.
    pub fn restore(
        directory: &RunDirectory,
        recipe: Recipe,
        engine: EngineKind,
        warnings: &mut Vec<String>,
    ) -> Result<(Self, Tally), RunError> {
        let fresh = Search::new(Seed(recipe.seed()).named("search"));
        let State { search, hall, tally } =
            checkpoint::restore(directory, fresh, Search::generations, warnings)?;
        Ok((Self { name: directory.name().to_owned(), recipe, engine, search, hall }, tally))
    }

    fn credit(&self, totals: Summary, best: &Candidate<Genome>) -> Summary {
        totals.found(best, Exam::of_generation(&self.recipe, self.engine, best.generation).tries)
    }

    fn best(&self, genome: &Genome, summary: Summary) -> Best {
        let command = "homeon run scene.toml --controller best.toml";
        let comment = summary.comment(&self.name, self.recipe.fitness().text(), command);
        Best { file: self.recipe.encoding.blueprint(genome).to_toml(&comment), summary }
    }

    fn retest_slowness(&self) -> f64 {
        match self.engine {
            EngineKind::Rapier => 1.0,
            lanes => RAPIER_SLOWNESS * scoring::lanes(lanes) as f64,
        }
    }
}

impl Method for Breeding {
    fn generations(&self) -> u32 {
        self.search.generations()
    }

    fn work_left(&self, last: u32) -> f64 {
        let schedule = self.recipe.schedule();
        let cost = |retest: Retest| (retest.candidates * retest.tries) as f64 * retest.seconds;
        schedule.cost(last) - schedule.cost(self.generations())
            + self.recipe.retest.map_or(0.0, cost) * self.retest_slowness()
    }

    fn advance(
        &mut self,
        tally: &mut Tally,
        stop: &AtomicBool,
        watcher: Watcher,
    ) -> Option<(Generation, String)> {
        let Self { recipe, search, hall, .. } = self;
        let generation = search.generations() + 1;
        let stage = recipe.schedule().stage_of(generation);
        let settings = recipe.schedule().stages()[stage];
        let exam = Exam::of_generation(recipe, self.engine, generation);

        let batch = search.ask(&settings.selection, &recipe.encoding, &settings.mutation);
        let (ids, genomes): (Vec<u64>, Vec<&Genome>) =
            batch.individuals.iter().map(|one| (one.id, &one.genome)).unzip();
        let scores = exam.score(&genomes, stop, &|work| watcher(Progress::Worked(work)))?;
        search.tell(batch, scores.iter().map(|score| Some(vec![score.fitness?])).collect());
        tally.add(&scores, &exam.tries);

        let champion = &search.ranked()[0].individual;
        let index = ids.iter().position(|&id| id == champion.id).expect("it was in the batch");
        let blueprint = recipe.encoding.blueprint(&champion.genome);
        let network = blueprint.expand().expect("a genome is valid by construction");
        let row = Generation {
            stage,
            champion: champion.id,
            parent: champion.parent,
            neurons: network.neurons.len(),
            synapses: network.synapses.len(),
            ..Generation::new(generation, &scores, index, &exam.tries, tally)
        };
        if let Some(candidate) = Candidate::new(&champion.genome, generation, &scores[index]) {
            hall.admit(candidate, stage, recipe.retest.map_or(1, |retest| retest.candidates));
        }
        let file = blueprint.to_toml(&format!(
            "The champion of generation {generation}. To repeat its tries, give `homeon run`:\n  {}",
            exam.tries.options()
        ));
        Some((row, file))
    }

    fn save(&self, directory: &RunDirectory, tally: Tally) -> Result<(), RunError> {
        let state = State { search: &self.search, hall: &self.hall, tally };
        checkpoint::save(directory, self.generations(), &state)
    }

    fn leader(&self, totals: Summary) -> Best {
        let Some(leader) = self.hall.leader() else {
            let comment = "The starting controller, since no candidate has had a fitness.";
            return Best { summary: totals, file: self.recipe.start().blueprint.to_toml(comment) };
        };
        self.best(&leader.genome, self.credit(totals, leader))
    }

    fn retest(&self, totals: Summary, stop: &AtomicBool, watcher: Watcher) -> Option<Best> {
        let retest = self.recipe.retest.expect("the recipe asks for a re-test");
        let last = self.search.ranked().iter().map_while(|scored| {
            Some(Candidate {
                genome: scored.individual.genome.clone(),
                generation: self.generations(),
                fitness: scored.objectives.as_ref()?[0],
                metrics: IndexMap::new(),
            })
        });
        let blueprint = |genome: &Genome| self.recipe.encoding.blueprint(genome);
        let finalists = self.hall.finalists(last, blueprint, retest.candidates);
        watcher(Progress::Retest(finalists.len()));
        let exam = Exam::of_retest(&self.recipe, retest.tries, retest.seconds);
        let genomes: Vec<_> = finalists.iter().map(|finalist| &finalist.genome).collect();
        let worked = |work| watcher(Progress::Worked(work * self.retest_slowness()));
        let scores = exam.score(&genomes, stop, &worked)?;

        let winner = retest::winner(&scores);
        let summary = self.credit(totals, &finalists[winner]);
        Some(self.best(genomes[winner], summary.retested(&scores, winner, exam.tries)))
    }
}
