//! A flat, checked network.

use std::sync::Arc;

use homeon_input::Key;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::Block;

/// Neurons in fixed slots, and the synapses between them.
///
/// Networks that have the same `neurons` and `blocks` can run side by side in one [`crate::Dynamics`].
#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    /// Module by module and instance by instance, then the neurons outside modules.
    pub neurons: Arc<[Neuron]>,
    /// One entry for each neuron.
    pub parameters: Vec<Parameters>,
    /// In any order, with at most one for each source and target, and none to a sensor neuron.
    pub synapses: Vec<Synapse>,
    /// Reservoirs, whose readouts reach the network through sensor neurons.
    pub blocks: Arc<[Block]>,
}

impl Network {
    /// Whether the two can run side by side.
    pub fn has_neurons_of(&self, other: &Self) -> bool {
        (Arc::ptr_eq(&self.neurons, &other.neurons) || self.neurons == other.neurons)
            && (Arc::ptr_eq(&self.blocks, &other.blocks) || self.blocks == other.blocks)
    }

    /// The slot of the neuron with this full name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.neurons.iter().position(|neuron| neuron.name == name)
    }
}

/// What a neuron is and what it is attached to.
#[derive(Clone, Debug, PartialEq)]
pub struct Neuron {
    /// `instance.neuron` inside a module, and the bare name outside.
    pub name: String,
    /// Its dynamics.
    pub kind: Kind,
    /// Whether its output is held at zero.
    pub silent: bool,
    /// Its tie to the robot.
    pub role: Role,
    /// Where the blueprint defines it.
    pub origin: Origin,
}

/// How a neuron turns input into output.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// Self-regulating: tanh, with receptor and transmitter strengths that adapt.
    Srn,
    /// tanh(a)
    Tanh,
    /// 1 / (1 + e⁻ᵃ)
    Logistic,
    /// a
    Linear,
}

impl Kind {
    /// The word for it in a file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Srn => "srn",
            Self::Tanh => "tanh",
            Self::Logistic => "logistic",
            Self::Linear => "linear",
        }
    }
}

/// A neuron's tie to the robot.
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// None.
    Hidden,
    /// It takes a signal as its only input.
    Sensor(Port),
    /// Its output sets a motor's target.
    Motor(Port),
}

/// A signal or target, related to a neuron's value by signal = offset + scale · value.
#[derive(Clone, Debug, PartialEq)]
pub struct Port {
    /// The signal's or target's name.
    pub signal: String,
    /// The change of signal, in SI units, for a value of 1. Never zero.
    pub scale: f64,
    /// The signal, in SI units, for a value of 0.
    pub offset: f64,
}

/// A neuron's place in its blueprint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    /// Its module, if any.
    pub module: Option<String>,
    /// The index of its instance; 0 outside modules.
    pub instance: usize,
    /// Its name within the module.
    pub name: String,
}

impl Origin {
    /// The key of its definition.
    pub fn key(&self) -> Key {
        let module = self.module.as_ref().map(|module| Key::new("modules").child(module));
        module.unwrap_or_default().child("neurons").child(&self.name)
    }
}

/// The numbers that a neuron has for itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    /// θ
    pub bias: f64,
    /// Used by self-regulating neurons only.
    pub rates: Rates,
}

/// How fast a self-regulating neuron adapts, per step. Each is from 0 to 1.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub struct Rates {
    /// β, the receptor strength's rate.
    pub beta: f64,
    /// γ, the transmitter strength's decay.
    pub gamma: f64,
    /// δ, the transmitter strength's growth.
    pub delta: f64,
}

impl Default for Rates {
    fn default() -> Self {
        Self { beta: 0.1, gamma: 0.1, delta: 0.1 }
    }
}

/// A connection between two slots.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Synapse {
    /// The source's slot.
    pub from: usize,
    /// The target's slot.
    pub to: usize,
    /// To a plain neuron, the weight itself. To a self-regulating one, the factor c in
    /// w = c · ξ(target) · η(source), usually +1 or −1 (equation 51).
    pub weight: f64,
    /// The slot of a neuron whose output multiplies the weight.
    pub gate: Option<usize>,
}
