//! What `homeon_neuro` has released.

use std::fmt::{Debug, Display};
use std::sync::Arc;

use homeon_neuro::analysis::{
    Attractor, Basins, Bifurcation, Knob, MAX_PERIOD, Map, Probe, Quantity, Regime, Span, Stretch,
    System, choose, lyapunov,
};
use homeon_neuro::{
    Block, BlockSpec, Blueprint, Diagram, Dynamics, Group, Kind, Module, Network, Neuron,
    NeuronSpec, NeuronState, Origin, Parameters, PerInstance, Port, Rates, Role, Synapse,
    SynapseSpec, Trained,
};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::de::DeserializeOwned;

fields! {
    Block { name: String, sources: Vec<usize>, spec: BlockSpec }
    BlockSpec {
        inputs: IndexMap<String, f64>, outputs: Vec<String>, feedback: f64, nodes: usize,
        theta: f64, eta: f64, bias: f64, trained: Option<Trained>
    }
    Blueprint {
        defaults: Rates, modules: IndexMap<String, Module>, neurons: IndexMap<String, NeuronSpec>,
        synapses: Vec<SynapseSpec>, reservoirs: IndexMap<String, BlockSpec>
    }
    Diagram { positions: Vec<[f32; 2]>, groups: Vec<Group>, height: f32 }
    Group { title: String, corners: [[f32; 2]; 2] }
    Module {
        instances: Vec<String>, neurons: IndexMap<String, NeuronSpec>, synapses: Vec<SynapseSpec>
    }
    Network {
        neurons: Arc<[Neuron]>, parameters: Vec<Parameters>, synapses: Vec<Synapse>,
        blocks: Arc<[Block]>
    }
    Neuron { name: String, kind: Kind, silent: bool, role: Role, origin: Origin }
    NeuronSpec {
        kind: Option<Kind>, sensor: Option<PerInstance<String>>, motor: Option<PerInstance<String>>,
        scale: Option<PerInstance<f64>>, offset: Option<PerInstance<f64>>,
        bias: Option<PerInstance<f64>>, beta: Option<PerInstance<f64>>,
        gamma: Option<PerInstance<f64>>, delta: Option<PerInstance<f64>>,
        silent: Option<PerInstance<bool>>
    }
    NeuronState<f32> {
        activation: f32, output: f32, receptor_strength: f32, transmitter_strength: f32
    }
    Origin { module: Option<String>, instance: usize, name: String }
    Parameters { bias: f64, rates: Rates }
    Port { signal: String, scale: f64, offset: f64 }
    Rates { beta: f64, gamma: f64, delta: f64 }
    Synapse { from: usize, to: usize, weight: f64, gate: Option<usize> }
    SynapseSpec { from: String, to: String, weight: PerInstance<f64>, gate: Option<String> }
    Trained {
        initial: Vec<f64>, intercepts: Vec<f64>, weights: Vec<Vec<f64>>, masks: Vec<Vec<f64>>
    }
    Attractor { regime: Regime, values: Vec<Vec<f64>>; .. }
    Basins { attractors: Vec<(Attractor, usize)>, cells: Vec<Option<usize>> }
    Bifurcation { rising: Vec<Attractor>, falling: Vec<Attractor> }
    Knob { name: String, quantity: Quantity; .. }
    Probe { name: String; .. }
    Regime { period: Option<usize>, dead: usize }
    Span { knob: Knob, values: Vec<f64> }
    Stretch { ends: [usize; 2], rising: Regime, falling: Regime, bistable: bool }
}

members! {
    Block { signals }
    Blueprint { expand, to_toml }
    Diagram { new, of, neuron_at }
    Dynamics<f32> { states, weight_of, carry_on_from, step }
    Kind { name }
    Network { has_neurons_of, find }
    Origin { key }
    PerInstance<f64> { from_values, get }
    Attractor { is_like }
    Bifurcation { stretches }
    Quantity { is_start, limits, usual_range }
    System {
        settle, knob, set, usual_parameters, usual_starts, probes, usual_probes, bifurcation, drive,
        periods, basins, exponents, new, neurons, inputs, synapses, start
    }
}

implements! {
    Block { Clone, Debug, PartialEq, Send, Sync }
    BlockSpec { Clone, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Sync }
    Blueprint { Clone, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Sync }
    Diagram { Clone, Debug, PartialEq, Send, Sync }
    Dynamics<f32> { Clone, Debug, Send, Sync }
    Group { Clone, Debug, PartialEq, Send, Sync }
    Kind { Copy, Debug, DeserializeOwned, Eq, JsonSchema, Send, Sync }
    Module { Clone, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Sync }
    Network { Clone, Debug, PartialEq, Send, Sync }
    Neuron { Clone, Debug, PartialEq, Send, Sync }
    NeuronSpec { Clone, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Sync }
    NeuronState<f32> { Copy, Debug, PartialEq, Send, Sync }
    Origin { Clone, Debug, Eq, Send, Sync }
    Parameters { Copy, Debug, PartialEq, Send, Sync }
    PerInstance<f64> {
        Clone, Debug, DeserializeOwned, From<f64>, JsonSchema, PartialEq, Send, Sync
    }
    Port { Clone, Debug, PartialEq, Send, Sync }
    Rates { Copy, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Sync }
    Role { Clone, Debug, PartialEq, Send, Sync }
    Synapse { Copy, Debug, PartialEq, Send, Sync }
    SynapseSpec { Clone, Debug, DeserializeOwned, JsonSchema, PartialEq, Send, Sync }
    Trained { Clone, Debug, DeserializeOwned, JsonSchema, PartialEq, Send, Sync }
    Attractor { Clone, Debug, Send, Sync }
    Basins { Clone, Debug, Send, Sync }
    Bifurcation { Clone, Debug, Send, Sync }
    Knob { Clone, Debug, Send, Sync }
    Probe { Clone, Debug, Send, Sync }
    Quantity { Copy, Debug, Eq, Send, Sync }
    Regime { Copy, Debug, Display, Eq, Ord, Send, Sync }
    Span { Clone, Debug, Send, Sync }
    Stretch { Clone, Debug, PartialEq, Send, Sync }
    System { Clone, Debug, Map, Send, Sync }
}

const _: usize = MAX_PERIOD;
const _: &dyn Map = &OwnMap;

functions! { choose }

fn match_kind(value: Kind) {
    match value {
        Kind::Srn | Kind::Tanh | Kind::Logistic | Kind::Linear => (),
    }
}

fn match_per_instance(value: PerInstance<f64>) {
    match value {
        PerInstance::Shared(a) => crate::is::<f64>(a),
        PerInstance::Each(a) => crate::is::<Vec<f64>>(a),
    }
}

fn match_role(value: Role) {
    match value {
        Role::Hidden => (),
        Role::Sensor(a) => crate::is::<Port>(a),
        Role::Motor(a) => crate::is::<Port>(a),
    }
}

fn match_quantity(value: Quantity) {
    match value {
        Quantity::Input
        | Quantity::Bias
        | Quantity::Beta
        | Quantity::Gamma
        | Quantity::Delta
        | Quantity::Weight
        | Quantity::Activation
        | Quantity::Receptor
        | Quantity::Transmitter => (),
        _ => (),
    }
}

fn dynamics_new(networks: &[&Network], activation: impl FnMut(&Neuron) -> f64) {
    let _: Dynamics<f32> = <Dynamics<f32>>::new(networks, activation);
}

fn dynamics_freeze(this: &mut Dynamics<f32>, strengths: impl Fn(usize) -> [f32; 2]) {
    <Dynamics<f32>>::freeze(this, strengths);
}

fn call_lyapunov(map: &mut impl Map, state: &mut [f64], count: usize, steps: usize) {
    let _: Vec<f64> = lyapunov(map, state, count, steps);
}

struct OwnMap;

impl Map for OwnMap {
    fn step(&mut self, _: &mut [f64], _: &mut [Vec<f64>]) {
        unimplemented!()
    }
}
