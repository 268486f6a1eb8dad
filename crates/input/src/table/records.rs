//! The rows of a CSV text, with their lines.

use csv::{Reader, ReaderBuilder, StringRecord};

/// Reads into one record again and again, since a file may have millions.
pub struct Records<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    record: Record,
}

#[derive(Default)]
pub struct Record {
    cells: StringRecord,
    /// Where it starts, from 1.
    pub line: usize,
    /// Whether empty lines came just before it.
    pub follows_gap: bool,
    /// It is only `""`, which is how a missing value is written where there is one column.
    is_quoted_blank: bool,
}

impl<'a> Records<'a> {
    /// `text` has `\n` line ends.
    pub fn new(text: &'a str, separator: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true);
        Self { text, reader: builder.from_reader(text.as_bytes()), record: Record::default() }
    }

    pub fn next(&mut self) -> Option<&Record> {
        let start = self.reader.position().clone();
        let record = &mut self.record;
        let was_empty = record.is_empty();
        let found = self.reader.read_record(&mut record.cells);
        // The reader passes over empty lines in silence.
        let rest = &self.text.as_bytes()[start.byte() as usize..];
        let gap = rest.iter().take_while(|&&byte| byte == b'\n').count();
        record.line = start.line() as usize + gap;
        record.follows_gap = gap > 0 || was_empty;
        record.is_quoted_blank = rest[gap..].starts_with(b"\"\"\n");
        found.expect("rows of any length are allowed, and the text is UTF-8").then_some(record)
    }
}

impl Record {
    /// Without the spaces around them, or the quotes that such a space has kept in place.
    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(tidy)
    }

    /// Empty if the row ends before it.
    pub fn cell(&self, place: usize) -> &str {
        self.cells.get(place).map_or("", tidy)
    }

    /// Whether it holds nothing, or only the fence of a pasted block of code.
    pub fn is_empty(&self) -> bool {
        !self.is_quoted_blank && self.cells().all(|cell| cell.is_empty() || cell.starts_with("```"))
    }
}

fn tidy(cell: &str) -> &str {
    let is_blank =
        |letter: char| letter.is_whitespace() || matches!(letter, '\u{200b}' | '\u{feff}');
    let cell = cell.trim_matches(is_blank);
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}
