//! The starting synapses and the circuits that a group holds.

use crate::genome::Source;

/// A synapse of the starting controller.
#[derive(Clone, Debug)]
pub(crate) struct Given {
    /// The names by which rules know its ends.
    pub from: String,
    pub to: String,
    /// Its index among the network's synapses in each instance that has it.
    pub copies: Vec<Option<usize>>,
}

/// A circuit, ready to be inserted.
#[derive(Clone, Debug)]
pub(crate) struct Insert {
    /// One for each of its neurons.
    pub biases: Vec<f64>,
    pub synapses: Vec<(End<Source>, End<usize>, f64)>,
}

#[derive(Clone, Debug)]
pub(crate) enum End<T> {
    /// The circuit's neuron with this index.
    Inner(usize),
    /// Any one of these neurons of the starting controller.
    Host(Vec<T>),
}
