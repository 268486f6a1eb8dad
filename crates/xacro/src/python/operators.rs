//! What the signs between and behind values do.

use std::cmp::Ordering;

use homeon_input::suggest;

use super::value::{MAX_WEIGHT, Value, too_large};
use crate::budget::STEP;
use crate::fault::{Outcome, fault};

pub(super) fn binary(sign: &str, left: &Value, right: &Value) -> Outcome<Value> {
    let joined = || Ok([left.members()?, right.members()?].concat());
    match (sign, left, right) {
        ("+", Value::Text(start), _) => Value::text(&format!("{start}{}", right.str()?)),
        ("+", Value::List(_), Value::List(_)) => joined().and_then(Value::list),
        ("+", Value::Tuple(_), Value::Tuple(_)) => joined().and_then(Value::tuple),
        ("*", whole @ (Value::Text(_) | Value::List(_)), Value::Int(times))
        | ("*", Value::Int(times), whole @ (Value::Text(_) | Value::List(_))) => {
            let times = usize::try_from(*times).unwrap_or(0);
            if (whole.weight() - STEP).max(1).saturating_mul(times) > MAX_WEIGHT {
                return Err(too_large());
            }
            match whole {
                Value::Text(text) => Value::text(&text.repeat(times)),
                _ => {
                    let all = whole.members()?;
                    Value::list(all.iter().cycle().take(all.len() * times).cloned().collect())
                }
            }
        }
        ("%", Value::Text(pattern), _) => formatted(pattern, right),
        ("&", Value::Bool(one), Value::Bool(other)) => Ok(Value::Bool(one & other)),
        ("|", Value::Bool(one), Value::Bool(other)) => Ok(Value::Bool(one | other)),
        ("&", ..) => Ok(Value::Int(left.int()? & right.int()?)),
        ("|", ..) => Ok(Value::Int(left.int()? | right.int()?)),
        _ => arithmetic(sign, left, right),
    }
}

fn arithmetic(sign: &str, left: &Value, right: &Value) -> Outcome<Value> {
    let (x, y) = (left.float()?, right.float()?);
    if matches!(sign, "/" | "//" | "%") && y == 0.0 {
        return Err(fault("this divides by zero", "check the divisor"));
    }
    // A whole number that overflows goes on as a float.
    let whole = left.as_int().zip(right.as_int()).and_then(|(x, y)| {
        let rest = || {
            x.checked_rem(y)
                .map(|rest| if rest != 0 && (rest < 0) != (y < 0) { rest + y } else { rest })
        };
        match sign {
            "+" => x.checked_add(y),
            "-" => x.checked_sub(y),
            "*" => x.checked_mul(y),
            "%" => rest(),
            "//" => x.checked_sub(rest()?)?.checked_div(y),
            "**" => x.checked_pow(y.try_into().ok()?),
            _ => None,
        }
    });
    let rest =
        || if x % y != 0.0 && (x < 0.0) != (y < 0.0) { x % y + y } else { (x % y).copysign(y) };
    Ok(match (whole, sign) {
        (Some(whole), _) => Value::Int(whole),
        (_, "+") => Value::Float(x + y),
        (_, "-") => Value::Float(x - y),
        (_, "*") => Value::Float(x * y),
        (_, "/") => Value::Float(x / y),
        (_, "%") => Value::Float(rest()),
        (_, "//") => Value::Float(((x - rest()) / y).round()),
        _ => finite("**", libm::pow(x, y))?,
    })
}

pub(super) fn finite(function: &str, result: f64) -> Outcome<Value> {
    let undefined = || fault(format!("`{function}` has no result for this"), "check its numbers");
    result.is_finite().then_some(Value::Float(result)).ok_or_else(undefined)
}

/// `pattern % values`, for `%s`, `%d` and `%f` with their widths.
fn formatted(pattern: &str, values: &Value) -> Outcome<Value> {
    let values =
        if let Value::Tuple(_) = values { values.members()? } else { vec![values.clone()] };
    let unfit = || {
        fault("the values do not fit the pattern before `%`", "give one for each %s, %d or %.3f")
    };
    let (mut values, mut text, mut rest) = (values.iter(), String::new(), pattern);
    while let Some((before, after)) = rest.split_once('%') {
        let end = after.find(|letter: char| !letter.is_ascii_digit() && letter != '.');
        let (sizes, after) = after.split_at(end.ok_or_else(unfit)?);
        let (width, places) = sizes.split_once('.').unwrap_or((sizes, "6"));
        let [width, places] =
            [width, places].map(|size| usize::from(size.parse::<u8>().unwrap_or(0)));
        let mut next = || values.next().ok_or_else(unfit);
        let piece = match after.as_bytes()[0] {
            b'%' => "%".to_owned(),
            b's' => next()?.to_string(),
            b'd' | b'i' => (next()?.float()? as i64).to_string(),
            b'f' => format!("{:.places$}", next()?.float()?),
            _ => return Err(unfit()),
        };
        text += before;
        text += &match (sizes.starts_with('0'), piece.strip_prefix('-')) {
            (true, Some(digits)) => format!("-{digits:0>0$}", width.saturating_sub(1)),
            (true, None) => format!("{piece:0>width$}"),
            (false, _) => format!("{piece:>width$}"),
        };
        if text.len() > MAX_WEIGHT {
            return Err(too_large());
        }
        rest = &after[1..];
    }
    if values.next().is_some() { Err(unfit()) } else { Value::text(&(text + rest)) }
}

pub(super) fn order(left: &Value, right: &Value) -> Outcome<Option<Ordering>> {
    match left {
        Value::Text(text) => Ok(Some((**text).cmp(right.str()?))),
        _ => Ok(left.float()?.partial_cmp(&right.float()?)),
    }
}

pub(super) fn compare(sign: &str, left: &Value, right: &Value) -> Outcome<bool> {
    Ok(match sign {
        "==" => left == right,
        "!=" => left != right,
        "is" => std::mem::discriminant(left) == std::mem::discriminant(right) && left == right,
        "is not" => !compare("is", left, right)?,
        "not in" => !compare("in", left, right)?,
        "in" => match right {
            Value::Text(text) => text.contains(left.str()?),
            _ => right.members()?.contains(left),
        },
        "<" => order(left, right)?.is_some_and(Ordering::is_lt),
        "<=" => order(left, right)?.is_some_and(Ordering::is_le),
        ">" => order(left, right)?.is_some_and(Ordering::is_gt),
        _ => order(left, right)?.is_some_and(Ordering::is_ge),
    })
}

/// Where the `index`, which counts from the end if it is negative, is among `length` items.
pub(super) fn position(index: i64, length: usize) -> Outcome<usize> {
    let position = usize::try_from(if index < 0 { index + length as i64 } else { index });
    position.ok().filter(|position| *position < length).ok_or_else(|| {
        fault(format!("there is no item {index} among {length}"), "count the items from 0")
    })
}

pub(super) fn index(whole: &Value, key: &Value) -> Outcome<Value> {
    if let Value::Dict(items) = whole {
        return items.get(key).ok_or_else(|| {
            let keys = whole.members().unwrap_or_default();
            let help = suggest(
                &format!("{:.80}", key.to_string()),
                keys.iter().map(|key| format!("{:.80}", key.to_string())),
            );
            fault(format!("there is no key {}", key.quoted()), help)
        });
    }
    let mut all = whole.members()?;
    Ok(all.swap_remove(position(key.int()?, all.len())?))
}

pub(super) fn slice(whole: &Value, bounds: [&Value; 3]) -> Outcome<Value> {
    let all = whole.members()?;
    let length = all.len() as i64;
    let [start, end, step] =
        bounds.map(|bound| (*bound != Value::None).then(|| bound.int()).transpose());
    let step = step?.unwrap_or(1);
    let (low, high) = if step > 0 { (0, length) } else { (-1, length - 1) };
    let within = |bound: i64| (if bound < 0 { bound + length } else { bound }).clamp(low, high);
    let (first, last) = if step > 0 { (low, high) } else { (high, low) };
    let indices = range(start?.map_or(first, within), end?.map_or(last, within), step)?;
    let picked = indices.into_iter().map(|index| all[index as usize].clone());
    match whole {
        Value::Text(_) => Value::text(&String::from_iter(picked.map(|one| one.to_string()))),
        Value::Tuple(_) => Value::tuple(picked.collect()),
        _ => Value::list(picked.collect()),
    }
}

pub(super) fn range(start: i64, end: i64, step: i64) -> Outcome<Vec<i64>> {
    if step == 0 {
        return Err(fault("a step is zero", "use another step"));
    }
    let all = std::iter::successors(Some(start), |number| number.checked_add(step));
    let all = all.take_while(|number| if step > 0 { *number < end } else { *number > end });
    let all = Vec::from_iter(all.take(MAX_WEIGHT / STEP + 1));
    if all.len() > MAX_WEIGHT / STEP { Err(too_large()) } else { Ok(all) }
}
