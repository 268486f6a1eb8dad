//! The settings of each generation.

use homeon_input::{Key, Problem};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::constraints::MAX_VALUE;
use crate::{Mutation, Selection};

const MAX_GENERATIONS: u32 = 1_000_000;
const MAX_POPULATION: usize = 100_000;
/// For NSGA-II and CMA-ES, whose own work grows faster than the population.
const MAX_RANKED_POPULATION: usize = 10_000;
const MAX_TOURNAMENT: usize = 1000;
const MAX_TRIES: usize = 1000;
/// Of population times tries, since the outcomes of one generation are held together.
const MAX_EPISODES: usize = 1_000_000;

/// What a first stage inherits: the initial stage of the thesis's Table 2.
const FIRST: Stage = Stage {
    method: Algorithm::Tournament,
    generations: 50,
    seconds: 10.0,
    tries: 1,
    selection: Selection {
        population: 200,
        elites: 10,
        tournament: 5,
        crossover: 0.0,
        pareto: false,
    },
    sigma: 0.1,
    mutation: Mutation {
        bias_probability: 0.1,
        bias_sigma: 0.1,
        weight_probability: 0.1,
        weight_sigma: 0.2,
        rate_probability: 0.1,
        rate_sigma: 0.02,
        variable_probability: 0.2,
        variable_sigma: 0.05,
        flip_sign: 0.01,
        insert_neuron: 0.01,
        delete_neuron: 0.01,
        insert_synapse: 0.1,
        delete_synapse: 0.1,
        insert_circuit: 0.05,
    },
};

/// How a stage makes its generations.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Algorithm {
    /// Elites and tournaments, by fitness.
    Tournament,
    /// NSGA-II, by the objectives.
    Nsga2,
    /// CMA-ES on the numbers of one structure, by fitness.
    Cmaes,
}

/// A [`Stage`] in a file. It inherits what it leaves out from the stage before.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub struct StageSpec {
    method: Option<Algorithm>,
    generations: Option<u32>,
    seconds: Option<f64>,
    tries: Option<usize>,
    population: Option<usize>,
    elites: Option<usize>,
    tournament: Option<usize>,
    crossover: Option<f64>,
    sigma: Option<f64>,
    bias_probability: Option<f64>,
    bias_sigma: Option<f64>,
    weight_probability: Option<f64>,
    weight_sigma: Option<f64>,
    rate_probability: Option<f64>,
    rate_sigma: Option<f64>,
    variable_probability: Option<f64>,
    variable_sigma: Option<f64>,
    flip_sign: Option<f64>,
    insert_neuron: Option<f64>,
    delete_neuron: Option<f64>,
    insert_synapse: Option<f64>,
    delete_synapse: Option<f64>,
    insert_circuit: Option<f64>,
}

/// Generations that have the same settings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stage {
    /// How they are made.
    pub method: Algorithm,
    /// How many.
    pub generations: u32,
    /// The length of one try.
    pub seconds: f64,
    /// How many tries each individual gets.
    pub tries: usize,
    /// How parents are chosen.
    pub selection: Selection,
    /// How children differ from them.
    pub mutation: Mutation,
    /// The first standard deviation of CMA-ES, as a share of each range.
    pub sigma: f64,
}

impl Stage {
    /// The seconds that one generation simulates if no try fails.
    pub fn cost(&self) -> f64 {
        (self.selection.population * self.tries) as f64 * self.seconds
    }

    fn followed_by(&self, spec: &StageSpec, key: &Key) -> Result<Self, Problem> {
        macro_rules! setting {
            ($name:ident of $before:expr, $range:expr) => {
                key.child(stringify!($name)).within(spec.$name.unwrap_or($before.$name), $range)?
            };
        }
        let method = spec.method.unwrap_or(self.method);
        let sizes = match method {
            Algorithm::Tournament => 2..=MAX_POPULATION,
            Algorithm::Nsga2 => 2..=MAX_RANKED_POPULATION,
            // Four samples and their mean.
            Algorithm::Cmaes => 5..=MAX_RANKED_POPULATION,
        };
        let population = setting!(population of self.selection, sizes);
        // Inherited elites that would leave no room for children shrink to half the population.
        let inherited = Some(self.selection.elites).filter(|&elites| elites < population);
        let elites = spec.elites.or(inherited).unwrap_or(population / 2);
        Ok(Self {
            method,
            sigma: setting!(sigma of self, 1e-6..=1.0),
            generations: setting!(generations of self, 1..=MAX_GENERATIONS),
            seconds: setting!(seconds of self, 0.01..=3600.0),
            tries: setting!(tries of self, 1..=MAX_TRIES.min(MAX_EPISODES / population)),
            selection: Selection {
                population,
                elites: key.child("elites").within(elites, 0..=population - 1)?,
                tournament: setting!(tournament of self.selection, 1..=MAX_TOURNAMENT),
                crossover: setting!(crossover of self.selection, 0.0..=1.0),
                pareto: method == Algorithm::Nsga2,
            },
            mutation: Mutation {
                bias_probability: setting!(bias_probability of self.mutation, 0.0..=1.0),
                bias_sigma: setting!(bias_sigma of self.mutation, 0.001..=MAX_VALUE),
                weight_probability: setting!(weight_probability of self.mutation, 0.0..=1.0),
                weight_sigma: setting!(weight_sigma of self.mutation, 0.001..=MAX_VALUE),
                rate_probability: setting!(rate_probability of self.mutation, 0.0..=1.0),
                rate_sigma: setting!(rate_sigma of self.mutation, 1e-6..=1.0),
                variable_probability: setting!(variable_probability of self.mutation, 0.0..=1.0),
                variable_sigma: setting!(variable_sigma of self.mutation, 0.001..=1.0),
                flip_sign: setting!(flip_sign of self.mutation, 0.0..=1.0),
                insert_circuit: setting!(insert_circuit of self.mutation, 0.0..=1.0),
                insert_neuron: setting!(insert_neuron of self.mutation, 0.0..=1.0),
                delete_neuron: setting!(delete_neuron of self.mutation, 0.0..=1.0),
                insert_synapse: setting!(insert_synapse of self.mutation, 0.0..=1.0),
                delete_synapse: setting!(delete_synapse of self.mutation, 0.0..=1.0),
            },
        })
    }
}

/// One or more checked stages.
#[derive(Clone, Debug, PartialEq)]
pub struct Schedule {
    stages: Vec<Stage>,
}

impl Schedule {
    /// The most stages.
    pub const MAX_STAGES: usize = 100;

    /// Checks the list of `specs`, which stands at `key` of its file. A search that `has_objectives`
    /// begins with NSGA-II unless told otherwise.
    pub fn new(specs: &[StageSpec], has_objectives: bool, key: &Key) -> Result<Self, Problem> {
        if !(1..=Self::MAX_STAGES).contains(&specs.len()) {
            let help = format!("write from 1 to {} tables [[{key}]]", Self::MAX_STAGES);
            return Err(key.problem(format!("there are {} stages", specs.len()), help));
        }
        let first =
            if has_objectives { Stage { method: Algorithm::Nsga2, ..FIRST } } else { FIRST };
        let mut stages = Vec::new();
        for (index, spec) in specs.iter().enumerate() {
            let stage = stages.last().unwrap_or(&first).followed_by(spec, &key.child(index))?;
            if stage.method == Algorithm::Nsga2 && !has_objectives {
                let help = "list them, as in objectives = [\"speed\", \"-slip\"]";
                return Err(key
                    .child(index)
                    .child("method")
                    .problem("NSGA-II needs objectives", help));
            }
            stages.push(stage);
        }
        Ok(Self { stages })
    }

    /// In the order in which they run.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// How many generations there are in all.
    pub fn generations(&self) -> u32 {
        self.stages.iter().map(|stage| stage.generations).sum()
    }

    /// The index of the stage that `generation`, counted from 1, belongs to. Past the end it is
    /// the last.
    pub fn stage_of(&self, generation: u32) -> usize {
        let mut end = 0;
        let reaches = |stage: &Stage| {
            end += stage.generations;
            end >= generation
        };
        self.stages.iter().position(reaches).unwrap_or(self.stages.len() - 1)
    }

    /// The [`Stage::cost`] of the first `generations` together.
    pub fn cost(&self, mut generations: u32) -> f64 {
        let share = |stage: &Stage| {
            let taken = stage.generations.min(generations);
            generations -= taken;
            f64::from(taken) * stage.cost()
        };
        self.stages.iter().map(share).sum()
    }
}
