//! What every TOML file must keep to.

use std::mem::replace;

use toml::de::DeValue;

use super::tree::{Node, find};
use crate::{Error, Key, Problem};

/// The newest `format` that this version reads, and the one it writes.
pub const FORMAT: u32 = 1;

/// A parser needs hundreds of bytes for each value, so the size of a file is no bound on its memory.
const MAX_MARKS: usize = 1_000_000;

pub(super) fn check_size(text: &str) -> Result<(), Error> {
    if marks(text).sum::<usize>() > MAX_MARKS {
        let message = format!("the file has more than {MAX_MARKS} marks of punctuation and gaps");
        let help = "check that this is the file you meant; in a controller, use modules";
        return Err(Error::new(message).help(help));
    }
    Ok(())
}

pub(super) fn check_format(tree: &Node) -> Result<(), Problem> {
    let key = Key::new("format");
    let fix = format!("start the file with `format = {FORMAT}`");
    let Some(format) = tree.get_ref().get("format") else {
        return Err(key.problem("the file does not say its format", fix));
    };
    match format.get_ref().as_integer().and_then(|number| number.as_str().parse::<u64>().ok()) {
        None if format.get_ref().is_str() => {
            Err(key.problem("the format is text, not a number", "write numbers without quotes"))
        }
        Some(0) | None => Err(key.problem("there is no such format", fix)),
        Some(newer) if newer > FORMAT.into() => Err(key.problem(
            format!("the file has format {newer}, and this Homeon reads up to format {FORMAT}"),
            "update Homeon to the version that wrote the file",
        )),
        Some(_) => Ok(()),
    }
}

/// What each byte of `text` counts for. Each token has a mark, and a run of spaces is one.
fn marks(text: &str) -> impl Iterator<Item = usize> {
    let (mut last_byte, mut last_mark) = (0, 0);
    text.bytes().map(move |byte| {
        let is_repeat = replace(&mut last_byte, byte) == b' ' && byte == b' ';
        if is_repeat || !b" \t\r\n,.=#\"'[]{}".contains(&byte) {
            return 0;
        }
        // A further dot in a key makes a table, which takes three marks in any other way.
        if replace(&mut last_mark, byte) == b'.' && byte == b'.' { 3 } else { 1 }
    })
}

pub(super) fn check_numbers(tree: &Node, is_fine: fn(&DeValue) -> bool) -> Result<(), Problem> {
    match find(tree, &|_, node| !is_fine(node.get_ref())) {
        Some(key) => Err(key.problem(
            format!("`{key}` is too large, or not a finite number"),
            "write an ordinary number such as 0.5, or leave the key out",
        )),
        None => Ok(()),
    }
}

/// Whether [`crate::Document::editable`] can hold it. The reader alone would take larger numbers.
pub(super) fn fits_an_editor(value: &DeValue) -> bool {
    match value {
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix()).is_ok(),
        DeValue::Float(number) if number.as_str().ends_with(char::is_alphabetic) => true,
        DeValue::Float(number) => number.as_str().parse().is_ok_and(f64::is_finite),
        _ => true,
    }
}

pub(super) fn is_ordinary(value: &DeValue) -> bool {
    match value {
        DeValue::Float(number) => number.as_str().parse().is_ok_and(f64::is_finite),
        other => fits_an_editor(other),
    }
}
