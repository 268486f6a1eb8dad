//! The numbers of a network that evolve or are derived.

use std::sync::Arc;

use homeon_input::{Key, Problem};
use homeon_neuro::Network;

use crate::constraints::{MAX_VALUE, Symmetry, Value, check_range};
use crate::{Formula, Vocabulary};

/// The step of biases and weights. On such a grid a controller file is both short and exact.
const STEPS_PER_UNIT: f64 = 1000.0;
/// A weight of zero would be no synapse, so one that evolves stays this far from it.
const LEAST_WEIGHT: f64 = 1.0 / STEPS_PER_UNIT;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Bias,
    Weight,
    Rate,
    Variable,
}

impl Quantity {
    pub fn limits(self) -> [f64; 2] {
        if self == Self::Rate { [0.0, 1.0] } else { [-MAX_VALUE, MAX_VALUE] }
    }
}

/// A place for a number in a network: a neuron's slot, or the index of a starting synapse.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cell {
    Bias(usize),
    Beta(usize),
    Gamma(usize),
    Delta(usize),
    Weight(usize),
}

impl Cell {
    pub fn of(self, network: &mut Network) -> &mut f64 {
        match self {
            Self::Bias(slot) => &mut network.parameters[slot].bias,
            Self::Beta(slot) => &mut network.parameters[slot].rates.beta,
            Self::Gamma(slot) => &mut network.parameters[slot].rates.gamma,
            Self::Delta(slot) => &mut network.parameters[slot].rates.delta,
            Self::Weight(index) => &mut network.synapses[index].weight,
        }
    }

    pub fn read(self, network: &Network) -> f64 {
        match self {
            Self::Bias(slot) => network.parameters[slot].bias,
            Self::Beta(slot) => network.parameters[slot].rates.beta,
            Self::Gamma(slot) => network.parameters[slot].rates.gamma,
            Self::Delta(slot) => network.parameters[slot].rates.delta,
            Self::Weight(index) => network.synapses[index].weight,
        }
    }

    pub fn name(self, network: &Network) -> String {
        let name = |slot: usize| &network.neurons[slot].name;
        match self {
            Self::Bias(slot) => format!("{}.bias", name(slot)),
            Self::Beta(slot) => format!("{}.beta", name(slot)),
            Self::Gamma(slot) => format!("{}.gamma", name(slot)),
            Self::Delta(slot) => format!("{}.delta", name(slot)),
            Self::Weight(index) => {
                synapse_name(network, network.synapses[index].from, network.synapses[index].to)
            }
        }
    }
}

pub(crate) fn synapse_name(network: &Network, from: usize, to: usize) -> String {
    format!("{}->{}", network.neurons[from].name, network.neurons[to].name)
}

/// A [`Value`], checked.
#[derive(Clone, Debug)]
pub(crate) enum Course {
    Fixed,
    Range([f64; 2]),
    Formula(Arc<Formula>),
}

impl Course {
    pub fn new(
        value: &Value,
        quantity: Quantity,
        variables: &[(&str, f64)],
        key: &Key,
    ) -> Result<Self, Problem> {
        let text = match value {
            Value::Fixed => return Ok(Self::Fixed),
            Value::Range(ends) if quantity == Quantity::Weight && ends == &[0.0; 2] => {
                let help = "widen the range, or leave the synapse out of the controller";
                return Err(key.problem("a weight of 0 is no synapse", help));
            }
            Value::Range(ends) => {
                return check_range(ends, quantity.limits(), key).map(Self::Range);
            }
            Value::Formula(text) => text,
        };
        let names = &Vec::from_iter(variables.iter().map(|(name, _)| *name));
        let formula = Formula::new(text, Vocabulary { noun: "variable", names }, key)?;
        let [lowest, highest] = quantity.limits();
        if !evaluate(&formula, variables).is_some_and(|start| (lowest..=highest).contains(&start)) {
            let help = "change the formula, or the `start` of its variables";
            let message = format!("at the start this is not a number from {lowest} to {highest}");
            return Err(key.problem(message, help));
        }
        Ok(Self::Formula(formula.into()))
    }
}

/// What a formula gives for a quantity: held within its limits, and 0 if it is not finite.
pub(crate) fn derive(formula: &Formula, quantity: Quantity, variables: &[(&str, f64)]) -> f64 {
    let [lowest, highest] = quantity.limits();
    evaluate(formula, variables).map_or(0.0, |value| value.clamp(lowest, highest))
}

fn evaluate(formula: &Formula, variables: &[(&str, f64)]) -> Option<f64> {
    formula.of(|name| variables.iter().find(|(known, _)| *known == name).map(|found| found.1))
}

/// All that the rules say about one number.
#[derive(Clone, Debug)]
pub(crate) struct Liberty {
    pub quantity: Quantity,
    pub course: Course,
    pub symmetry: Symmetry,
    /// Only a weight's can be protected, and only a weight's flips.
    pub keeps_sign: bool,
}

impl Liberty {
    /// The values that the number may take, given one that it has. None if it is no gene.
    pub fn domain(&self, value: f64) -> Option<Domain> {
        let is_weight = self.quantity == Quantity::Weight;
        let range = match self.course {
            Course::Fixed if is_weight && !self.keeps_sign => None,
            Course::Fixed | Course::Formula(_) => return None,
            Course::Range([lowest, highest]) if is_weight && self.keeps_sign => {
                let least = LEAST_WEIGHT.min(value.abs());
                Some(match value > 0.0 || (value == 0.0 && highest > 0.0) {
                    true => [lowest.max(least), highest],
                    false => [lowest, highest.min(-least)],
                })
            }
            Course::Range(range) => Some(range),
        };
        Some(Domain { quantity: self.quantity, range, flips: is_weight && !self.keeps_sign })
    }
}

/// The values that a gene may take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Domain {
    pub quantity: Quantity,
    /// None if only its sign may change.
    pub range: Option<[f64; 2]>,
    pub flips: bool,
}

impl Domain {
    pub fn contains(&self, value: f64) -> bool {
        self.range.is_none_or(|[lowest, highest]| (lowest..=highest).contains(&value))
    }

    /// The nearest value that it may take.
    pub fn bounded(&self, value: f64) -> f64 {
        let Some([lowest, highest]) = self.range else { return value };
        // Adding zero turns −0, which a file would leave out, into 0.
        match value.clamp(lowest, highest) + 0.0 {
            0.0 if self.quantity == Quantity::Weight && highest > 0.0 => LEAST_WEIGHT.min(highest),
            0.0 if self.quantity == Quantity::Weight => (-LEAST_WEIGHT).max(lowest),
            bounded => bounded,
        }
    }

    /// The nearest one on its grid. Rates and variables get a thousand steps in any range.
    pub fn rounded(&self, value: f64) -> f64 {
        let mut steps = STEPS_PER_UNIT;
        if let (Quantity::Rate | Quantity::Variable, Some([lowest, highest])) =
            (self.quantity, self.range)
        {
            while (highest - lowest) * steps < STEPS_PER_UNIT && steps < 1e12 {
                steps *= 10.0;
            }
        }
        self.bounded((value * steps).round() / steps)
    }
}

/// What a number belongs to, and has no effect without.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    /// Nothing that can be deleted.
    Group,
    /// The spare neuron at this place.
    Spare(usize),
    /// The deletable synapse with this index.
    Synapse(usize),
}

/// A gene that is one number.
#[derive(Clone, Debug)]
pub(crate) struct Number {
    /// That of its first cell, or of the variable.
    pub name: String,
    pub domain: Domain,
    pub start: f64,
    /// Each with its factor of ±1.
    pub cells: Vec<(Cell, f64)>,
    pub owner: Owner,
    /// The first instance that has it.
    pub instance: usize,
}

/// A formula, and the cells that take its value.
#[derive(Clone, Debug)]
pub(crate) struct Derived {
    pub formula: Arc<Formula>,
    pub quantity: Quantity,
    pub cells: Vec<(Cell, f64)>,
}
