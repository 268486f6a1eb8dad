//! A model as it stands in a file.

use homeon_input::{Document, Error, File, Key, Override, Problem};
use homeon_math::Seed;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::kwta::Kwta;
use crate::network::Network;
use crate::{Dcr, DcrSettings, EsnSettings, KwtaSettings, Regression, Reservoir};

/// The contents of a model file.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Model {
    /// The lowest and highest input that it was tuned for. `fit` maps data onto this range.
    #[serde(deserialize_with = "homeon_input::exact_list")]
    pub input_range: [f64; 2],
    /// The ridge on the readout's mean squared error, or several to choose from on validation data.
    #[serde(default = "default_ridges")]
    pub ridges: Vec<f64>,
    /// One table, such as `[reservoir.dcr]`.
    pub reservoir: Substrate,
}

fn default_ridges() -> Vec<f64> {
    Regression::RIDGES.into()
}

/// A family of reservoirs, with its settings.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Substrate {
    /// A delay-coupled reservoir, which the cue tasks give trained feedback.
    Dcr(DcrSettings),
    /// An echo state network, with or without delays and plasticity.
    Esn(Box<EsnSettings>),
    /// Binary neurons of which only the most excited fire.
    Kwta(KwtaSettings),
}

impl Model {
    /// Reads and checks a model file.
    pub fn load(file: &File, overrides: &[Override]) -> Result<Self, Error> {
        let document = Document::read(file, overrides)?;
        let model: Self = document.parse()?;
        model.check().map_err(|problem| document.locate(problem))?;
        Ok(model)
    }

    /// Checks every value.
    pub fn check(&self) -> Result<(), Problem> {
        let (key, [low, high]) = (Key::new("input_range"), self.input_range);
        key.child(0).within(low, -1e6..=1e6)?;
        key.child(1).within(high, -1e6..=1e6)?;
        if high <= low {
            return Err(
                key.problem("the range is empty", "write the lower end first, as in [0, 0.5]")
            );
        }
        let key = Key::new("ridges");
        if !(1..=32).contains(&self.ridges.len()) {
            return Err(key.problem("there are no ridges, or too many", "list from 1 to 32"));
        }
        for (index, &ridge) in self.ridges.iter().enumerate() {
            key.child(index).within(ridge, 0.0..=1e6)?;
        }
        let key = Key::new("reservoir");
        match &self.reservoir {
            Substrate::Dcr(settings) => settings.check(&key.child("dcr")),
            Substrate::Esn(settings) => settings.check(&key.child("esn")),
            Substrate::Kwta(settings) => settings.check(&key.child("kwta")),
        }
    }

    /// Whether [`Reservoir::adapt`] changes it.
    pub fn is_plastic(&self) -> bool {
        match &self.reservoir {
            Substrate::Dcr(settings) => settings.plasticity.is_some(),
            Substrate::Esn(settings) => settings.is_plastic(),
            Substrate::Kwta(settings) => settings.plastic_steps() > 0,
        }
    }

    /// A reservoir with this many inputs, once [`Model::check`] has passed. The seed decides its
    /// masks, weights and positions.
    pub fn build(&self, inputs: usize, seed: Seed) -> Box<dyn Reservoir> {
        match &self.reservoir {
            Substrate::Dcr(settings) => Box::new(Dcr::new(settings, inputs, seed)),
            Substrate::Esn(settings) => Box::new(Network::new(settings, inputs, seed)),
            Substrate::Kwta(settings) => Box::new(Kwta::new(settings, inputs, seed)),
        }
    }
}
