//! JSON Schemas of the TOML files, from the types that read them.

use homeon_input::FORMAT;
use homeon_neuro::Blueprint;
use homeon_reservoir::Model;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::{Value, json};

use crate::Bundled;
use crate::evolve::{RecipeSpec, TaskRecipeSpec};
use crate::scene::Settings;

impl Bundled {
    /// The JSON Schema (draft 7) of a file of this kind. It knows keys and types, but not ranges.
    pub fn schema(self) -> Value {
        let mut generator = SchemaSettings::draft07()
            .with_transform(RecursiveTransform(without_null))
            .into_generator();
        let generator = &mut generator;
        let mut schema = match self {
            Self::Scene => file::<Settings>(generator),
            Self::Controller => file::<Blueprint>(generator),
            Self::Model => file::<Model>(generator),
            Self::Recipe => {
                json!({ "anyOf": [file::<RecipeSpec>(generator), file::<TaskRecipeSpec>(generator)] })
            }
        };
        schema["$schema"] = json!(generator.settings().meta_schema);
        schema["title"] = format!("A Homeon {}", self.name()).into();
        schema["definitions"] = generator.take_definitions(true).into();
        schema
    }
}

/// The top level of a file, which has a `format` beside the keys of `T`.
fn file<T: JsonSchema>(generator: &mut SchemaGenerator) -> Value {
    let mut schema = T::json_schema(generator);
    generator.transforms_mut().for_each(|transform| transform.transform(&mut schema));
    let mut schema = schema.to_value();
    schema["properties"]["format"] = json!({ "type": "integer", "minimum": 1, "maximum": FORMAT });
    let required = schema["required"].as_array().into_iter().flatten().cloned();
    schema["required"] =
        ["format".into()].into_iter().chain(required).collect::<Vec<Value>>().into();
    schema
}

/// TOML has no null: a key is given or left out.
fn without_null(schema: &mut Schema) {
    for (key, null) in
        [("type", json!("null")), ("anyOf", json!({ "type": "null" })), ("enum", Value::Null)]
    {
        if let Some(Value::Array(choices)) = schema.get_mut(key) {
            choices.retain(|choice| *choice != null);
        }
    }
    if schema.get("default") == Some(&Value::Null) {
        schema.remove("default");
    }
}
