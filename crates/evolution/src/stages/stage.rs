//! The settings that all search methods share.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::{Mutation, Selection};

/// What a first stage inherits: the initial stage of the thesis's Table 2.
pub(super) const FIRST: Stage = Stage {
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

/// The methods that programs can match on. [`crate::Schedule::method`] can name any.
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

/// Generations that have the same settings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stage {
    /// How they are made. It is `Tournament` for a method that has no [`Algorithm`] of its own.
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
    /// The first standard deviation of CMA-ES or the evolution strategy, as a share of each range.
    pub sigma: f64,
}

impl Stage {
    /// The seconds that one generation simulates if no try fails.
    pub fn cost(&self) -> f64 {
        (self.selection.population * self.tries) as f64 * self.seconds
    }
}
