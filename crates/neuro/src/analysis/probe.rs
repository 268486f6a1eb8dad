//! The numbers of a system that can be watched.

use homeon_input::Error;

use super::names::look_up;
use super::transfer::transfer;
use super::{Knob, Quantity, System};

/// One variable of one neuron of a [`System`].
#[derive(Clone, Debug)]
pub struct Probe {
    /// As in `L1.ThCx.output`.
    pub name: String,
    place: usize,
    variable: Variable,
}

#[derive(Clone, Copy, Debug)]
enum Variable {
    Output,
    /// The entry of a state at this place.
    State(usize),
    /// c · ξ · η, from the synapse's index and the place of ξ.
    SelfWeight(usize, usize),
}

impl System {
    /// The probes with this name: `NEURON.output` or just `NEURON`, `.activation`, `.receptor`,
    /// `.transmitter` or `.self_weight`. `*` stands for any text.
    pub fn probes(&self, name: &str) -> Result<Vec<Probe>, Error> {
        let all = (0..self.units.len()).flat_map(|place| self.probes_of(place));
        let known: Vec<_> = all.map(|probe| (probe.name.clone(), probe)).collect();
        let outputs = look_up(&known, &format!("{name}.output"), "variable");
        let found = outputs.or_else(|_| look_up(&known, name, "neuron or variable"))?;
        Ok(found.into_iter().map(|(_, probe)| probe.clone()).collect())
    }

    /// What best shows the effect of `knob`: all about a lone neuron, or the nearest outputs.
    pub fn usual_probes(&self, knob: &Knob) -> Vec<Probe> {
        let origin = match knob.quantity {
            Quantity::Weight => self.links[knob.places[0]].to,
            _ => knob.places[0],
        };
        let reached = self.downstream(origin);
        if let [only] = reached[..] {
            let mut probes = self.probes_of(only);
            probes.retain(|probe| !matches!(probe.variable, Variable::State(at) if at == only));
            return probes;
        }
        reached.iter().take(4).map(|&place| self.probes_of(place).swap_remove(0)).collect()
    }

    fn probes_of(&self, place: usize) -> Vec<Probe> {
        let strengths = self.units[place].strengths;
        let self_weight = self.self_link(place).zip(strengths);
        let probe = |(word, variable): (&str, Option<Variable>)| {
            Some(Probe {
                name: format!("{}.{word}", self.names[place]),
                place,
                variable: variable?,
            })
        };
        let variables = [
            ("output", Some(Variable::Output)),
            ("activation", Some(Variable::State(place))),
            ("self_weight", self_weight.map(|(link, at)| Variable::SelfWeight(link, at))),
            ("receptor", strengths.map(Variable::State)),
            ("transmitter", strengths.map(|at| Variable::State(at + 1))),
        ];
        variables.into_iter().filter_map(probe).collect()
    }

    pub(super) fn read(&self, probe: &Probe, state: &[f64]) -> f64 {
        match probe.variable {
            Variable::Output => transfer(self.units[probe.place].kind, state[probe.place]),
            Variable::State(at) => state[at],
            Variable::SelfWeight(link, at) => self.links[link].weight * state[at] * state[at + 1],
        }
    }
}
