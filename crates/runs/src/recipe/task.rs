//! Which model to tune on which task, checked once at load.

use std::sync::Arc;

use homeon_evolution::Cmaes;
use homeon_input::{Document, Error, File, Key, Override, Problem, shell_word, suggest};
use homeon_math::Seed;
use homeon_reservoir::{Model, Task};
use homeon_sim::Bundled;
use schemars::JsonSchema;
use serde::Deserialize;
use toml::Table;

use super::parameters::Space;
use super::retest::{MAX_TRIES, Retest, RetestSpec};
use super::stop_run::StopRun;
use crate::{Combine, Fitness, Parameter};

const MAX_GENERATIONS: u32 = 100_000;
const MAX_EVALUATIONS: usize = 1_000_000;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct TaskRecipeSpec {
    task: String,
    model: Option<String>,
    fitness: String,
    #[serde(default)]
    combine: Combine,
    stop_run: Option<String>,
    #[serde(default)]
    seed: u64,
    #[serde(default)]
    #[schemars(with = "serde_json::Map<String, serde_json::Value>")]
    settings: Table,
    #[schemars(with = "serde_json::Map<String, serde_json::Value>")]
    parameters: Table,
    #[serde(default)]
    cmaes: CmaesSpec,
    #[serde(default)]
    retest: RetestSpec,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct CmaesSpec {
    sigma: f64,
    population: Option<usize>,
    tries: usize,
    generations: u32,
}

impl Default for CmaesSpec {
    fn default() -> Self {
        Self { sigma: 0.2, population: None, tries: 1, generations: 50 }
    }
}

/// A checked recipe that tunes a reservoir model on a task.
#[derive(Clone, Debug)]
pub struct TaskRecipe {
    document: Document,
    model_document: Document,
    task: Arc<Task>,
    settings: Vec<Override>,
    pub(crate) fitness: Fitness,
    seed: u64,
    cmaes: CmaesSpec,
    population: usize,
    pub(crate) space: Space,
    pub(crate) stop_run: Option<StopRun>,
    pub(crate) retest: Option<Retest>,
}

impl TaskRecipe {
    /// Reads a recipe with its model. Overrides of `model.…` go to that.
    pub fn load(file: &File, overrides: &[Override]) -> Result<Self, Error> {
        let (for_model, overrides) = Override::split_off(overrides, "model");
        let document = Bundled::Recipe.read(file, &overrides)?;
        let locate = |problem| document.locate(problem);
        let spec: TaskRecipeSpec = document.parse()?;

        if Task::list().all(|(name, _)| name != spec.task) {
            let help = suggest(&spec.task, Task::list().map(|(name, _)| name));
            let message = format!("there is no task {:?}", spec.task);
            return Err(locate(Key::new("task").problem(message, help)));
        }
        let setting = |(name, value)| {
            let change: Override = format!("{name}={value}").parse()?;
            Ok(change.blaming(format!("settings.{name} of {file}")))
        };
        let settings = spec.settings.iter().map(setting).collect::<Result<Vec<_>, Error>>()?;
        let task = Task::new(&spec.task, &settings)?;

        let model_file = match &spec.model {
            Some(name) => Bundled::Model.follow(&document, "model", name)?,
            None => Bundled::Model.get(task.default_model()).expect("a task's model is bundled"),
        };
        let model_document = Bundled::Model.read(&model_file, &for_model)?;
        let model = Model::load(&model_file, &for_model)?;
        task.check(&model, None).map_err(|error| error.at(&model_file))?;

        let fitness = Fitness::new(&spec.fitness, &task.metric_names(), &Key::new("fitness"));
        let space =
            Space::new(&model, &spec.parameters, &Key::new("parameters")).map_err(locate)?;
        let stop_run = spec.stop_run.map(|text| StopRun::new(&text, &task.metric_names()));
        Ok(Self {
            fitness: fitness.map_err(locate)?.combined_by(spec.combine),
            stop_run: stop_run.transpose().map_err(locate)?,
            population: spec.cmaes.search(&space, spec.seed).map_err(locate)?.population(),
            retest: spec.retest.check(None, &Key::new("retest")).map_err(locate)?,
            seed: spec.seed,
            cmaes: spec.cmaes,
            task: Arc::new(task),
            document,
            model_document,
            settings,
            space,
        })
    }

    /// The file that it came from.
    pub fn file(&self) -> &File {
        self.document.file()
    }

    /// What candidates are tried on.
    pub fn task(&self) -> &Task {
        &self.task
    }

    /// What is maximised.
    pub fn fitness(&self) -> &Fitness {
        &self.fitness
    }

    /// The seed of all random choices.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The numbers that are tuned.
    pub fn parameters(&self) -> &[Parameter] {
        &self.space.parameters
    }

    /// The value of each of those in `model`, if it has one.
    pub fn values_in(&self, model: &Model) -> Vec<Option<f64>> {
        self.space.values_in(model)
    }

    /// The length of the search.
    pub fn generations(&self) -> u32 {
        self.cmaes.generations
    }

    /// How many candidates a generation has.
    pub fn population(&self) -> usize {
        self.population
    }

    /// How many tries each of them gets.
    pub fn tries(&self) -> usize {
        self.cmaes.tries
    }

    /// The shell command that runs the task with this recipe's settings, short of a `--model`.
    pub fn command(&self) -> String {
        // An equals sign alone calls for no quotes.
        let option = |change: &Override| match change.typed() {
            plain if plain.split('=').all(|part| shell_word(part) == part) => {
                format!(" --set {plain}")
            }
            other => format!(" --set {}", shell_word(other)),
        };
        format!(
            "homeon task {}{}",
            self.task.name(),
            String::from_iter(self.settings.iter().map(option))
        )
    }

    /// The names and contents of evolve.toml and its model, for a folder of their own.
    pub fn files(&self) -> Vec<(String, Vec<u8>)> {
        let mut recipe = self.document.editable();
        recipe["model"] = toml_edit::value("start.toml");
        let files = [("start.toml", self.model_document.editable()), ("evolve.toml", recipe)];
        files.map(|(name, document)| (name.into(), document.to_string().into_bytes())).into()
    }

    /// The model with these values, or why the task cannot run it.
    pub(crate) fn model(&self, vector: &[f64]) -> Result<Model, String> {
        let model = self.space.model(vector)?;
        self.task().check(&model, None).map_err(|error| error.to_string())?;
        Ok(model)
    }

    /// The search before its first generation.
    pub(crate) fn search(&self) -> Cmaes {
        self.cmaes.search(&self.space, self.seed).expect("it was checked at load")
    }
}

impl CmaesSpec {
    fn search(&self, space: &Space, seed: u64) -> Result<Cmaes, Problem> {
        let (key, seed) = (Key::new("cmaes"), Seed(seed).named("search"));
        let dimensions: Vec<_> = space.parameters.iter().map(|one| one.dimension).collect();
        let search = Cmaes::new(&dimensions, self.sigma, self.population, seed, &key)?;
        key.child("generations").within(self.generations, 1..=MAX_GENERATIONS)?;
        let most = MAX_TRIES.min(MAX_EVALUATIONS / search.population());
        key.child("tries").within(self.tries, 1..=most)?;
        Ok(search)
    }
}
