//! How strongly a genome is varied.

/// How much a child differs from its parent. Each probability is from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mutation {
    /// That a bias moves, for each bias.
    pub bias_probability: f64,
    /// The standard deviation of that move.
    pub bias_sigma: f64,
    /// That a weight moves, for each that has a range.
    pub weight_probability: f64,
    /// The standard deviation of that move.
    pub weight_sigma: f64,
    /// That a β, γ or δ moves, for each that has a range.
    pub rate_probability: f64,
    /// The standard deviation of that move.
    pub rate_sigma: f64,
    /// That a variable moves, for each variable.
    pub variable_probability: f64,
    /// The standard deviation of that move, as a share of the variable's range.
    pub variable_sigma: f64,
    /// That a weight changes sign, for each whose sign is not protected.
    pub flip_sign: f64,
    /// That a neuron is added, for each spare one not in use.
    pub insert_neuron: f64,
    /// That a neuron is deleted with its synapses, for each added one.
    pub delete_neuron: f64,
    /// That a synapse is added, for each one still allowed.
    pub insert_synapse: f64,
    /// That a synapse is deleted, for each one that is not protected.
    pub delete_synapse: f64,
    /// That a circuit of the library is inserted, for each that a module may take.
    pub insert_circuit: f64,
}
