//! The numbers of a system that can be set or swept.

use std::ops::RangeInclusive;

use homeon_input::Error;

use super::System;
use super::names::look_up;

/// What a [`Knob`] sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The reading of a sensor neuron, or the output of another held one.
    Input,
    /// θ
    Bias,
    /// β
    Beta,
    /// γ
    Gamma,
    /// δ
    Delta,
    /// A synapse's weight.
    Weight,
    /// a at the start.
    Activation,
    /// ξ at the start.
    Receptor,
    /// η at the start.
    Transmitter,
}

impl Quantity {
    /// Whether it belongs to the starting state, and not to the map.
    pub fn is_start(self) -> bool {
        matches!(self, Self::Activation | Self::Receptor | Self::Transmitter)
    }

    /// The values that it may take.
    pub fn limits(self) -> RangeInclusive<f64> {
        match self {
            Self::Beta | Self::Gamma | Self::Delta => 0.0..=1.0,
            Self::Receptor | Self::Transmitter => 0.0..=100.0,
            Self::Input | Self::Bias | Self::Weight | Self::Activation => -1e4..=1e4,
        }
    }

    /// The ends of a sweep that shows most of what can happen.
    pub fn usual_range(self) -> [f64; 2] {
        match self {
            Self::Input => [-1.0, 1.0],
            Self::Bias | Self::Activation => [-2.0, 2.0],
            Self::Weight => [-3.0, 3.0],
            Self::Beta | Self::Gamma | Self::Delta => [0.01, 0.99],
            Self::Receptor | Self::Transmitter => [0.05, 3.0],
        }
    }
}

/// One number of a [`System`], or several of a kind that move together.
#[derive(Clone, Debug)]
pub struct Knob {
    /// As it was asked for.
    pub name: String,
    /// What it sets.
    pub quantity: Quantity,
    /// Of neurons, or of synapses for a weight.
    pub(super) places: Vec<usize>,
}

/// A knob with the values that it is swept through.
#[derive(Clone, Debug)]
pub struct Span {
    /// What is swept.
    pub knob: Knob,
    /// At least two, evenly spaced and rising.
    pub values: Vec<f64>,
}

impl System {
    /// The knob with this name: a held neuron's, `NEURON.bias`, `.beta`, `.gamma`, `.delta`,
    /// `.activation`, `.receptor`, `.transmitter`, or `FROM:TO.weight`. `*` stands for any text.
    pub fn knob(&self, name: &str) -> Result<Knob, Error> {
        let known = self.knobs();
        let found = look_up(&known, name, "input or parameter")?;
        let (_, (quantity, _)) = *found[0];
        if found.iter().any(|(_, (other, _))| *other != quantity) {
            let error = Error::new(format!("{name:?} names numbers of several kinds"));
            return Err(error.help("end it with one kind, as in *.bias"));
        }
        let places = found.iter().map(|(_, (_, place))| *place).collect();
        Ok(Knob { name: name.to_owned(), quantity, places })
    }

    /// Gives a knob of this system a value within its [`Quantity::limits`].
    pub fn set(&mut self, knob: &Knob, value: f64) {
        for &place in &knob.places {
            let strengths = || self.units[place].strengths.expect("the neuron is self-regulating");
            match knob.quantity {
                Quantity::Input => self.hold(place, value),
                Quantity::Bias => self.units[place].parameters.bias = value,
                Quantity::Beta => self.units[place].parameters.rates.beta = value,
                Quantity::Gamma => self.units[place].parameters.rates.gamma = value,
                Quantity::Delta => self.units[place].parameters.rates.delta = value,
                Quantity::Weight => self.links[place].weight = value,
                Quantity::Activation => self.start[place] = value,
                Quantity::Receptor => self.start[strengths()] = value,
                Quantity::Transmitter => self.start[strengths() + 1] = value,
            }
        }
    }

    /// The parameters that are most worth sweeping, best first: the first input, the bias of the
    /// neuron that it feeds, and that neuron's self-weight or the next one's bias.
    pub fn usual_parameters(&self) -> Vec<Knob> {
        let input = (self.names.len() > self.units.len()).then_some(self.units.len());
        let reached = self.downstream(input.unwrap_or(0));
        let input = input.map(|place| (Quantity::Input, place));
        let weight = self.self_link(reached[0]).map(|link| (Quantity::Weight, link));
        let next = reached.get(1).map(|&place| (Quantity::Bias, place));
        self.named([input, Some((Quantity::Bias, reached[0])), weight, next].into_iter().flatten())
    }

    /// The starting values that are most worth sweeping, best first: the activation of the first
    /// neuron that feeds itself, that of another which feeds it, and its receptor.
    pub fn usual_starts(&self) -> Vec<Knob> {
        let mut places: Vec<_> = (0..self.units.len()).collect();
        places.sort_by_key(|&place| self.self_link(place).is_none());
        let feeds_first = |place: &&usize| {
            self.links[self.units[places[0]].links.clone()].iter().any(|link| link.from == **place)
        };
        let next = places[1..].iter().find(feeds_first).map(|&place| (Quantity::Activation, place));
        let receptor = self.units[places[0]].strengths.map(|_| (Quantity::Receptor, places[0]));
        self.named([Some((Quantity::Activation, places[0])), next, receptor].into_iter().flatten())
    }

    fn named(&self, wanted: impl Iterator<Item = (Quantity, usize)>) -> Vec<Knob> {
        let known = self.knobs();
        let knob = |(quantity, place)| {
            let (name, _) = known.iter().find(|(_, other)| *other == (quantity, place))?;
            Some(Knob { name: name.clone(), quantity, places: vec![place] })
        };
        wanted.filter_map(knob).collect()
    }

    fn knobs(&self) -> Vec<(String, (Quantity, usize))> {
        let inputs = self.inputs().iter().zip(self.units.len()..);
        let mut known: Vec<_> =
            inputs.map(|(name, place)| (name.clone(), (Quantity::Input, place))).collect();
        for (place, (unit, name)) in self.units.iter().zip(self.neurons()).enumerate() {
            let all = [
                ("bias", Quantity::Bias),
                ("activation", Quantity::Activation),
                ("receptor", Quantity::Receptor),
                ("transmitter", Quantity::Transmitter),
                ("beta", Quantity::Beta),
                ("gamma", Quantity::Gamma),
                ("delta", Quantity::Delta),
            ];
            let own = if unit.strengths.is_some() { &all[..] } else { &all[..2] };
            known.extend(own.iter().map(|&(word, kind)| (format!("{name}.{word}"), (kind, place))));
        }
        known.extend(self.links.iter().enumerate().map(|(index, link)| {
            let name = format!("{}:{}.weight", self.names[link.from], self.names[link.to]);
            (name, (Quantity::Weight, index))
        }));
        known
    }
}
