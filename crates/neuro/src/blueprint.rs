//! A controller as it stands in a file.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::{BlockSpec, Kind, PerInstance, Rates};

/// The contents of a controller file, not yet checked.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub struct Blueprint {
    /// The rates of neurons that give none of their own.
    pub defaults: Rates,
    /// Parts that are written once and used several times.
    pub modules: IndexMap<String, Module>,
    /// Neurons outside any module. A name such as `h{1..16}` stands for several.
    pub neurons: IndexMap<String, NeuronSpec>,
    /// Synapses between any neurons. Those of a module go by `instance.neuron`.
    pub synapses: Vec<SynapseSpec>,
    /// Delay reservoirs that hold cues.
    pub reservoirs: IndexMap<String, BlockSpec>,
}

/// A small network that is copied once for each instance.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Module {
    /// The names of the copies, which stand in for `{instance}` in signal names.
    pub instances: Vec<String>,
    /// The neurons of one copy.
    pub neurons: IndexMap<String, NeuronSpec>,
    /// Synapses among them, or to and from neurons outside any module.
    #[serde(default)]
    pub synapses: Vec<SynapseSpec>,
}

/// A neuron in a file. With no keys it is a hidden, self-regulating neuron with no bias.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub struct NeuronSpec {
    /// Linear for a sensor neuron and self-regulating for any other, unless given.
    pub kind: Option<Kind>,
    /// The signal that it reads.
    pub sensor: Option<PerInstance<String>>,
    /// The target that it sets.
    pub motor: Option<PerInstance<String>>,
    /// See [`crate::Port::scale`]. 1 unless given.
    pub scale: Option<PerInstance<f64>>,
    /// See [`crate::Port::offset`]. 0 unless given.
    pub offset: Option<PerInstance<f64>>,
    /// θ. 0 unless given.
    pub bias: Option<PerInstance<f64>>,
    /// See [`Rates::beta`].
    pub beta: Option<PerInstance<f64>>,
    /// See [`Rates::gamma`].
    pub gamma: Option<PerInstance<f64>>,
    /// See [`Rates::delta`].
    pub delta: Option<PerInstance<f64>>,
    /// Holds the output at zero.
    pub silent: Option<PerInstance<bool>>,
}

/// A synapse in a file.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct SynapseSpec {
    /// The source's name. A name with a `*` or a list of names stands for several.
    #[serde(deserialize_with = "crate::ends::read")]
    #[schemars(schema_with = "crate::ends::schema")]
    pub from: String,
    /// The target's name, or several in the same way. Each source is joined to each target.
    #[serde(deserialize_with = "crate::ends::read")]
    #[schemars(schema_with = "crate::ends::schema")]
    pub to: String,
    /// See [`crate::Synapse::weight`]. Zero leaves the synapse out. A line that stands for several
    /// synapses may omit it, and they are then 0.
    #[serde(default = "no_weight")]
    pub weight: PerInstance<f64>,
    /// The name of the neuron that gates it. See [`crate::Synapse::gate`].
    #[serde(default)]
    pub gate: Option<String>,
}

impl SynapseSpec {
    pub(crate) fn has_weight(&self) -> bool {
        self.weight != no_weight()
    }
}

/// A list of no values, so that a weight that is missing differs from one of 0.
fn no_weight() -> PerInstance<f64> {
    PerInstance::Each(Vec::new())
}
