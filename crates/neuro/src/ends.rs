//! A list of names at one end of a synapse, kept in the one string that the end has.

use std::fmt;

use schemars::{Schema, SchemaGenerator, json_schema};
use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, SeqAccess};
use serde::{Deserialize, Deserializer};

/// Follows each entry of a list. No name can contain it.
const TERMINATOR: char = '\n';

/// The entries of `end`, if it is a list.
pub(crate) fn listed(end: &str) -> Option<impl Iterator<Item = &str>> {
    Some(end.strip_suffix(TERMINATOR)?.split(TERMINATOR))
}

pub(crate) fn schema(generator: &mut SchemaGenerator) -> Schema {
    json_schema!({ "anyOf": [{ "type": "string" }, generator.subschema_for::<Vec<String>>()] })
}

pub(crate) fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    struct Visitor;

    impl<'de> de::Visitor<'de> for Visitor {
        type Value = String;

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("a neuron's name in quotes, or a list of one or more names")
        }

        fn visit_str<E: de::Error>(self, name: &str) -> Result<String, E> {
            if name.contains(TERMINATOR) {
                return Err(E::invalid_value(de::Unexpected::Other("a line break"), &self));
            }
            Ok(name.to_owned())
        }

        fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<String, A::Error> {
            let names = Vec::<String>::deserialize(SeqAccessDeserializer::new(list))?;
            if names.is_empty() {
                return Err(de::Error::invalid_value(de::Unexpected::Other("[]"), &self));
            }
            names.iter().map(|name| Visitor.visit_str(name).map(terminated)).collect()
        }
    }

    deserializer.deserialize_any(Visitor)
}

fn terminated(mut name: String) -> String {
    name.push(TERMINATOR);
    name
}
