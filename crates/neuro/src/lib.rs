//! Networks of self-regulating and plain neurons.
//!
//! A [`Blueprint`] is a controller as people write it, with modules. It expands to a flat, checked
//! [`Network`], and [`Dynamics`] steps one network in each SIMD lane.

pub mod analysis;
mod block;
mod blueprint;
mod diagram;
mod dynamics;
mod expand;
mod name;
mod network;
mod per_instance;
mod wiring;
mod write;

pub use block::{Block, BlockSpec, Trained};
pub use blueprint::{Blueprint, Module, NeuronSpec, SynapseSpec};
pub use diagram::{Diagram, Group};
pub use dynamics::{Dynamics, NeuronState};
pub use network::{Kind, Network, Neuron, Origin, Parameters, Port, Rates, Role, Synapse};
pub use per_instance::PerInstance;
