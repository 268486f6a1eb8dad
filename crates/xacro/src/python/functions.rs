//! Python's own functions, and those of its `math`.

use std::cmp::Ordering;
use std::f64::consts;

use super::operators::{binary, finite, order, range};
use super::value::Value;
use crate::fault::{Outcome, fault};

pub(super) fn constant(name: &str) -> Option<Value> {
    let all = [
        ("pi", consts::PI),
        ("e", consts::E),
        ("tau", consts::TAU),
        ("inf", f64::INFINITY),
        ("nan", f64::NAN),
    ];
    all.iter().find(|(known, _)| *known == name).map(|(_, number)| Value::Float(*number))
}

fn of_one_number(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sin" => libm::sin,
        "cos" => libm::cos,
        "tan" => libm::tan,
        "asin" => libm::asin,
        "acos" => libm::acos,
        "atan" => libm::atan,
        "sinh" => libm::sinh,
        "cosh" => libm::cosh,
        "tanh" => libm::tanh,
        "exp" => libm::exp,
        "log" => libm::log,
        "log2" => libm::log2,
        "log10" => libm::log10,
        "sqrt" => libm::sqrt,
        "cbrt" => libm::cbrt,
        "fabs" => libm::fabs,
        "radians" => |degrees| degrees * (consts::PI / 180.0),
        "degrees" => |radians| radians * (180.0 / consts::PI),
        _ => return None,
    })
}

fn of_two_numbers(name: &str) -> Option<fn(f64, f64) -> f64> {
    Some(match name {
        "atan2" => libm::atan2,
        "pow" => libm::pow,
        "hypot" => libm::hypot,
        "fmod" => libm::fmod,
        "copysign" => libm::copysign,
        "log" => |number, base| libm::log(number) / libm::log(base),
        _ => return None,
    })
}

fn whole(number: f64) -> Outcome<Value> {
    let fits = number.abs() < i64::MAX as f64;
    fits.then_some(Value::Int(number as i64))
        .ok_or_else(|| Value::Float(number).is_not("within ±9e18"))
}

pub(super) fn call(name: &str, values: &[Value], keywords: Vec<Value>) -> Outcome<Value> {
    if let (Some(function), [x]) = (of_one_number(name), values) {
        return finite(name, function(x.float()?));
    }
    if let (Some(function), [x, y]) = (of_two_numbers(name), values) {
        return finite(name, function(x.float()?, y.float()?));
    }
    if name != "dict" && !keywords.is_empty() {
        return Err(fault(format!("`{name}` takes no keywords here"), "give the values in order"));
    }
    let counted = |start, end, step| {
        Value::list(range(start, end, step)?.into_iter().map(Value::Int).collect())
    };
    let rows = |one: Vec<Value>, other: Vec<Value>| {
        let rows = one.into_iter().zip(other).map(|pair| Value::tuple(<[_; 2]>::from(pair).into()));
        Value::list(rows.collect::<Outcome<_>>()?)
    };
    match (name, values) {
        ("int", [given @ Value::Text(text)]) => {
            text.trim().parse().map(Value::Int).map_err(|_| given.is_not("a whole number"))
        }
        ("float", [given @ Value::Text(text)]) => {
            text.trim().parse().map(Value::Float).map_err(|_| given.is_not("a number"))
        }
        ("int" | "round", [Value::Int(_), ..]) => Ok(values[0].clone()),
        ("int" | "trunc", [x]) => whole(x.float()?),
        ("floor", [x]) => whole(x.float()?.floor()),
        ("ceil", [x]) => whole(x.float()?.ceil()),
        ("round", [x]) => whole(x.float()?.round_ties_even()),
        ("round", [x, places]) => {
            let (x, places) = (x.float()?, places.int()?.clamp(-300, 300));
            let unit = libm::pow(10.0, -places as f64);
            let exact = usize::try_from(places)
                .ok()
                .and_then(|places| format!("{x:.places$}").parse().ok());
            Ok(Value::Float(exact.unwrap_or((x / unit).round_ties_even() * unit)))
        }
        ("float", [x]) => x.float().map(Value::Float),
        ("abs", [Value::Int(whole)]) => Ok(Value::Int(whole.saturating_abs())),
        ("abs", [x]) => Ok(Value::Float(x.float()?.abs())),
        ("isnan", [x]) => Ok(Value::Bool(x.float()?.is_nan())),
        ("isinf", [x]) => Ok(Value::Bool(x.float()?.is_infinite())),
        ("bool", [value]) => Ok(Value::Bool(value.is_true())),
        ("str", [value]) => Value::text(&value.to_string()),
        ("repr", [value]) => Value::text(&value.quoted()),
        ("len", [all]) => Ok(Value::Int(all.members()?.len() as i64)),
        ("list", []) => Value::list(Vec::new()),
        ("list", [all]) => Value::list(all.members()?),
        ("tuple", [all]) => Value::tuple(all.members()?),
        ("dict", []) => Value::dict(keywords),
        ("dict" | "dotify", [all @ Value::Dict(_)]) => {
            Value::dict([all.entries()?, keywords].concat())
        }
        ("dict", [pairs]) => {
            let mut all = Vec::new();
            for pair in pairs.members()? {
                all.extend(<[_; 2]>::try_from(pair.members()?).map_err(|_| pair.is_not("a pair"))?);
            }
            Value::dict([all, keywords].concat())
        }
        ("range", [end]) => counted(0, end.int()?, 1),
        ("range", [start, end]) => counted(start.int()?, end.int()?, 1),
        ("range", [start, end, step]) => counted(start.int()?, end.int()?, step.int()?),
        ("min" | "max", [_, ..]) => {
            let all = if let [all] = values { all.members()? } else { values.to_vec() };
            let better = Some(if name == "min" { Ordering::Less } else { Ordering::Greater });
            let first = all.first().ok_or_else(|| values[0].is_not("a list with items"))?;
            all.iter()
                .try_fold(first, |best, one| {
                    Ok(if order(one, best)? == better { one } else { best })
                })
                .cloned()
        }
        ("sum", [all]) => {
            all.members()?.iter().try_fold(Value::Int(0), |sum, one| binary("+", &sum, one))
        }
        ("any", [all]) => Ok(Value::Bool(all.members()?.iter().any(Value::is_true))),
        ("all", [all]) => Ok(Value::Bool(all.members()?.iter().all(Value::is_true))),
        ("reversed", [all]) => Value::list(all.members()?.into_iter().rev().collect()),
        ("sorted", [all]) => {
            let mut all = all.members()?;
            all.iter().try_for_each(|one| order(&all[0], one).map(drop))?;
            all.sort_by(|one, other| match (one, other) {
                (Value::Text(one), Value::Text(other)) => one.cmp(other),
                _ => one.float().unwrap_or_default().total_cmp(&other.float().unwrap_or_default()),
            });
            Value::list(all)
        }
        ("zip", [one, other]) => rows(one.members()?, other.members()?),
        ("enumerate", [all]) => {
            let all = all.members()?;
            rows((0..all.len() as i64).map(Value::Int).collect(), all)
        }
        ("tokenize", [text]) => {
            let words = text.str()?.split([',', ';', ' ']).filter(|word| !word.is_empty());
            Value::list(words.map(Value::from).collect())
        }
        _ => Err(fault(
            format!("there is no function `{name}` that takes {} values", values.len()),
            "check its name and values; only arithmetic and data are evaluated",
        )),
    }
}
