//! What evolution may change, as it stands in a recipe.

use homeon_input::{Key, Problem};
use homeon_neuro::{Kind, Role};
use indexmap::IndexMap;
use serde::Deserialize;

const MAX_SPARE_NEURONS: usize = 100;
const MAX_NEW_SYNAPSES: usize = 1000;
/// For biases and weights.
pub(crate) const MAX_VALUE: f64 = 100.0;

/// The rules for each part of a controller. In a part with none, only biases evolve.
#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub struct Constraints {
    /// By the module's name. All instances of a module keep one structure.
    pub modules: IndexMap<String, Rules>,
    /// For the neurons and synapses outside any module.
    pub shared: Rules,
}

/// What may change in one module, or outside the modules.
#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub struct Rules {
    /// Pairs of instances that have the same biases.
    pub mirror: Vec<Vec<String>>,
    /// How many hidden neurons may be added.
    pub spare_neurons: usize,
    /// The kind of those neurons.
    pub spare_kind: Kind,
    /// How many synapses may be added.
    pub new_synapses: usize,
    /// Where a new synapse may start.
    pub sources: Vec<Class>,
    /// Where a new synapse may end.
    pub targets: Vec<Class>,
    /// Whether a new synapse may also start in an instance's mirror partner.
    pub from_mirror: bool,
    /// Whether a new synapse may also start at a neuron outside the modules.
    pub from_shared: bool,
    /// The size of a new synapse's weight if its target is a plain neuron. To a self-regulating
    /// one it is 1. The sign is drawn at random and never changes.
    pub plain_weight: f64,
    /// Synapses of the starting controller that may be deleted. All else of it is protected.
    pub free_synapses: Vec<SynapsePattern>,
    /// Neurons that keep their starting bias, as sensor neurons always do. `*` names all.
    pub fixed_biases: Vec<String>,
    /// The lowest and the highest bias.
    pub bias_range: Vec<f64>,
    /// The first generation's biases lie within this distance of the starting controller's.
    pub bias_spread: f64,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            mirror: Vec::new(),
            spare_neurons: 0,
            spare_kind: Kind::Srn,
            new_synapses: 0,
            sources: vec![Class::Sensors, Class::Hidden],
            targets: vec![Class::Hidden],
            from_mirror: false,
            from_shared: false,
            plain_weight: 1.0,
            free_synapses: Vec::new(),
            fixed_biases: Vec::new(),
            bias_range: vec![-1.0, 1.0],
            bias_spread: 0.1,
        }
    }
}

impl Rules {
    /// Checks what needs no look at the controller.
    pub(crate) fn check(&self, key: &Key) -> Result<(), Problem> {
        key.child("spare_neurons").within(self.spare_neurons, 0..=MAX_SPARE_NEURONS)?;
        key.child("new_synapses").within(self.new_synapses, 0..=MAX_NEW_SYNAPSES)?;
        key.child("plain_weight").within(self.plain_weight, 0.001..=MAX_VALUE)?;
        key.child("bias_spread").within(self.bias_spread, 0.0..=MAX_VALUE)?;
        let range = key.child("bias_range");
        let [lowest, highest] = self.bias_range[..] else {
            return Err(range.problem("a range has two ends", "write it as in [-0.3, 0.3]"));
        };
        range.child(0).within(lowest, -MAX_VALUE..=MAX_VALUE)?;
        range.child(1).within(highest, lowest..=MAX_VALUE)?;
        if self.targets.contains(&Class::Sensors) {
            let help = "choose among \"hidden\" and \"motors\"";
            return Err(key.child("targets").problem("sensor neurons take no synapses", help));
        }
        if self.from_mirror && self.mirror.is_empty() {
            let help = "name the pairs, as in mirror = [[\"left\", \"right\"]]";
            return Err(key.child("from_mirror").problem("there are no mirror partners", help));
        }
        if self.spare_neurons > 0 && self.new_synapses == 0 {
            let help = "allow some `new_synapses`, or set `spare_neurons` to 0";
            return Err(key.child("spare_neurons").problem("nothing could connect them", help));
        }
        Ok(())
    }
}

/// The neurons that have the same kind of tie to the robot.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Class {
    /// Those that read a signal.
    Sensors,
    /// Those with no tie, added ones included.
    Hidden,
    /// Those that set a target.
    Motors,
}

impl Class {
    pub(crate) fn of(role: &Role) -> Self {
        match role {
            Role::Sensor(_) => Self::Sensors,
            Role::Hidden => Self::Hidden,
            Role::Motor(_) => Self::Motors,
        }
    }
}

/// Synapses, by the names that the controller file gives their ends. `*` matches any name.
#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct SynapsePattern {
    /// The source's name.
    pub from: String,
    /// The target's name.
    pub to: String,
}

pub(crate) fn matches(pattern: &str, name: &str) -> bool {
    pattern == "*" || pattern == name
}
