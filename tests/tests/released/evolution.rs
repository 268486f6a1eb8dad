//! What `homeon_evolution` has released.

use std::fmt::{Debug, Display};

use homeon_evolution::{
    Algorithm, Ancestor, Batch, Change, Choices, Cmaes, CmaesLog, Condition, Constraints,
    Dimension, Encoding, Formula, FreeParameter, Genealogy, Genome, Individual, Mutation, Restart,
    Schedule, Scored, Search, Selection, Space, Stage, StageSpec, Variation, Vocabulary,
};
use homeon_math::Stream;
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

fields! {
    Ancestor<u8> { individual: Individual<u8>, generation: u32, fitness: Option<f64> }
    Batch<u8> { generation: u32, individuals: Vec<Individual<u8>> }
    Choices {
        biases: usize, weights: usize, rates: usize, variables: usize, signs: usize,
        deletable_synapses: usize, spare_neurons: usize, new_synapses: usize; ..
    }
    Dimension { start: f64, min: f64, max: f64, log: bool }
    FreeParameter { name: String, dimension: Dimension; .. }
    Individual<u8> { id: u64, parent: Option<u64>, mate: Option<u64>, genome: u8 }
    Mutation {
        bias_probability: f64, bias_sigma: f64, weight_probability: f64, weight_sigma: f64,
        rate_probability: f64, rate_sigma: f64, variable_probability: f64, variable_sigma: f64,
        flip_sign: f64, insert_neuron: f64, delete_neuron: f64, insert_synapse: f64,
        delete_synapse: f64, insert_circuit: f64
    }
    Scored<u8> { individual: Individual<u8>, objectives: Option<Vec<f64>> }
    Selection { population: usize, elites: usize, tournament: usize, crossover: f64, pareto: bool }
    Stage {
        method: Algorithm, generations: u32, seconds: f64, tries: usize, selection: Selection,
        mutation: Mutation, sigma: f64
    }
    Vocabulary<'static> { noun: &'static str, names: &'static [&'static str] }
}

members! {
    Choices { parameters }
    Cmaes {
        MAX_DIMENSIONS, new, population, generations, restarts, mean, spread, ask, tell, log, replay
    }
    CmaesLog { generations }
    Condition { new, text }
    Dimension { check }
    Encoding { new, changes, space, choices, blueprint, start, network, variables, warning }
    Formula { new, text }
    Genealogy<u8> { record, size, line }
    Schedule { MAX_STAGES, new, stages, generations, stage_of, cost }
    Scored<u8> { fitness }
    Search<u8> { new, generations, ranked, tell, front }
    Space { parameters, genome, rounded }
    Stage { cost }
}

implements! {
    Algorithm { Copy, Debug, DeserializeOwned, Eq, JsonSchema, Send, Sync }
    Ancestor<u8> { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    Batch<u8> { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    Change { Clone, Debug, Display, PartialEq, Send, Serialize, Sync }
    Choices { Copy, Debug, Default, Eq, Send, Serialize, Sync }
    Cmaes { Debug, Send, Sync }
    CmaesLog { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    Condition { Clone, Debug, Send, Sync }
    Constraints { Clone, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Sync }
    Dimension { Copy, Debug, PartialEq, Send, Sync }
    Encoding { Clone, Debug, Send, Sync, Variation }
    Formula { Clone, Debug, Send, Sync }
    FreeParameter { Clone, Debug, Send, Sync }
    Genealogy<u8> { Clone, Debug, Default, DeserializeOwned, Send, Serialize, Sync }
    Genome { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    Individual<u8> { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    Mutation { Copy, Debug, PartialEq, Send, Sync }
    Restart { Copy, Debug, Display, Eq, Send, Sync }
    Schedule { Clone, Debug, PartialEq, Send, Sync }
    Scored<u8> { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    Search<u8> { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    Selection { Copy, Debug, PartialEq, Send, Sync }
    Space { Clone, Debug, Send, Sync }
    Stage { Copy, Debug, PartialEq, Send, Sync }
    StageSpec { Clone, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Sync }
    Vocabulary<'static> { Copy, Debug, Send, Sync }
}

fn match_algorithm(value: Algorithm) {
    match value {
        Algorithm::Tournament | Algorithm::Nsga2 | Algorithm::Cmaes => (),
    }
}

fn match_change(value: Change) {
    match value {
        Change::Added { name } => crate::is::<String>(name),
        Change::Removed { name } => crate::is::<String>(name),
        Change::Moved { name, from, to } => crate::is::<(String, f64, f64)>((name, from, to)),
    }
}

fn match_restart(value: Restart) {
    match value {
        Restart::Converged | Restart::Diverged | Restart::Degenerate | Restart::OtherProcessor => {}
        _ => (),
    }
}

fn condition_holds(this: &Condition, value_of: impl Fn(&str) -> Option<f64>) {
    let _: bool = Condition::holds(this, value_of);
}

fn formula_of(this: &Formula, value_of: impl Fn(&str) -> Option<f64>) {
    let _: Option<f64> = Formula::of(this, value_of);
}

fn genealogy_keep_lines_of(this: &mut Genealogy<u8>, ids: impl Iterator<Item = u64>) {
    <Genealogy<u8>>::keep_lines_of(this, ids);
}

fn search_ask<V>(this: &Search<u8>, selection: &Selection, variation: &V, settings: &V::Settings)
where
    V: Variation<Genome = u8>,
{
    let _: Batch<u8> = <Search<u8>>::ask(this, selection, variation, settings);
}

fn search_adopt(this: &Search<u8>, genomes: impl Iterator<Item = u8>, parent: Option<u64>) {
    let _: Batch<u8> = <Search<u8>>::adopt(this, genomes, parent);
}

fn search_rank_failures(this: &mut Search<u8>, promise: impl Fn(u64) -> Option<f64>) {
    <Search<u8>>::rank_failures(this, promise);
}

struct OwnVariation;

impl Variation for OwnVariation {
    type Genome = ();
    type Settings = ();
    fn founder(&self, _: usize, _: &Self::Settings, _: &mut Stream) -> Self::Genome {
        unimplemented!()
    }
    fn child(&self, _: &Self::Genome, _: &Self::Settings, _: &mut Stream) -> Self::Genome {
        unimplemented!()
    }
    fn cross(&self, _: [&Self::Genome; 2], _: &mut Stream) -> Self::Genome {
        unimplemented!()
    }
}
