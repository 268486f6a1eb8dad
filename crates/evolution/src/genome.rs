//! The free choices that make one controller.

use serde::{Deserialize, Serialize};

/// One controller, as the choices that its [`crate::Encoding`] leaves free.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Genome {
    /// One entry for each module, then one for what is outside them.
    pub(crate) groups: Vec<Genes>,
}

/// The choices for one [`crate::group::Group`].
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub(crate) struct Genes {
    /// One for each of the group's `biases`.
    pub biases: Vec<f64>,
    /// Whether each spare neuron is in use.
    pub spares: Vec<bool>,
    /// Whether each free synapse of the starting controller is still there.
    pub kept: Vec<bool>,
    /// The new synapses, in order of target and source.
    pub links: Vec<Link>,
}

/// A new synapse, which every instance has.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
pub(crate) struct Link {
    pub from: Source,
    /// The target's place among the neurons of an instance.
    pub to: usize,
    pub weight: f64,
}

/// Where a new synapse starts, as seen from the instance in which it ends.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Source {
    /// At this place among its own neurons.
    Own(usize),
    /// At this place among those of its mirror partner.
    Mirror(usize),
    /// In this slot of the network, which is outside the modules.
    Shared(usize),
}

impl Source {
    /// Its place among the neurons of an instance, if it is in one.
    pub fn place(self) -> Option<usize> {
        match self {
            Self::Own(place) | Self::Mirror(place) => Some(place),
            Self::Shared(_) => None,
        }
    }
}
