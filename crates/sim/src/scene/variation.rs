//! How the robot differs from try to try, so that a controller cannot rely on one exact body.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use homeon_input::{Key, Problem};
use homeon_math::Seed;
use homeon_world::Robot;
use rand::Rng;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::SeqAccessDeserializer;
use serde::{Deserialize, Deserializer, de};

/// The longest latency, in seconds.
const MAX_LATENCY: f64 = 1.0;

/// The `[variation]` table.
#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Variation {
    mass: Option<Amount>,
    friction: Option<Amount>,
    servo_strength: Option<Amount>,
    latency: Option<Amount>,
}

#[derive(Clone, Copy, Debug)]
enum Amount {
    /// For a factor, how far it is from 1 at most. For the latency, its value.
    Number(f64),
    /// The lowest and the highest value.
    Between([f64; 2]),
}

type Scaling = fn(&mut Robot, f64);

impl Variation {
    /// Each factor that is set, with the least that it may be and what it does.
    fn factors(&self) -> impl Iterator<Item = (&'static str, Amount, f64, Scaling)> {
        let all: [(_, _, _, Scaling); 3] = [
            ("mass", self.mass, 0.01, Robot::scale_mass),
            ("friction", self.friction, 0.0, Robot::scale_friction),
            ("servo_strength", self.servo_strength, 0.0, Robot::scale_strength),
        ];
        all.into_iter()
            .filter_map(|(name, amount, least, scale)| Some((name, amount?, least, scale)))
    }

    pub fn check(&self) -> Result<(), Problem> {
        let key = Key::new("variation");
        for (name, amount, least, _) in self.factors() {
            match amount {
                Amount::Number(spread) if !(0.0..=1.0 - least).contains(&spread) => {
                    return Err(key.child(name).problem(
                        format!("`variation.{name}` is out of range"),
                        "a number is a spread: 0.2 draws factors from 0.8 to 1.2; \
                         for a fixed factor, write it twice, as in [1.2, 1.2]",
                    ));
                }
                Amount::Number(_) => {}
                Amount::Between(ends) => check_ends(ends, [least, 100.0], &key.child(name))?,
            }
        }
        self.latency.map_or(Ok(()), |latency| {
            check_ends(latency.ends(|value| [value; 2]), [0.0, MAX_LATENCY], &key.child("latency"))
        })
    }

    /// The robot of the try with this seed.
    pub fn robot(&self, nominal: &Arc<Robot>, seed: Seed) -> Arc<Robot> {
        let mut robot = Arc::clone(nominal);
        for (name, amount, _, scale) in self.factors() {
            let ends = amount.ends(|spread| [1.0 - spread, 1.0 + spread]);
            scale(Arc::make_mut(&mut robot), draw(ends, name, seed));
        }
        robot
    }

    /// How late targets reach the motors in the try with this seed, in seconds.
    pub fn latency(&self, seed: Seed) -> f64 {
        self.latency.map_or(0.0, |latency| draw(latency.ends(|value| [value; 2]), "latency", seed))
    }
}

fn check_ends([low, high]: [f64; 2], [least, most]: [f64; 2], key: &Key) -> Result<(), Problem> {
    if key.within(low, least..=most)? > key.within(high, least..=most)? {
        return Err(key.problem(format!("`{key}` is reversed"), "write the lower value first"));
    }
    Ok(())
}

/// Each quantity has a stream of its own, so varying one more leaves the others' draws alone.
fn draw([low, high]: [f64; 2], name: &str, seed: Seed) -> f64 {
    low + (high - low) * seed.named("variation").named(name).stream().random::<f64>()
}

impl Amount {
    fn ends(self, of_number: impl Fn(f64) -> [f64; 2]) -> [f64; 2] {
        match self {
            Self::Number(number) => of_number(number),
            Self::Between(ends) => ends,
        }
    }
}

impl JsonSchema for Amount {
    fn schema_name() -> Cow<'static, str> {
        "Amount".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [{ "type": "number" }, generator.subschema_for::<[f64; 2]>()] })
    }
}

impl<'de> Deserialize<'de> for Amount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AmountVisitor)
    }
}

struct AmountVisitor;

impl<'de> de::Visitor<'de> for AmountVisitor {
    type Value = Amount;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a number, or a list [lowest, highest]")
    }

    fn visit_f64<E>(self, number: f64) -> Result<Amount, E> {
        Ok(Amount::Number(number))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Amount, E> {
        Ok(Amount::Number(number as f64))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, list: A) -> Result<Amount, A::Error> {
        homeon_input::exact_list(SeqAccessDeserializer::new(list)).map(Amount::Between)
    }
}
