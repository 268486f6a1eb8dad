//! What the values of attributes look like.

use homeon_input::suggest;
use nalgebra::Vector3;

use super::{Attribute, among, numbers};
use Value::{Bounds, Choice, Direction, Euler, Integer, Numbers, Only, Unsigned};

/// Larger numbers would overflow single precision when the engines multiply them.
pub(crate) const MAX_NUMBER: f64 = 1e12;
const MAX_VALUE_BYTES: usize = 1000;

#[derive(Clone, Copy)]
pub(crate) enum Value {
    /// A name, or something that only another program's solver or renderer reads.
    Text,
    /// From so many to so many numbers.
    Numbers(usize, usize),
    /// The same, with none below zero.
    Unsigned(usize, usize),
    /// So many limits, which may be huge or infinite to say that there is none.
    Bounds(usize),
    /// So many numbers that give an axis or an orientation.
    Direction(usize),
    /// A whole number.
    Integer,
    /// One of these words.
    Choice(&'static str),
    /// Three axes' letters.
    Euler,
    /// Changes the physics in a way that is not simulated, unless it has this value.
    Only(&'static str),
}

/// Names, separated by spaces, with the value that each of them holds.
pub(crate) type Attributes = &'static [(&'static str, Value)];

impl Attribute {
    /// Refuses it unless it has the form of `value`.
    pub fn check(&self, value: Value) -> Result<(), homeon_input::Error> {
        let Self { name, value: text, at, .. } = self;
        if text.len() > MAX_VALUE_BYTES {
            let message = format!("`{name}` is longer than {MAX_VALUE_BYTES} bytes");
            return Err(at.error(message, "shorten it"));
        }
        match fault(name, text, value) {
            Some((fault, help)) => Err(at.error(format!("{name}={text:?} {fault}"), help)),
            None => Ok(()),
        }
    }
}

/// What is wrong with `text` as a `value`, and the fix.
fn fault(name: &str, text: &str, value: Value) -> Option<(&'static str, String)> {
    let (fewest, most) = match value {
        Numbers(fewest, most) | Unsigned(fewest, most) => (fewest, most),
        Direction(count) | Bounds(count) => (count, count),
        Only(neutral) if neutral.contains(|letter: char| letter.is_ascii_digit()) => (1, 6),
        Choice(words) if !among(text, words) => {
            return Some(("is not a choice", suggest(text, words.split(' '))));
        }
        Integer if text.trim().parse::<i32>().is_err() => {
            return Some(("is not a whole number", "write a whole number, like 1".into()));
        }
        Euler if text.len() != 3 || !text.chars().all(|axis| "xyzXYZ".contains(axis)) => {
            return Some(("is not three axes", "write three of x, y, z, X, Y and Z".into()));
        }
        _ => return None,
    };
    let mut numbers = numbers(text);
    if let Bounds(_) = value {
        numbers.iter_mut().for_each(|number| *number = number.clamp(-MAX_NUMBER, MAX_NUMBER));
    }
    if numbers.iter().any(|number| !number.is_finite()) {
        Some((
            "holds something that is not a finite number",
            "write numbers like 0.5, with spaces between them".into(),
        ))
    } else if numbers.iter().any(|number| number.abs() > MAX_NUMBER) {
        Some(("is too large", format!("keep numbers within ±{MAX_NUMBER:e}")))
    } else if !(fewest..=most).contains(&numbers.len()) {
        let count = if fewest == most { most.to_string() } else { format!("{fewest} to {most}") };
        Some(("has the wrong count of numbers", format!("write {count}")))
    } else if matches!(value, Unsigned(..)) && numbers.iter().any(|number| *number < 0.0) {
        Some(("is negative", "write a positive number".into()))
    } else if matches!(value, Direction(_)) && length(name, &numbers) < 1e-10 {
        Some(("gives no direction", "write axes that are neither zero nor parallel".into()))
    } else {
        None
    }
}

/// The length of the vector that has to be normalised to use attribute `name`.
fn length(name: &str, numbers: &[f64]) -> f64 {
    let first = Vector3::from_row_slice(&numbers[..3]);
    match name {
        "quat" | "refquat" | "quat_xyzw" => first.norm() + numbers[3].abs(),
        "xyaxes" => first.cross(&Vector3::from_row_slice(&numbers[3..])).norm(),
        _ => first.norm(),
    }
}
