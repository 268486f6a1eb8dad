//! The numbers of a model that a recipe sets free.

use homeon_evolution::{Cmaes, Dimension};
use homeon_input::{FORMAT, Key, Problem, suggest};
use homeon_reservoir::Model;
use toml::{Table, Value};
use toml_edit::visit_mut::VisitMut;
use toml_edit::{DocumentMut, Formatted};

const EXAMPLE: &str = "write a range, as in input_range.1 = { min = 0.1, max = 10, log = true }";

/// One number of a model that is tuned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// Its dotted key in the model file. Entries of lists are numbered from 0.
    pub key: String,
    /// Its value in the untuned model, and its range.
    pub dimension: Dimension,
    /// Whether it is a whole number.
    pub whole: bool,
}

/// The models that differ from a start only in some parameters.
#[derive(Clone, Debug)]
pub(crate) struct Space {
    /// With all defaults spelt out, so that these can be tuned too.
    start: Value,
    pub parameters: Vec<Parameter>,
}

impl Space {
    /// Reads a recipe's `[parameters]`, which stand at `key`.
    pub fn new(start: &Model, ranges: &Table, key: &Key) -> Result<Self, Problem> {
        let mut space = Self { start: tree(start), parameters: Vec::new() };
        space.read(ranges, &[], key)?;
        if space.parameters.is_empty() {
            return Err(key.problem("there is nothing to tune", EXAMPLE));
        }
        Ok(space)
    }

    /// The vector with whole numbers made whole.
    pub fn rounded(&self, mut vector: Vec<f64>) -> Vec<f64> {
        for (value, Parameter { dimension, whole, .. }) in vector.iter_mut().zip(&self.parameters) {
            if *whole {
                *value = value.round().clamp(dimension.min.ceil(), dimension.max.floor());
            }
        }
        vector
    }

    /// The values of the untuned model.
    pub fn start(&self) -> Vec<f64> {
        self.parameters.iter().map(|parameter| parameter.dimension.start).collect()
    }

    /// The checked model with these values, or what is wrong with it.
    pub fn model(&self, vector: &[f64]) -> Result<Model, String> {
        let model = self.filled(vector).try_into::<Model>();
        let model = model.map_err(|error| error.to_string())?;
        model.check().map_err(|problem| problem.to_string())?;
        Ok(model)
    }

    /// The text of its file.
    pub fn file(&self, vector: &[f64], comment: &str) -> String {
        let comment: String = comment.lines().map(|line| format!("# {line}\n")).collect();
        let body = toml::to_string(&self.filled(vector)).expect("a model is a table");
        let mut body: DocumentMut = body.parse().expect("it was written as TOML");
        Exponents.visit_document_mut(&mut body);
        format!("{comment}format = {FORMAT}\n{body}")
    }

    /// Each parameter's value in `model`, if it has one.
    pub fn values_in(&self, model: &Model) -> Vec<Option<f64>> {
        let mut tree = tree(model);
        self.parameters.iter().map(|one| number(entry(&mut tree, &one.key)?)).collect()
    }

    fn filled(&self, vector: &[f64]) -> Value {
        let mut tree = self.start.clone();
        for (parameter, &value) in self.parameters.iter().zip(vector) {
            *entry(&mut tree, &parameter.key).expect("it was found in this tree") =
                if parameter.whole { Value::Integer(value as i64) } else { Value::Float(value) };
        }
        tree
    }

    /// A dotted key is one name if it is in quotes, and nested tables if not. Both mean the same.
    fn read(&mut self, table: &Table, above: &[&str], key: &Key) -> Result<(), Problem> {
        for (name, value) in table {
            let key = key.child(name);
            let path: Vec<&str> = above.iter().copied().chain(name.split('.')).collect();
            match value.as_table().filter(|inner| !inner.is_empty()) {
                None => return Err(key.problem(format!("`{key}` is not a range"), EXAMPLE)),
                Some(inner) if inner.values().any(Value::is_table) => {
                    self.read(inner, &path, &key)?;
                }
                Some(range) => self.free(&path, read_range(range, &key)?, &key)?,
            }
        }
        Ok(())
    }

    fn free(&mut self, path: &[&str], range: Dimension, key: &Key) -> Result<(), Problem> {
        for (name, value) in numbers(&self.start, &Key::default(), path, key)? {
            if self.parameters.iter().any(|other| other.key == name) {
                return Err(key.problem(format!("`{name}` has two ranges"), "keep only one"));
            }
            if self.parameters.len() == Cmaes::MAX_DIMENSIONS {
                let help = format!("tune at most {} numbers", Cmaes::MAX_DIMENSIONS);
                return Err(key.problem("there are too many parameters", help));
            }
            let dimension = Dimension { start: number(value).expect("it is a number"), ..range };
            dimension.check(key)?;
            self.parameters.push(Parameter { key: name, dimension, whole: value.is_integer() });
        }
        Ok(())
    }
}

/// Respells numbers as in 1e-38, which the TOML writer gives with all their zeros.
struct Exponents;

impl VisitMut for Exponents {
    fn visit_float_mut(&mut self, number: &mut Formatted<f64>) {
        if let Ok(toml_edit::Value::Float(mut short)) = format!("{:?}", number.value()).parse() {
            *short.decor_mut() = number.decor().clone();
            *number = short;
        }
    }
}

/// A range whose start is still to be filled in.
fn read_range(range: &Table, key: &Key) -> Result<Dimension, Problem> {
    const KEYS: [&str; 3] = ["min", "max", "log"];
    if let Some(name) = range.keys().find(|name| !KEYS.contains(&name.as_str())) {
        let help = if KEYS.iter().any(|known| range.contains_key(*known)) {
            suggest(name, KEYS)
        } else {
            EXAMPLE.to_owned()
        };
        return Err(key.child(name).problem(format!("a range has no key {name:?}"), help));
    }
    let bound = |name| {
        let missing = || key.child(name).problem(format!("`{name}` must be a number"), EXAMPLE);
        range.get(name).and_then(number).ok_or_else(missing)
    };
    let log = (range.get("log").map_or(Some(false), Value::as_bool))
        .ok_or_else(|| key.child("log").problem("`log` is a switch", "write true or false"))?;
    Ok(Dimension { start: f64::NAN, min: bound("min")?, max: bound("max")?, log })
}

/// The numbers that `path` leads to from `value`, which stands at `place` in the model. Problems
/// are laid at `blame`, in the recipe.
fn numbers<'a>(
    value: &'a Value,
    place: &Key,
    path: &[&str],
    blame: &Key,
) -> Result<Vec<(String, &'a Value)>, Problem> {
    let (name, rest) = path.split_first().map_or(("*", path), |(name, rest)| (*name, rest));
    let absent = |help: String| {
        Err(blame.problem(format!("the model has no `{}`", place.child(name)), help))
    };
    let not_a_number = |help: String| {
        Err(blame.problem(format!("`{place}` is not a number or a list of numbers"), help))
    };
    match value {
        Value::Integer(_) | Value::Float(_) if path.is_empty() => {
            Ok(vec![(place.to_string(), value)])
        }
        Value::Array(list) if list.is_empty() => {
            Err(blame.problem(format!("`{place}` is empty"), "fill it in the model, to start from"))
        }
        Value::Array(list) if name == "*" => {
            let each = |(index, entry)| numbers(entry, &place.child(index), rest, blame);
            Ok(list.iter().enumerate().map(each).collect::<Result<Vec<_>, _>>()?.concat())
        }
        Value::Array(list) => match name.parse().ok().filter(|&index: &usize| index < list.len()) {
            Some(index) => numbers(&list[index], &place.child(index), rest, blame),
            None => absent(format!("use a number from 0 to {}, or * for all", list.len() - 1)),
        },
        Value::Table(table) if path.is_empty() => {
            let names: Vec<_> = table.keys().map(String::as_str).collect();
            not_a_number(format!("name one of its keys: {}", names.join(", ")))
        }
        Value::Table(table) => match table.get(name) {
            Some(inner) => numbers(inner, &place.child(name), rest, blame),
            None => absent(suggest(name, table.keys())),
        },
        _ if path.is_empty() => not_a_number("leave it out; only numbers can be tuned".into()),
        _ => absent(format!("end the key at `{place}`")),
    }
}

fn tree(model: &Model) -> Value {
    Value::try_from(model).expect("a model is read from TOML, so it can be written as that")
}

fn entry<'a>(tree: &'a mut Value, key: &str) -> Option<&'a mut Value> {
    key.split('.').try_fold(tree, |value, name| match value {
        Value::Array(list) => list.get_mut(name.parse::<usize>().ok()?),
        other => other.get_mut(name),
    })
}

fn number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|whole| whole as f64))
}
