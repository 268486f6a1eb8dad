//! Evolving a robot's controller.

mod climb;
mod generation;
mod population;

use homeon_evolution::{Genealogy, Genome, Schedule, Scored, Search};
use homeon_math::Seed;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use self::climb::{Climb, SavedClimb};
pub use self::population::{Member, Population};
use super::checkpoint::{self, State, Tally};
use super::exam::retest_slowness;
use super::job::{Candidates, Exam};
use super::method::{Best, Method, Scorer, Watcher};
use super::retest::{self, Candidate, Hall, Retest};
use super::tries::{generation_seed, retest_seed};
use super::{
    AnyRecipe, Fitness, Generation, Progress, Recipe, RunDirectory, RunError, Summary, Tries,
};
use crate::EngineKind;

/// Its work is counted in simulated seconds on the search's engine.
#[derive(Debug)]
pub(super) struct Breeding {
    name: String,
    recipe: Recipe,
    /// What held before each steering, with the generation at which it ceased to.
    past: Vec<(u32, Schedule, Fitness)>,
    /// How often steering has changed the meaning of a fitness value.
    era: usize,
    engine: EngineKind,
    search: Search<Genome>,
    climb: Option<Climb>,
    genealogy: Genealogy<Genome>,
    /// Its size when it was last cut back.
    genealogy_size: usize,
    hall: Hall<Genome>,
}

/// A checkpoint's part. Those of earlier versions hold the search alone.
#[derive(Debug, Deserialize, Serialize)]
struct Saved<S = Search<Genome>, G = Genealogy<Genome>> {
    #[serde(flatten)]
    search: S,
    #[serde(default)]
    climb: Option<SavedClimb>,
    #[serde(default = "Option::default")]
    genealogy: Option<G>,
}

impl Breeding {
    /// As of the newest usable checkpoint.
    pub fn restore(
        directory: &RunDirectory,
        recipe: Recipe,
        engine: EngineKind,
        warnings: &mut Vec<String>,
    ) -> Result<(Self, Tally), RunError> {
        let search = Search::new(Seed(recipe.seed()).named("search"));
        let fresh: Saved = Saved { search, climb: None, genealogy: None };
        let State { search: saved, hall, tally } =
            checkpoint::restore(directory, fresh, |saved| saved.search.generations(), warnings)?;
        let breeding = Self {
            name: directory.name().to_owned(),
            climb: saved.climb.map(|climb| climb.restore(&recipe, warnings)),
            recipe,
            past: Vec::new(),
            era: 0,
            engine,
            search: saved.search,
            genealogy: saved.genealogy.unwrap_or_default(),
            genealogy_size: 0,
            hall,
        };
        Ok((breeding, tally))
    }

    fn settings_of(&self, generation: u32) -> (&Schedule, &Fitness) {
        match self.past.iter().find(|(end, ..)| generation < *end) {
            Some((_, schedule, fitness)) => (schedule, fitness),
            None => (self.recipe.schedule(), self.recipe.fitness()),
        }
    }

    fn tries_of(&self, generation: u32) -> Tries {
        let (schedule, _) = self.settings_of(generation);
        let stage = schedule.stages()[schedule.stage_of(generation)];
        let seed = generation_seed(self.recipe.seed(), generation);
        Tries::new(self.engine, seed, stage.tries, stage.seconds)
    }

    fn best(&self, best: &Candidate<Genome>, summary: Summary) -> Best {
        let mut fitness = self.recipe.fitness().description();
        let earned = self.settings_of(best.generation).1.description();
        if earned != fitness {
            fitness += &format!("\nIn the search it was still {earned}");
        }
        let command = "homeon run scene.toml --controller best.toml";
        let comment = summary.comment(&self.name, &fitness, command);
        Best { file: self.recipe.controller_file(&best.genome, &comment), summary }
    }

    fn forget_dead_lines(&mut self) {
        let living = self.search.ranked().iter().map(|scored| scored.individual.id);
        self.genealogy.keep_lines_of(living.chain(self.hall.ids()));
        self.genealogy_size = self.genealogy.size();
    }
}

impl Method for Breeding {
    fn generations(&self) -> u32 {
        self.search.generations()
    }

    fn best_generation(&self) -> u32 {
        self.hall.leader().map_or(0, |leader| leader.generation)
    }

    fn work_left(&self, last: u32) -> f64 {
        let schedule = self.recipe.schedule();
        let cost = |retest: Retest| (retest.candidates * retest.tries) as f64 * retest.seconds;
        schedule.cost(last) - schedule.cost(self.generations())
            + self.recipe.retest.map_or(0.0, cost) * retest_slowness(self.engine)
    }

    fn steer(&mut self, first: u32, recipe: &AnyRecipe) {
        let AnyRecipe::Robot(recipe) = recipe else {
            unreachable!("steering keeps a recipe's kind")
        };
        let meaning = |own: &Self| (own.tries_of(first), own.recipe.fitness().description());
        let before = meaning(self);
        self.past.push((first, self.recipe.schedule().clone(), self.recipe.fitness().clone()));
        self.recipe.clone_from(recipe);
        self.era += usize::from(meaning(self) != before);
    }

    fn advance(
        &mut self,
        tally: &mut Tally,
        scorer: Scorer,
        watcher: Watcher,
    ) -> Option<(Generation, String)> {
        self.breed(tally, scorer, watcher)
    }

    fn save(&mut self, directory: &RunDirectory, tally: Tally) -> Result<(), RunError> {
        self.forget_dead_lines();
        let climb = self.climb.as_ref().map(Climb::saved);
        let search = Saved { search: &self.search, climb, genealogy: Some(&self.genealogy) };
        checkpoint::save(directory, self.generations(), &State { search, hall: &self.hall, tally })
    }

    fn publish(&self, directory: &RunDirectory) -> Result<(), RunError> {
        if self.recipe.objectives().is_empty() {
            return Ok(());
        }
        let comment = format!(
            "On the Pareto front of generation {}. To repeat its tries, give `homeon run`:\n  {}",
            self.generations(),
            self.tries_of(self.generations()).options()
        );
        let members = self.search.front().into_iter().map(|Scored { individual, objectives }| {
            let values = objectives.as_deref().expect("no failure is on the front");
            (individual.id, values, self.recipe.controller_file(&individual.genome, &comment))
        });
        directory.write_front(self.recipe.objectives(), members)
    }

    fn leader(&self, totals: Summary) -> Best {
        let Some(leader) = self.hall.leader() else {
            let comment = "The starting controller, since no candidate has had a fitness.";
            return Best { summary: totals, file: self.recipe.start().blueprint.to_toml(comment) };
        };
        self.best(leader, totals.found(leader, self.tries_of(leader.generation)))
    }

    fn retest(&self, totals: Summary, scorer: Scorer, watcher: Watcher) -> Option<Best> {
        let retest = self.recipe.retest.expect("the recipe asks for a re-test");
        let ranked = self.search.ranked();
        // The mean of CMA-ES, which is born first, owes the least to luck.
        let mean = self.climb.as_ref().and(ranked.iter().min_by_key(|scored| scored.individual.id));
        let last = mean.into_iter().chain(ranked).filter_map(|scored| {
            Some(Candidate {
                genome: scored.individual.genome.clone(),
                id: Some(scored.individual.id),
                generation: self.generations(),
                fitness: scored.fitness()?,
                metrics: IndexMap::new(),
            })
        });
        let blueprint = |genome: &Genome| self.recipe.encoding().blueprint(genome);
        let finalists = self.hall.finalists(last, blueprint, retest.candidates);
        watcher(Progress::Retest(finalists.len()));
        let seed = retest_seed(self.recipe.seed());
        let tries = Tries::new(EngineKind::Rapier, seed, retest.tries, retest.seconds);
        let candidates =
            Candidates::Genomes(finalists.iter().map(|one| one.genome.clone()).collect());
        let scores = scorer(Exam { tries: tries.clone(), is_retest: true, candidates })?;

        let winner = retest::winner(&scores);
        let best = &finalists[winner];
        let summary = totals.found(best, self.tries_of(best.generation));
        Some(self.best(best, summary.retested(&scores, winner, tries)))
    }
}
