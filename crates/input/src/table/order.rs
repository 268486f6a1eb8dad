//! Signs that the rows are not steps in time: dates that run backwards, or totals at the end.

use super::records::Record;
use crate::Error;

const TOTALS: [&str; 9] =
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "average", "mean", "subtotal"];

#[derive(Default)]
pub struct Order {
    rows: usize,
    /// The column that has a date in the first row, and its latest date.
    date: Option<(usize, [u32; 6])>,
    forwards: usize,
    backwards: usize,
    first_backwards: usize,
    /// The row and line where a word such as "Total" first stands.
    first_total: Option<(usize, usize)>,
}

impl Order {
    pub fn push(&mut self, record: &Record) {
        self.rows += 1;
        if self.rows == 1 {
            self.date =
                record.cells().enumerate().find_map(|(place, cell)| Some((place, date(cell)?)));
        }
        if let Some((place, latest)) = &mut self.date
            && let Some(date) = date(record.cell(*place))
        {
            self.forwards += usize::from(date > *latest);
            if date < *latest {
                self.backwards += 1;
                if self.backwards == 1 {
                    self.first_backwards = record.line;
                }
            }
            *latest = date;
        }
        let is_total = |cell: &str| {
            TOTALS.iter().any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word))
        };
        if self.first_total.is_none() && record.cells().any(is_total) {
            self.first_total = Some((self.rows, record.line));
        }
    }

    /// A warning, or an error with its line.
    pub fn check(&self) -> Result<Option<String>, (usize, Error)> {
        // Higher up, the word is more likely a category.
        if let Some((_, line)) = self.first_total.filter(|&(row, _)| row > 3 && row + 3 > self.rows)
        {
            return Err((
                line,
                Error::new("this is a row of totals, not a step in time").help("delete it"),
            ));
        }
        let line = self.first_backwards;
        if self.backwards > self.forwards {
            let error = Error::new(
                "the dates run backwards, so the past would be predicted from the future",
            );
            return Err((line, error.help("sort the rows with the oldest first")));
        }
        Ok((self.backwards > 0).then(|| {
            format!("the date goes back at line {line}; rows are taken in the order of the file")
        }))
    }
}

/// The parts of a date that starts with its year, such as 2024-03 or 2024/3/9 14:00.
fn date(cell: &str) -> Option<[u32; 6]> {
    let (year, rest) = cell.split_at_checked(4)?;
    if !rest.starts_with(['-', '/']) || !year.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let mut parts = cell.split(|letter: char| !letter.is_ascii_digit()).flat_map(str::parse);
    Some(std::array::from_fn(|_| parts.next().unwrap_or(0)))
}
