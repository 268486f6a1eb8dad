//! Parameters from YAML files, typed as PyYAML types them.

use std::collections::BTreeMap;

use saphyr_parser::{Event, Parser, ScalarStyle};

use crate::budget::STEP;
use crate::fault::{Outcome, Placed, Spot, fault};
use crate::python::{Host, Value, evaluate};

/// The tags that turn a number into radians or metres.
const UNITS: [(&str, f64); 6] = [
    ("radians", 1.0),
    ("degrees", std::f64::consts::PI / 180.0),
    ("meters", 1.0),
    ("millimeters", 0.001),
    ("foot", 0.3048),
    ("inches", 0.0254),
];

/// The first document in the `text` of the file numbered `source`.
pub(crate) fn read(text: &str, source: usize, host: &mut dyn Host) -> Outcome<Value> {
    host.budget().spend(text.len() * STEP)?;
    let spot = |letters| Spot {
        source,
        offset: text.char_indices().nth(letters).map_or(text.len(), |(at, _)| at),
    };
    let (mut open, mut anchors) = (Vec::<(usize, Vec<Value>)>::new(), BTreeMap::new());
    for event in Parser::new_from_str(text) {
        let (event, span) = event.or_else(|error| {
            let message = format!("this is not valid YAML: {}", error.info());
            Err(fault(message, "check its indents, colons and brackets"))
                .at(spot(error.marker().index()))
        })?;
        let (anchor, value) = match event {
            Event::SequenceStart(anchor, ..) | Event::MappingStart(anchor, ..) => {
                open.push((anchor, Vec::new()));
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let (anchor, items) = open.pop().unwrap_or_default();
                (
                    anchor,
                    if event == Event::SequenceEnd { Value::list(items) } else { merged(&items) },
                )
            }
            Event::Alias(anchor) => {
                let circle = || fault("this alias is inside its own anchor", "write the value out");
                (0, anchors.get(&anchor).cloned().ok_or_else(circle))
            }
            Event::Scalar(text, style, anchor, tag) => {
                let tag = tag.as_ref().map(|tag| tag.suffix.as_str());
                let value = match UNITS.iter().find(|(name, _)| Some(*name) == tag) {
                    Some((_, unit)) => evaluate(&text, 0, host)
                        .and_then(|value| Ok(Value::Float(value.float()? * unit))),
                    None if style == ScalarStyle::Plain && tag != Some("str") => Ok(plain(&text)),
                    None => Value::text(&text),
                };
                (anchor, value)
            }
            _ => continue,
        };
        let value = value.or_else(|fault| Err(fault).at(spot(span.start.index())))?;
        host.budget().spend(value.weight())?;
        anchors.insert(anchor, value.clone());
        match open.last_mut() {
            Some((_, items)) => items.push(value),
            None => return Ok(value),
        }
    }
    Ok(Value::None)
}

/// A mapping, on top of those that its key `<<` names.
fn merged(items: &[Value]) -> Outcome<Value> {
    let (mut inherited, mut own) = (Vec::new(), Vec::new());
    for pair in items.chunks_exact(2) {
        match &pair[1] {
            _ if pair[0] != "<<".into() => own.extend_from_slice(pair),
            Value::List(_) => {
                for parent in pair[1].members()?.iter().rev() {
                    inherited.extend(parent.entries()?);
                }
            }
            parent => inherited.extend(parent.entries()?),
        }
    }
    Value::dict([inherited, own].concat())
}

fn plain(text: &str) -> Value {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Value::None,
        "true" | "True" | "TRUE" | "yes" | "Yes" | "YES" | "on" | "On" | "ON" => Value::Bool(true),
        "false" | "False" | "FALSE" | "no" | "No" | "NO" | "off" | "Off" | "OFF" => {
            Value::Bool(false)
        }
        ".inf" | "+.inf" => Value::Float(f64::INFINITY),
        "-.inf" => Value::Float(f64::NEG_INFINITY),
        _ => {
            // YAML 1.1 takes 1e-3 and 1.0e3 for texts.
            let (digits, power) = text.split_once(['e', 'E']).unwrap_or((text, "+"));
            let is_float = digits.contains('.') && power.starts_with(['+', '-']);
            let number =
                Value::number(text).filter(|number| is_float || matches!(number, Value::Int(_)));
            number.unwrap_or_else(|| text.into())
        }
    }
}
