//! A value that a module's instances share, or that each has for itself.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use homeon_input::{Key, Problem};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, IntoDeserializer, SeqAccess};
use serde::{Deserialize, Deserializer};

/// Written `0.1` for all instances, or `[0.1, 0.2]` with one entry for each.
#[derive(Clone, Debug, PartialEq)]
pub enum PerInstance<T> {
    /// One value for all.
    Shared(T),
    /// In the order of the module's instances.
    Each(Vec<T>),
}

impl<T: Clone + PartialEq> PerInstance<T> {
    /// The shortest way to write one value for each instance.
    pub fn from_values(values: Vec<T>) -> Self {
        match values.split_first() {
            Some((first, rest)) if rest.iter().all(|value| value == first) => {
                Self::Shared(first.clone())
            }
            _ => Self::Each(values),
        }
    }

    /// One instance's value.
    ///
    /// # Panics
    /// If a list is too short, which [`crate::Blueprint::expand`] rules out.
    pub fn get(&self, instance: usize) -> &T {
        match self {
            Self::Shared(value) => value,
            Self::Each(values) => &values[instance],
        }
    }

    pub(crate) fn checked(&self, instance: usize, count: usize, key: &Key) -> Result<&T, Problem> {
        match self {
            Self::Each(values) if values.len() != count => Err(key.problem(
                format!("the list has {} values for {count} instances", values.len()),
                "give one value for all instances, or a list with one for each",
            )),
            _ => Ok(self.get(instance)),
        }
    }
}

impl<T> From<T> for PerInstance<T> {
    fn from(value: T) -> Self {
        Self::Shared(value)
    }
}

impl<T: JsonSchema> JsonSchema for PerInstance<T> {
    fn schema_name() -> Cow<'static, str> {
        format!("PerInstance_{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [generator.subschema_for::<T>(), generator.subschema_for::<Vec<T>>()] })
    }
}

// By hand, because serde's untagged enums lose the reason for a mismatch.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for PerInstance<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor<T>(PhantomData<T>);

        macro_rules! shared {
            ($($method:ident: $type:ty),*) => {$(
                fn $method<E: de::Error>(self, value: $type) -> Result<Self::Value, E> {
                    T::deserialize(value.into_deserializer()).map(PerInstance::Shared)
                }
            )*};
        }

        impl<'de, T: Deserialize<'de>> de::Visitor<'de> for Visitor<T> {
            type Value = PerInstance<T>;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("one value, or a list with one for each instance")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(list)).map(PerInstance::Each)
            }

            shared!(visit_bool: bool, visit_i64: i64, visit_f64: f64, visit_str: &str);
        }

        deserializer.deserialize_any(Visitor(PhantomData))
    }
}
