//! Finding the header and the separator, by the names that the header must have.

use std::cmp::Reverse;

use super::numbers::is_number;
use super::records::Records;
use crate::wording::shown;
use crate::{Error, suggest};

/// The first is taken for a file of one column, whose commas can then only be inside numbers.
const SEPARATORS: [u8; 4] = *b";\t,|";
/// How far down the header may be.
const MAX_ROWS_ABOVE: usize = 200;
const MAX_BYTES_ABOVE: usize = 1 << 20;

pub struct Header {
    pub separator: u8,
    pub line: usize,
    pub names: Vec<String>,
}

impl Header {
    /// The row that has all `required` names.
    pub fn find(text: &str, required: &[&str]) -> Result<Self, Error> {
        if text.trim().is_empty() {
            return Err(Error::new("the file is empty").help("save the data into it again"));
        }
        let top = &text[..text.floor_char_boundary(MAX_BYTES_ABOVE)];
        let readings = SEPARATORS.map(|separator| Self::rows(top, separator));
        let found = (readings.iter().enumerate())
            .filter_map(|(reading, rows)| Some((reading, Self::among(rows, required)?)));
        match found.min_by_key(|&(reading, row)| Reverse(readings[reading][row].names.len())) {
            Some((reading, row)) => {
                Ok(readings.into_iter().nth(reading).expect("it was found there").swap_remove(row))
            }
            None => Err(Self::explain(readings.iter().flatten(), required)),
        }
    }

    /// Where the column of this name is, if there is one.
    pub fn place(&self, name: &str) -> Result<Option<usize>, Error> {
        match places(self.names.iter().map(String::as_str), name)[..] {
            [] => Ok(None),
            [place] => Ok(Some(place)),
            [first, second, ..] => Err(Error::new(format!(
                "columns {} and {} are both named {}",
                first + 1,
                second + 1,
                shown(name)
            ))
            .help("rename one of them")),
        }
    }

    fn rows(text: &str, separator: u8) -> Vec<Self> {
        let (mut records, mut rows) = (Records::new(text, separator), Vec::new());
        while let Some(record) = records.next().filter(|_| rows.len() <= MAX_ROWS_ABOVE) {
            if !record.is_empty() && !record.cell(0).starts_with("sep=") {
                let mut names: Vec<_> = record.cells().map(str::to_owned).collect();
                // NumPy writes its header as a comment.
                names[0] = names[0].strip_prefix("# ").unwrap_or(&names[0]).to_owned();
                rows.push(Self { separator, line: record.line, names });
            }
        }
        rows
    }

    /// A title may repeat a name, so the last match above the column's numbers counts.
    fn among(rows: &[Self], required: &[&str]) -> Option<usize> {
        let mut found: Option<(usize, usize)> = None;
        for (index, row) in rows.iter().enumerate() {
            if found.and_then(|(_, place)| row.names.get(place)).is_some_and(|cell| is_number(cell))
            {
                break;
            }
            if row.lacks(required).is_none() {
                found = Some((index, places(row.names.iter().map(String::as_str), required[0])[0]));
            }
        }
        found.map(|(index, _)| index)
    }

    fn lacks<'a>(&self, required: &[&'a str]) -> Option<&'a str> {
        required.iter().copied().find(|name| self.place(name) == Ok(None))
    }

    fn has_numbers(&self) -> bool {
        self.names.iter().any(|name| is_number(name))
    }

    /// Why no row has all names, judged by the widest row that looks like a header.
    fn explain<'a>(rows: impl Iterator<Item = &'a Self> + Clone, required: &[&str]) -> Error {
        let width = |row: &Self| row.names.iter().filter(|name| !name.is_empty()).count();
        let numbers = rows.clone().filter(|row| row.has_numbers());
        let first_numbers = numbers.map(|row| row.line).min();
        let likely = rows.filter(|row| first_numbers.is_none_or(|line| row.line < line));
        let nearness = |row: &Self| first_numbers.map_or(row.line, |line| line - row.line);
        let Some(header) = likely.min_by_key(|row| (Reverse(width(row)), nearness(row))) else {
            return Error::new(format!("there is no header with a column {}", shown(required[0])))
                .help("add a first row that names the columns");
        };
        let name = header.lacks(required).expect("no row has all names");
        let names = header.names.iter().filter(|name| !name.is_empty());
        let help = match &header.names[..] {
            [only] if only.split_whitespace().count() > 1 && only.contains(name) => {
                format!(
                    "the header is {}: separate columns by commas, semicolons or tabs",
                    shown(only)
                )
            }
            // Among very short names, each is a near miss of every other.
            few if name.len() < 3 && few.len() <= 16 => {
                format!("use one of {}", Vec::from_iter(names.map(|name| shown(name))).join(", "))
            }
            _ => suggest(name, names.map(|name| shown(name).replace('"', ""))),
        };
        Error::new(format!("there is no column {}", shown(name))).help(help)
    }
}

/// Where `wanted` is among `names`: exactly, or else in any letter case and spacing.
pub fn places<'a>(names: impl Iterator<Item = &'a str> + Clone, wanted: &str) -> Vec<usize> {
    let plain = |name: &str| Vec::from_iter(name.split_whitespace()).join(" ").to_lowercase();
    let matching = |is_match: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let found =
            names.clone().enumerate().filter(|(_, name)| !name.is_empty() && is_match(name));
        found.map(|(place, _)| place).collect()
    };
    let (exact, loosely) = (matching(&|name| name == wanted), plain(wanted));
    if exact.is_empty() { matching(&|name| plain(name) == loosely) } else { exact }
}
