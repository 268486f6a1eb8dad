//! Keys that take one of several forms. They are read by hand, because serde's untagged enums lose
//! the reason for a mismatch.

use std::borrow::Cow;
use std::fmt;

use homeon_input::{Key, Problem};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, IntoDeserializer, SeqAccess};
use serde::{Deserialize, Deserializer};

/// What a rule says where a controller file has a number.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    /// `"fixed"`: it stays as it starts.
    Fixed,
    /// `[lowest, highest]`: it evolves.
    Range(Vec<f64>),
    /// Any other text, or a number: it follows from the variables.
    Formula(String),
}

/// `3` for up to three, or `[1, 3]`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Count {
    pub least: usize,
    pub most: usize,
}

/// The ends of the range at `key`, which must lie within `limits`.
pub(crate) fn check_range(ends: &[f64], limits: [f64; 2], key: &Key) -> Result<[f64; 2], Problem> {
    let &[lowest, highest] = ends else {
        return Err(key.problem("a range has two ends", "write it as in [-0.3, 0.3]"));
    };
    key.child(0).within(lowest, limits[0]..=limits[1])?;
    key.child(1).within(highest, lowest..=limits[1])?;
    Ok([lowest, highest])
}

impl JsonSchema for Value {
    fn schema_name() -> Cow<'static, str> {
        "Value".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [generator.subschema_for::<[f64; 2]>(), { "type": ["string", "number"] }] })
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;

        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Value;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("a range such as [-1, 1], \"fixed\", or a formula in quotes")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Value, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(list)).map(Value::Range)
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Value, E> {
                Ok(if text == "fixed" { Value::Fixed } else { Value::Formula(text.to_owned()) })
            }

            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Value, E> {
                Ok(Value::Formula(number.to_string()))
            }

            fn visit_i64<E: de::Error>(self, number: i64) -> Result<Value, E> {
                Ok(Value::Formula(number.to_string()))
            }
        }

        deserializer.deserialize_any(Visitor)
    }
}

impl JsonSchema for Count {
    fn schema_name() -> Cow<'static, str> {
        "Count".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [generator.subschema_for::<usize>(), generator.subschema_for::<[usize; 2]>()] })
    }
}

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;

        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Count;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("a whole number, or the least and the most as in [1, 3]")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Count, A::Error> {
                match Vec::deserialize(SeqAccessDeserializer::new(list))?[..] {
                    [least, most] => Ok(Count { least, most }),
                    ref other => Err(de::Error::invalid_length(other.len(), &self)),
                }
            }

            fn visit_i64<E: de::Error>(self, number: i64) -> Result<Count, E> {
                usize::deserialize(number.into_deserializer()).map(|most| Count { least: 0, most })
            }
        }

        deserializer.deserialize_any(Visitor)
    }
}
