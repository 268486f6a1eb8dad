//! The methods of texts, lists and dictionaries.

use super::operators::position;
use super::value::{MAX_WEIGHT, Value, too_large};
use crate::budget::STEP;
use crate::fault::{Fault, Outcome, fault};

fn unknown(name: &str) -> Box<Fault> {
    let help = "check its name and values; only arithmetic and data are evaluated";
    fault(format!("this value has no method `{name}` that takes these values"), help)
}

pub(super) fn call(owner: &Value, name: &str, values: &[Value]) -> Outcome<Value> {
    match (owner, name, values) {
        (Value::Text(text), ..) => of_text(text, name, values),
        (Value::Dict(items), "get", [key, rest @ ..]) => {
            Ok(items.get(key).or(rest.first().cloned()).unwrap_or(Value::None))
        }
        (Value::Dict(_), "keys", []) => Value::list(owner.members()?),
        (Value::Dict(_), "values", []) => {
            Value::list(owner.entries()?.into_iter().skip(1).step_by(2).collect())
        }
        (Value::Dict(_), "items", []) => {
            let pairs = owner.entries()?;
            Value::list(
                pairs.chunks(2).map(|pair| Value::tuple(pair.to_vec())).collect::<Outcome<_>>()?,
            )
        }
        (Value::Dict(_), "copy", []) => Value::dict(owner.entries()?),
        (Value::List(_), "copy", []) => Value::list(owner.members()?),
        // This is how xacro files loop over a list.
        (Value::List(items), "pop", [] | [_]) => {
            let index = values.first().map_or(Ok(-1), Value::int)?;
            let index = position(index, items.values.borrow().len())?;
            Ok(items.values.borrow_mut().remove(index))
        }
        (Value::List(_) | Value::Tuple(_), "index", [item]) => {
            let index = owner.members()?.iter().position(|one| one == item);
            index.map(|index| Value::Int(index as i64)).ok_or_else(|| item.is_not("in the list"))
        }
        _ => Err(unknown(name)),
    }
}

fn of_text(text: &str, name: &str, values: &[Value]) -> Outcome<Value> {
    let listed = |parts: &mut dyn Iterator<Item = &str>| {
        Value::list(parts.take(MAX_WEIGHT / STEP + 1).map(Value::from).collect())
    };
    let grows_by = |times: usize, piece: &str| {
        if times.saturating_mul(piece.len()) > MAX_WEIGHT { Err(too_large()) } else { Ok(()) }
    };
    match (name, values) {
        ("lower", []) => Value::text(&text.to_lowercase()),
        ("upper", []) => Value::text(&text.to_uppercase()),
        ("strip" | "lstrip" | "rstrip", [] | [_]) => {
            let letters = values.first().map_or(Ok(" \t\r\n"), Value::str)?;
            let letters = std::collections::BTreeSet::from_iter(letters.chars());
            let is_cut = |letter| letters.contains(&letter);
            let text = if name == "rstrip" { text } else { text.trim_start_matches(is_cut) };
            Value::text(if name == "lstrip" { text } else { text.trim_end_matches(is_cut) })
        }
        ("split", []) => listed(&mut text.split_whitespace()),
        ("split", [gap]) => listed(&mut text.split(gap.str()?)),
        ("startswith", [start]) => Ok(Value::Bool(text.starts_with(start.str()?))),
        ("endswith", [end]) => Ok(Value::Bool(text.ends_with(end.str()?))),
        ("find", [part]) => Ok(Value::Int(
            text.find(part.str()?).map_or(-1, |at| text[..at].chars().count() as i64),
        )),
        ("replace", [from, to]) => {
            grows_by(text.matches(from.str()?).count(), to.str()?)?;
            Value::text(&text.replace(from.str()?, to.str()?))
        }
        ("join", [all]) => {
            let all = all.members()?;
            grows_by(all.len(), text)?;
            Value::text(&all.iter().map(Value::str).collect::<Outcome<Vec<_>>>()?.join(text))
        }
        _ => Err(unknown(name)),
    }
}
