//! Driving a search and keeping its directory up to date.

use std::fs;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use homeon_evolution::Genome;

use super::checkpoint::State;
use super::history::History;
use super::origin::{self, Origin};
use super::retest::{Candidate, Retest};
use super::scoring::{self, Exam};
use super::storage::{self, Survives};
use super::summary::finite;
use super::{Generation, Recipe, RunDirectory, RunError, Summary};
use crate::EngineKind;

/// The least time between checkpoints.
const CHECKPOINT_PAUSE: Duration = Duration::from_secs(2);
/// On a slow disk the pause is this many times as long as the last checkpoint took.
const CHECKPOINT_PATIENCE: u32 = 50;
/// Roughly how much longer Rapier takes for a robot than the lanes engine for a full register.
const RAPIER_SLOWNESS: f64 = 5.0;

/// News from a run. It may come from any thread.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// This much more of [`Run::work_left`] is done.
    Worked(f64),
    /// A generation is done.
    Generation(&'a Generation),
    /// The re-test of this many candidates begins.
    Retest(usize),
}

type Watcher<'a> = &'a (dyn Fn(Progress) + Sync);

/// An evolution that has a directory to itself.
#[derive(Debug)]
pub struct Run {
    directory: RunDirectory,
    recipe: Recipe,
    engine: EngineKind,
    state: State,
    history: History,
    warnings: Vec<String>,
    _lock: fs::File,
}

impl Run {
    /// Begins a run in `folder`, which must be new or empty, or else in a fresh `runs/NAME-N`.
    /// For lanes, [`crate::Scene::lanes_obstacle`] must find nothing.
    pub fn create(
        recipe: &Recipe,
        engine: EngineKind,
        folder: Option<&Path>,
    ) -> Result<Self, RunError> {
        let origin = Origin::new(recipe, engine)?;
        let folder = match folder {
            Some(folder) => folder.to_owned(),
            None => origin.fresh_folder(Path::new("runs"))?,
        };
        let lock = origin.settle_in(&folder)?;
        // Going by the copies makes a new run the same thing as a resumed one.
        Self::open(RunDirectory::open(&folder)?, lock)
    }

    /// Takes up the run in `folder` from its newest usable checkpoint.
    pub fn resume(folder: &Path) -> Result<Self, RunError> {
        Self::open(RunDirectory::open(folder)?, origin::lock(folder)?)
    }

    fn open(directory: RunDirectory, lock: fs::File) -> Result<Self, RunError> {
        directory.origin.unpack(directory.path())?;
        let recipe = directory.recipe()?;
        let on_rapier = directory.origin.engine == EngineKind::Rapier.name();
        let engine = if on_rapier { EngineKind::Rapier } else { EngineKind::lanes()? };
        for folder in [directory.champions(), directory.checkpoints()] {
            fs::create_dir_all(&folder).map_err(RunError::writing(&folder))?;
        }
        let mut warnings = Vec::from_iter(directory.origin.version_warning());
        let state = State::restore(&directory, recipe.seed(), &mut warnings)?;
        warnings.extend(directory.set_result_aside(state.search.generations())?);
        let metrics = recipe.scene().metric_names();
        let history = History::open(directory.history_path(), state.history, &metrics)?;
        Ok(Self { directory, recipe, engine, state, history, warnings, _lock: lock })
    }

    /// Its files.
    pub fn directory(&self) -> &RunDirectory {
        &self.directory
    }

    /// What it follows.
    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// What it searches on.
    pub fn engine(&self) -> EngineKind {
        self.engine
    }

    /// What was amiss when it was resumed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How many generations are done.
    pub fn generations(&self) -> u32 {
        self.state.search.generations()
    }

    /// How many will be done after [`Run::evolve`] with this `limit`.
    pub fn last_generation(&self, limit: Option<u32>) -> u32 {
        self.recipe.schedule().generations().min(limit.unwrap_or(u32::MAX)).max(self.generations())
    }

    /// An estimate of the work in that, as simulated seconds on the search's engine.
    pub fn work_left(&self, limit: Option<u32>) -> f64 {
        let schedule = self.recipe.schedule();
        let cost = |retest: Retest| (retest.candidates * retest.tries) as f64 * retest.seconds;
        schedule.cost(self.last_generation(limit)) - schedule.cost(self.generations())
            + self.recipe.retest.map_or(0.0, cost) * self.retest_slowness()
    }

    /// Evolves on the current Rayon pool until the last stage ends or `limit` generations in all
    /// are done, re-tests the finalists and writes best.toml. Once `stop` is set it saves what is
    /// done and returns without a re-test.
    pub fn evolve(
        mut self,
        limit: Option<u32>,
        stop: &AtomicBool,
        watcher: &(dyn Fn(Progress) + Sync),
    ) -> Result<Summary, RunError> {
        let last = self.last_generation(limit);
        let stands = |summary: &Summary| {
            [summary.generations, self.generations()] == [last; 2] && self.directory.best().exists()
        };
        if let Some(summary) = self.directory.summary().filter(stands) {
            return Ok(summary);
        }
        storage::remove(&self.directory.summary_path())?;

        let mut due = Instant::now() + CHECKPOINT_PAUSE;
        while self.generations() < last && self.advance(stop, watcher)? {
            let now = Instant::now();
            if now >= due {
                self.checkpoint()?;
                due = Instant::now() + CHECKPOINT_PAUSE.max(now.elapsed() * CHECKPOINT_PATIENCE);
            }
        }
        let provisional = self.checkpoint()?;
        let summary = match self.recipe.retest {
            _ if self.generations() < last => None,
            Some(retest) if self.state.hall.leader().is_some() => {
                self.retest(retest, stop, watcher)?
            }
            _ => Some(provisional.clone()),
        };
        let Some(summary) = summary else {
            return Ok(Summary { interrupted: true, ..provisional });
        };
        let json = serde_json::to_string_pretty(&summary).expect("all keys are text") + "\n";
        storage::replace(&self.directory.summary_path(), json.as_bytes(), Survives::Kill)?;
        Ok(summary)
    }

    /// Does one generation, and says whether it got to the end of it.
    fn advance(&mut self, stop: &AtomicBool, watcher: Watcher) -> Result<bool, RunError> {
        let (recipe, state) = (&self.recipe, &mut self.state);
        let generation = state.search.generations() + 1;
        let stage = recipe.schedule().stage_of(generation);
        let settings = recipe.schedule().stages()[stage];
        let exam = Exam::of_generation(recipe, self.engine, generation);

        let batch = state.search.ask(&settings.selection, &recipe.encoding, &settings.mutation);
        let (ids, genomes): (Vec<u64>, Vec<&Genome>) =
            batch.individuals.iter().map(|one| (one.id, &one.genome)).unzip();
        let Some(scores) = exam.score(&genomes, stop, &|work| watcher(Progress::Worked(work)))
        else {
            return Ok(false);
        };
        state.search.tell(batch, scores.iter().map(|score| Some(vec![score.fitness?])).collect());
        state.evaluations += (scores.len() * settings.tries) as u64;
        state.simulated_seconds += scores.iter().map(|score| score.simulated_seconds).sum::<f64>();

        let champion = &state.search.ranked()[0].individual;
        let index = ids.iter().position(|&id| id == champion.id).expect("it was in the batch");
        let blueprint = recipe.encoding.blueprint(&champion.genome);
        let network = blueprint.expand().expect("a genome is valid by construction");
        let fitnesses: Vec<f64> = scores.iter().filter_map(|score| score.fitness).collect();
        let row = Generation {
            generation,
            stage,
            best_fitness: scores[index].fitness,
            mean_fitness: scoring::mean(&fitnesses),
            failures: scores.len() - fitnesses.len(),
            evaluations: state.evaluations,
            simulated_seconds: state.simulated_seconds,
            champion: champion.id,
            parent: champion.parent,
            neurons: network.neurons.len(),
            synapses: network.synapses.len(),
            engine: exam.tries.engine.clone(),
            seed: exam.tries.seed,
            tries: exam.tries.tries,
            seconds: exam.tries.seconds,
            metrics: scores[index].metrics(),
        };
        if let Some(fitness) = row.best_fitness {
            let (genome, metrics) = (champion.genome.clone(), finite(row.metrics.clone()));
            let room = recipe.retest.map_or(1, |retest| retest.candidates);
            state.hall.admit(Candidate { genome, generation, fitness, metrics }, stage, room);
        }

        // The champion comes first, so that a reader finds one for every row.
        let text = blueprint.to_toml(&format!(
            "The champion of generation {generation}. To repeat its tries, give `homeon run`:\n  {}",
            exam.tries.options()
        ));
        let file = self.directory.champion(generation);
        storage::replace(file.path(), text.as_bytes(), Survives::Kill)?;
        self.history.push(&row)?;
        watcher(Progress::Generation(&row));
        Ok(true)
    }

    /// Saves the state, and the leading champion as best.toml.
    fn checkpoint(&mut self) -> Result<Summary, RunError> {
        self.state.history = self.history.sync()?;
        self.state.save(&self.directory)?;
        let leader = self.state.hall.leader();
        let summary = self.summary(leader);
        self.write_best(leader, &summary)?;
        Ok(summary)
    }

    /// Saves the finalist that does best on Rapier as best.toml, unless it is stopped first.
    fn retest(
        &self,
        retest: Retest,
        stop: &AtomicBool,
        watcher: Watcher,
    ) -> Result<Option<Summary>, RunError> {
        let State { hall, search, .. } = &self.state;
        let finalists = hall.finalists(search, &self.recipe.encoding, retest.candidates);
        watcher(Progress::Retest(finalists.len()));
        let exam = Exam::of_retest(&self.recipe, retest.tries, retest.seconds);
        let genomes: Vec<_> = finalists.iter().map(|finalist| &finalist.genome).collect();
        let worked = |work| watcher(Progress::Worked(work * self.retest_slowness()));
        let Some(scores) = exam.score(&genomes, stop, &worked) else { return Ok(None) };

        let (winner, score) = (finalists.iter().zip(&scores))
            .reduce(|best, next| if next.1.fitness > best.1.fitness { next } else { best })
            .expect("the leader is a finalist");
        let mut summary = self.summary(Some(winner));
        (summary.retest, summary.finalists) = (Some(exam.tries), finalists.len());
        if score.fitness.is_some() {
            (summary.verified_fitness, summary.metrics) = (score.fitness, finite(score.metrics()));
        }
        self.write_best(Some(winner), &summary)?;
        Ok(Some(summary))
    }

    fn summary(&self, best: Option<&Candidate>) -> Summary {
        let exam =
            |best: &Candidate| Exam::of_generation(&self.recipe, self.engine, best.generation);
        Summary {
            engine: self.engine.name().to_owned(),
            seed: self.recipe.seed(),
            generations: self.generations(),
            evaluations: self.state.evaluations,
            simulated_seconds: self.state.simulated_seconds,
            fitness: best.map(|best| best.fitness),
            verified_fitness: None,
            best_generation: best.map_or(0, |best| best.generation),
            metrics: best.map(|best| best.metrics.clone()).unwrap_or_default(),
            search: best.map(|best| exam(best).tries),
            retest: None,
            finalists: 0,
            interrupted: false,
        }
    }

    fn write_best(&self, best: Option<&Candidate>, summary: &Summary) -> Result<(), RunError> {
        let text = match best {
            Some(best) => (self.recipe.encoding.blueprint(&best.genome))
                .to_toml(&summary.comment(self.directory.name(), self.recipe.fitness().text())),
            None => (self.recipe.start().blueprint)
                .to_toml("The starting controller, since no candidate has had a fitness."),
        };
        storage::replace(self.directory.best().path(), text.as_bytes(), Survives::PowerCut)
    }

    fn retest_slowness(&self) -> f64 {
        match self.engine {
            EngineKind::Rapier => 1.0,
            lanes => RAPIER_SLOWNESS * scoring::lanes(lanes) as f64,
        }
    }
}
