//! The scene's formulas that a controller senses, as straight-line code.

use std::collections::HashMap;

use homeon_experiment::Signals;
use homeon_math::Real;

use crate::symbols::{Operation, Symbol, record};

pub struct Formulas {
    /// The signals that have to be read.
    pub inputs: Vec<String>,
    /// The formulas that are sensed, each with its value.
    pub computed: Vec<(String, Symbol)>,
    /// Each with the index by which others refer to its result.
    pub operations: Vec<(usize, Operation)>,
}

impl Formulas {
    /// What it takes to have the `sensed` signals.
    pub fn new<'a>(signals: &Signals, sensed: impl Iterator<Item = &'a String>) -> Self {
        let (mut inputs, mut names, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        let (values, operations) = record(|| {
            let mut values = Vec::new();
            for name in sensed {
                let value = value_of(name, signals, &mut inputs, &mut known);
                if signals.formula(name).is_some() && !names.contains(name) {
                    names.push(name.clone());
                    values.push(value);
                }
            }
            values
        });
        Self { inputs, computed: names.into_iter().zip(values).collect(), operations }
    }

    /// The inputs and then the formulas.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.inputs.iter().chain(self.computed.iter().map(|(name, _)| name))
    }

    /// The values of those.
    pub fn values(&self) -> impl Iterator<Item = Symbol> {
        (0..self.inputs.len())
            .map(Symbol::Reading)
            .chain(self.computed.iter().map(|(_, value)| *value))
    }
}

fn value_of(
    name: &str,
    signals: &Signals,
    inputs: &mut Vec<String>,
    known: &mut HashMap<String, Symbol>,
) -> Symbol {
    if let Some(value) = known.get(name) {
        return *value;
    }
    let value = match signals.formula(name) {
        None => {
            inputs.push(name.to_owned());
            Symbol::Reading(inputs.len() - 1)
        }
        Some(formula) => {
            let operands: Vec<_> =
                formula.names().map(|name| value_of(name, signals, inputs, known)).collect();
            // As in the simulator, which adds zero to be rid of −0.
            formula.value(|index| operands[index], &mut Vec::new()) + Symbol::zero()
        }
    };
    known.insert(name.to_owned(), value);
    value
}
