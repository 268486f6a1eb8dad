//! One step of a system, and its derivative. Equation numbers are those of Toutounji's thesis.

use super::Map;
use super::system::{Signal, System, Unit};
use super::transfer::{slope, transfer};
use crate::dynamics::{MAX_RECEPTOR, MIN_RECEPTOR, PREFERRED_SQUARE};
use crate::{Rates, Synapse};

impl Unit {
    fn receives(&self, signal: Signal) -> f64 {
        if self.strengths.is_some() { signal.transmitted } else { signal.output }
    }

    /// The factor by which ξ grows in one step (53).
    pub(super) fn growth(&self, output: f64) -> f64 {
        1.0 + self.parameters.rates.beta * (PREFERRED_SQUARE - output * output)
    }
}

impl Map for System {
    fn step(&mut self, state: &mut [f64], tangents: &mut [Vec<f64>]) {
        for (place, unit) in self.units.iter().enumerate() {
            let output = transfer(unit.kind, state[place]);
            let transmitter = unit.strengths.map_or(1.0, |at| state[at + 1]);
            self.signals[place] = Signal { output, transmitted: transmitter * output };
        }
        tangents.iter_mut().for_each(|tangent| self.carry(state, tangent));

        for (place, unit) in self.units.iter().enumerate() {
            let (input, output) = (self.input(unit), self.signals[place].output);
            let Some(at) = unit.strengths else {
                state[place] = unit.parameters.bias + input;
                continue;
            };
            let Rates { gamma, delta, .. } = unit.parameters.rates;
            state[place] = unit.parameters.bias + state[at] * input; // (52)
            state[at] =
                (state[at] * unit.growth(output)).clamp(MIN_RECEPTOR.into(), MAX_RECEPTOR.into());
            state[at + 1] = (1.0 - gamma) * state[at + 1] + delta * (1.0 + output); // (54)
        }
    }
}

impl System {
    fn gate(&self, link: &Synapse) -> f64 {
        link.gate.map_or(1.0, |gate| self.signals[gate].output)
    }

    /// A neuron's weighted input, before its receptor.
    fn input(&self, unit: &Unit) -> f64 {
        let term =
            |link: &Synapse| link.weight * self.gate(link) * unit.receives(self.signals[link.from]);
        self.links[unit.links.clone()].iter().map(term).sum()
    }

    /// Multiplies `tangent` by the Jacobian at `state`, which for one neuron is equation 60.
    fn carry(&mut self, state: &[f64], tangent: &mut [f64]) {
        for (place, unit) in self.units.iter().enumerate() {
            let present = self.signals[place].output;
            let output = slope(unit.kind, present) * tangent[place];
            let transmitted = unit
                .strengths
                .map_or(output, |at| state[at + 1] * output + tangent[at + 1] * present);
            self.changes[place] = Signal { output, transmitted };
        }
        for (place, unit) in self.units.iter().enumerate() {
            let term = |link: &Synapse| {
                let gate_change = link.gate.map_or(0.0, |gate| self.changes[gate].output);
                link.weight
                    * (self.gate(link) * unit.receives(self.changes[link.from])
                        + gate_change * unit.receives(self.signals[link.from]))
            };
            let input_change: f64 = self.links[unit.links.clone()].iter().map(term).sum();
            let Some(at) = unit.strengths else {
                tangent[place] = input_change;
                continue;
            };
            let Rates { beta, gamma, delta } = unit.parameters.rates;
            let (output, change) = (self.signals[place].output, self.changes[place].output);
            let (receptor, growth) = (state[at], unit.growth(output));
            tangent[place] = receptor * input_change + tangent[at] * self.input(unit);
            // The floor under ξ only stands in for zero, so a dead neuron keeps its eigenvalue (64).
            tangent[at] = match receptor * growth < MAX_RECEPTOR.into() {
                true => growth * tangent[at] - 2.0 * beta * receptor * output * change,
                false => 0.0,
            };
            tangent[at + 1] = (1.0 - gamma) * tangent[at + 1] + delta * change;
        }
    }
}
