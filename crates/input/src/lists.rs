//! Lists of a fixed length. By itself, TOML's reader drops the entries of one that is too long.

use serde::de::Error;
use serde::{Deserialize, Deserializer};

/// For `#[serde(deserialize_with)]` on an array, or on an optional one with a default.
pub fn exact_list<'de, D, T, List, const N: usize>(deserializer: D) -> Result<List, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
    List: FromList<T, N>,
{
    let entries: [T; N] = Vec::deserialize(deserializer)?.try_into().map_err(|found: Vec<T>| {
        D::Error::invalid_length(found.len(), &format!("a list of length {N}").as_str())
    })?;
    Ok(List::from_list(entries))
}

/// What [`exact_list`] can produce.
pub trait FromList<T, const N: usize> {
    fn from_list(entries: [T; N]) -> Self;
}

impl<T, const N: usize> FromList<T, N> for [T; N] {
    fn from_list(entries: [T; N]) -> Self {
        entries
    }
}

impl<T, const N: usize> FromList<T, N> for Option<[T; N]> {
    fn from_list(entries: [T; N]) -> Self {
        Some(entries)
    }
}
