//! A scene's `[[lights]]`, whose places may be drawn anew for each try.

use homeon_formula::{Formula, Vocabulary};
use homeon_input::{Key, Problem};
use homeon_world::Light;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

const MAX_LIGHTS: usize = 64;

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct LightSpec {
    /// Each a number, or a formula over the values of `[random]`.
    #[serde(deserialize_with = "homeon_input::exact_list")]
    at: [Coordinate; 3],
    brightness: Option<f64>,
    reach: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a number, or a formula in quotes")]
enum Coordinate {
    Number(f64),
    Formula(String),
}

/// A light, and the formulas that replace some of its coordinates.
#[derive(Clone, Debug)]
pub(super) struct Lamp(Light, [Option<Formula>; 3]);

impl Lamp {
    /// `names` are those of the random values.
    pub fn all(specs: &[LightSpec], names: &[&str]) -> Result<Vec<Self>, Problem> {
        let key = Key::new("lights");
        if specs.len() > MAX_LIGHTS {
            return Err(key.problem("there are too many lights", format!("keep to {MAX_LIGHTS}")));
        }
        let lamp = |(index, spec): (usize, &LightSpec)| {
            let [brightness, reach] =
                [spec.brightness, spec.reach].map(|value| value.unwrap_or(1.0));
            let mut lamp = Self(Light { at: [0.0; 3], brightness, reach }, Default::default());
            for (axis, coordinate) in spec.at.iter().enumerate() {
                match coordinate {
                    Coordinate::Number(value) => lamp.0.at[axis] = *value,
                    Coordinate::Formula(text) => {
                        let vocabulary = Vocabulary { noun: "random value", names };
                        lamp.1[axis] = Some(Formula::new(
                            text,
                            vocabulary,
                            &key.child(index).child("at").child(axis),
                        )?);
                    }
                }
            }
            lamp.0.check(&key.child(index)).map(|()| lamp)
        };
        specs.iter().enumerate().map(lamp).collect()
    }

    /// The light in a try with these random `values`, unless a formula has none.
    pub fn placed(&self, values: &IndexMap<&str, f64>) -> Option<Light> {
        let mut light = self.0;
        for (coordinate, formula) in light.at.iter_mut().zip(&self.1) {
            if let Some(formula) = formula {
                *coordinate = formula.of(|name| values.get(name).copied())?;
            }
        }
        Some(light)
    }
}
