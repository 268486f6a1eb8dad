//! Values, and how Python prints them.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use crate::budget::STEP;
use crate::fault::{Fault, Outcome, fault};

/// In bytes, where each value counts as [`STEP`] besides its text.
pub(super) const MAX_WEIGHT: usize = 4 << 20;
const MAX_NESTING: usize = 32;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    None,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(Rc<str>),
    List(Rc<Items>),
    Tuple(Rc<Items>),
    /// Keys and values in turn.
    Dict(Rc<Items>),
    /// The scope of an include with `ns`.
    Namespace(usize),
}

/// Items can be taken out but not put in, so the two measures stay upper bounds.
#[derive(Debug)]
pub(crate) struct Items {
    pub(super) values: RefCell<Vec<Value>>,
    weight: usize,
    nesting: usize,
}

pub(super) fn too_large() -> Box<Fault> {
    fault("a text or a list is too large, or is nested too deeply", "make it smaller")
}

impl Items {
    pub(super) fn new(values: Vec<Value>) -> Outcome<Rc<Self>> {
        let weight = values.iter().map(Value::weight).fold(0, usize::saturating_add);
        let nestings = values.iter().filter_map(Value::items).map(|items| items.nesting);
        let nesting = nestings.max().unwrap_or(0) + 1;
        if weight > MAX_WEIGHT || nesting > MAX_NESTING {
            return Err(too_large());
        }
        Ok(Rc::new(Self { values: values.into(), weight, nesting }))
    }

    /// The value for a key, if these are a dictionary's. The last one given counts.
    pub(super) fn get(&self, key: &Value) -> Option<Value> {
        self.values.borrow().chunks(2).rfind(|pair| pair[0] == *key).map(|pair| pair[1].clone())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl Value {
    pub fn text(text: &str) -> Outcome<Self> {
        if text.len() > MAX_WEIGHT { Err(too_large()) } else { Ok(text.into()) }
    }

    pub fn list(values: Vec<Self>) -> Outcome<Self> {
        Items::new(values).map(Self::List)
    }

    pub fn tuple(values: Vec<Self>) -> Outcome<Self> {
        Items::new(values).map(Self::Tuple)
    }

    /// From keys and values in turn. A key that comes again keeps its place and takes the new value.
    pub fn dict(values: Vec<Self>) -> Outcome<Self> {
        let all = Items::new(values)?.values.take();
        let mut pairs = indexmap::IndexMap::new();
        pairs.extend(all.chunks_exact(2).map(|pair| (pair[0].quoted(), pair)));
        Items::new(pairs.into_values().flatten().cloned().collect()).map(Self::Dict)
    }

    pub(super) fn items(&self) -> Option<&Items> {
        match self {
            Self::List(items) | Self::Tuple(items) | Self::Dict(items) => Some(items),
            _ => None,
        }
    }

    /// What it costs to go through all of it.
    pub fn weight(&self) -> usize {
        STEP + match self {
            Self::Text(text) => text.len(),
            other => other.items().map_or(0, |items| items.weight),
        }
    }

    pub fn is_true(&self) -> bool {
        match self {
            Self::None => false,
            Self::Text(text) => !text.is_empty(),
            _ => match self.items() {
                Some(items) => !items.values.borrow().is_empty(),
                None => self.as_float() != Some(0.0),
            },
        }
    }

    pub(super) fn as_int(&self) -> Option<i64> {
        match *self {
            Self::Bool(is) => Some(is.into()),
            Self::Int(whole) => Some(whole),
            _ => None,
        }
    }

    fn as_float(&self) -> Option<f64> {
        if let Self::Float(number) = *self { Some(number) } else { Some(self.as_int()? as f64) }
    }

    pub(super) fn is_not(&self, wanted: &str) -> Box<Fault> {
        let help = "check the value; float(…), int(…) and str(…) convert one";
        fault(format!("{:.80} is not {wanted}", self.quoted()), help)
    }

    pub fn float(&self) -> Outcome<f64> {
        self.as_float().ok_or_else(|| self.is_not("a number"))
    }

    pub(super) fn int(&self) -> Outcome<i64> {
        self.as_int().ok_or_else(|| self.is_not("a whole number"))
    }

    pub fn str(&self) -> Outcome<&str> {
        if let Self::Text(text) = self { Ok(text) } else { Err(self.is_not("a text")) }
    }

    /// What a loop over it goes through.
    pub fn members(&self) -> Outcome<Vec<Self>> {
        match self {
            Self::Text(text) if text.len() > MAX_WEIGHT / STEP => Err(too_large()),
            Self::Text(text) => Ok(text.chars().map(|one| (&*one.to_string()).into()).collect()),
            Self::List(items) | Self::Tuple(items) => Ok(items.values.borrow().clone()),
            Self::Dict(items) => Ok(items.values.borrow().iter().step_by(2).cloned().collect()),
            _ => Err(self.is_not("a list")),
        }
    }

    /// A dictionary's keys and values in turn.
    pub fn entries(&self) -> Outcome<Vec<Self>> {
        let Self::Dict(items) = self else { return Err(self.is_not("a dictionary")) };
        Ok(items.values.borrow().clone())
    }

    /// As Python's `repr`.
    pub fn quoted(&self) -> String {
        let Self::Text(text) = self else { return self.to_string() };
        let text = text.replace('\\', "\\\\").replace('\n', "\\n");
        match text.contains('\'') && !text.contains('"') {
            true => format!("\"{text}\""),
            false => format!("'{}'", text.replace('\'', "\\'")),
        }
    }

    /// The number or truth value that a text spells, as xacro reads properties and parameters.
    pub fn literal(self) -> Self {
        let Self::Text(text) = &self else { return self };
        if let Some(inside) = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
            return inside.into();
        }
        match &**text {
            "true" | "True" => Self::Bool(true),
            "false" | "False" => Self::Bool(false),
            text => Self::number(text.trim()).unwrap_or(self),
        }
    }

    pub fn number(text: &str) -> Option<Self> {
        text.parse().map(Self::Int).ok().or_else(|| text.parse().map(Self::Float).ok())
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::None, Self::None) => true,
            (Self::Int(one), Self::Int(other)) => one == other,
            (Self::Text(one), Self::Text(other)) => one == other,
            (Self::List(one), Self::List(other)) | (Self::Tuple(one), Self::Tuple(other)) => {
                one.values == other.values
            }
            (Self::Dict(one), Self::Dict(other)) => {
                let sorted = |items: &Items| {
                    let mut pairs =
                        Vec::from_iter(items.values.borrow().chunks(2).map(<[_]>::to_vec));
                    pairs.sort_by_cached_key(|pair| pair[0].quoted());
                    pairs
                };
                sorted(one) == sorted(other)
            }
            _ => self.as_float().is_some_and(|number| Some(number) == other.as_float()),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let quoted = |items: &Items| Vec::from_iter(items.values.borrow().iter().map(Self::quoted));
        match self {
            Self::None => out.write_str("None"),
            Self::Bool(is) => out.write_str(if *is { "True" } else { "False" }),
            Self::Int(whole) => write!(out, "{whole}"),
            // Rust changes to an exponent where Python does, but writes it with no sign or zero.
            Self::Float(number) => match format!("{number:?}").to_lowercase().split_once('e') {
                Some((digits, power)) => {
                    write!(out, "{digits}e{:+03}", power.parse::<i32>().unwrap_or_default())
                }
                None => out.write_str(&format!("{number:?}").to_lowercase()),
            },
            Self::Text(text) => out.write_str(text),
            Self::List(items) => write!(out, "[{}]", quoted(items).join(", ")),
            Self::Tuple(items) => match &quoted(items)[..] {
                [only] => write!(out, "({only},)"),
                all => write!(out, "({})", all.join(", ")),
            },
            Self::Dict(items) => {
                let pairs = Vec::from_iter(quoted(items).chunks(2).map(|pair| pair.join(": ")));
                write!(out, "{{{}}}", pairs.join(", "))
            }
            Self::Namespace(_) => out.write_str("a namespace"),
        }
    }
}
