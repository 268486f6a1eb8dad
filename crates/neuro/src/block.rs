//! A delay reservoir beside the neurons, as it stands in a controller file.

use std::collections::BTreeMap;
use std::sync::Arc;

use homeon_input::{Key, Problem, suggest};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::name::check_name;

const MAX_BLOCKS: usize = 16;
const MAX_NODES: usize = 1000;
const MAX_INPUTS: usize = 256;
const MAX_OUTPUTS: usize = 16;

/// One entry of `[reservoirs]`: an fDCR with evenly spaced nodes, stepped node by node.
///
/// It reads neurons' outputs of the step before. Sensor neurons read its outputs, which are held
/// within ±1, as the signals `<block>.<output>`.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub struct BlockSpec {
    /// The full name of each neuron that it reads, with its gain.
    pub inputs: IndexMap<String, f64>,
    /// The names of its readouts.
    pub outputs: Vec<String>,
    /// The gain with which each readout is fed back.
    pub feedback: f64,
    /// The number of virtual nodes.
    pub nodes: usize,
    /// The v-delay θ, in units of the node's time constant.
    pub theta: f64,
    /// The strength η of the nonlinearity.
    pub eta: f64,
    /// The constant inside the nonlinearity.
    pub bias: f64,
    /// What training found. Without it the readouts stay at zero.
    pub trained: Option<Trained>,
}

impl Default for BlockSpec {
    fn default() -> Self {
        Self {
            inputs: IndexMap::new(),
            outputs: Vec::new(),
            feedback: 0.3,
            nodes: 50,
            theta: 1.0,
            eta: 0.3,
            bias: 0.5,
            trained: None,
        }
    }
}

/// The numbers of a trained block.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Trained {
    /// Each readout's value at time zero.
    pub initial: Vec<f64>,
    /// Each readout's constant.
    pub intercepts: Vec<f64>,
    /// For each readout, a weight for each node.
    pub weights: Vec<Vec<f64>>,
    /// For each input and then each readout, a value from −1 to 1 for each node.
    pub masks: Vec<Vec<f64>>,
}

/// A checked block.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// Its key in `[reservoirs]`.
    pub name: String,
    /// The slot of each neuron that it reads.
    pub sources: Vec<usize>,
    /// Its settings.
    pub spec: BlockSpec,
}

impl Block {
    /// The name of each readout's signal.
    pub fn signals(&self) -> impl Iterator<Item = String> {
        self.spec.outputs.iter().map(|output| format!("{}.{output}", self.name))
    }
}

pub(crate) fn resolve(
    specs: &IndexMap<String, BlockSpec>,
    slots: &BTreeMap<&str, usize>,
) -> Result<Arc<[Block]>, Problem> {
    let key = Key::new("reservoirs");
    if specs.len() > MAX_BLOCKS {
        return Err(key.problem("there are too many reservoirs", format!("keep to {MAX_BLOCKS}")));
    }
    let block = |(name, spec): (&String, &BlockSpec)| {
        let key = key.child(name);
        check_name(name, &key)?;
        spec.check(&key)?;
        let source = |name: &String| {
            slots.get(name.as_str()).copied().ok_or_else(|| {
                let message = format!("there is no neuron {name:?}");
                key.child("inputs").child(name).problem(message, suggest(name, slots.keys()))
            })
        };
        let sources = spec.inputs.keys().map(source).collect::<Result<_, _>>()?;
        Ok(Block { name: name.clone(), sources, spec: spec.clone() })
    };
    specs.iter().map(block).collect()
}

impl BlockSpec {
    fn check(&self, key: &Key) -> Result<(), Problem> {
        for (name, count, most, example) in [
            ("inputs", self.inputs.len(), MAX_INPUTS, "{ eye = 0.05 }"),
            ("outputs", self.outputs.len(), MAX_OUTPUTS, "[\"side\"]"),
        ] {
            if !(1..=most).contains(&count) {
                let help = format!("give it from 1 to {most}, as in {name} = {example}");
                return Err(key.child(name).problem(format!("the block has {count} {name}"), help));
            }
        }
        for (name, &gain) in &self.inputs {
            key.child("inputs").child(name).within(gain, -100.0..=100.0)?;
        }
        for (index, name) in self.outputs.iter().enumerate() {
            let key = key.child("outputs").child(index);
            check_name(name, &key)?;
            if self.outputs[..index].contains(name) {
                return Err(key.problem(format!("{name:?} is listed twice"), "rename one"));
            }
        }
        key.child("feedback").within(self.feedback, 0.0..=100.0)?;
        key.child("nodes").within(self.nodes, 1..=MAX_NODES)?;
        key.child("theta").within(self.theta, 1e-3..=100.0)?;
        key.child("eta").within(self.eta, 0.0..=10.0)?;
        key.child("bias").within(self.bias, -100.0..=100.0)?;
        self.trained.as_ref().map_or(Ok(()), |trained| trained.check(self, &key.child("trained")))
    }
}

impl Trained {
    fn check(&self, spec: &BlockSpec, key: &Key) -> Result<(), Problem> {
        let (inputs, outputs) = (spec.inputs.len(), spec.outputs.len());
        for (name, rows, shape, size) in [
            ("initial", std::slice::from_ref(&self.initial), [1, outputs], 1.0),
            ("intercepts", std::slice::from_ref(&self.intercepts), [1, outputs], 1e9),
            ("weights", &self.weights, [outputs, spec.nodes], 1e9),
            ("masks", &self.masks, [inputs + outputs, spec.nodes], 1.0),
        ] {
            let key = key.child(name);
            if rows.len() != shape[0] || rows.iter().any(|row| row.len() != shape[1]) {
                return Err(key.problem(
                    "the block was trained with other inputs, outputs or nodes",
                    "remove its `trained` table, then run `homeon train` again",
                ));
            }
            rows.iter()
                .flatten()
                .try_for_each(|&value| key.within(value, -size..=size).map(drop))?;
        }
        Ok(())
    }
}
