//! Columns of numbers from a CSV file, as people and spreadsheets save it.

mod column;
mod header;
mod numbers;
mod order;
mod records;

pub use self::column::Column;
use self::header::Header;
pub use self::numbers::Decimal;
use self::numbers::Numbers;
use self::order::Order;
use self::records::{Record, Records};
use crate::{Error, File};

const MAX_BYTES: u64 = 256 << 20;
const MAX_ROWS: usize = 10_000_000;
const MAX_LINE_BYTES: usize = 1 << 20;

/// Columns of one length, in the order of time.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// Those that were asked for.
    pub columns: Vec<Column>,
    /// What was doubtful in the file.
    pub warnings: Vec<String>,
}

/// What to read from a CSV file. Other columns may hold anything.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted<'a> {
    /// At least one column that must have a number in every row.
    pub required: &'a [&'a str],
    /// A column that may be absent or have empty cells.
    pub optional: Option<&'a str>,
    /// The decimal mark, if it is not to be told from the numbers.
    pub decimal: Option<Decimal>,
}

impl Table {
    /// Reads the wanted columns of a file.
    pub fn read(file: &File, wanted: Wanted) -> Result<Self, Error> {
        let text = file.text_within(MAX_BYTES)?;
        let header = Header::find(&text, wanted.required).map_err(|error| error.at(file))?;
        check_size(&text, header.line, file)?;
        let mut columns: Vec<Numbers> = Vec::new();
        let names = wanted.required.iter().map(|&name| (name, true));
        for (name, is_required) in names.chain(wanted.optional.map(|name| (name, false))) {
            let place = header.place(name).map_err(|error| error.at(file))?;
            if let Some(place) = place.filter(|&at| columns.iter().all(|known| known.place != at)) {
                columns.push(Numbers::new(&header.names[place], place, is_required));
            }
        }

        let at = |line: usize| format!("{file}:{line}");
        let (mut records, mut order) = (Records::new(&text, header.separator), Order::default());
        let (mut rows, mut first_gap) = (0, None);
        while let Some(record) = records.next() {
            if record.line <= header.line || record.is_empty() {
                continue;
            }
            rows += 1;
            if rows > 1 && record.follows_gap {
                first_gap.get_or_insert(record.line - 1);
            }
            check_shape(record, &header, columns[0].place)
                .and_then(|()| columns.iter_mut().try_for_each(|column| column.push(record)))
                .map_err(|error| error.at(at(record.line)))?;
            order.push(record);
        }
        if rows == 0 {
            let error = Error::new("there are no rows below the header").at(at(header.line));
            return Err(error.help("add a row for each step in time"));
        }

        let mut warnings =
            Vec::from_iter(order.check().map_err(|(line, error)| error.at(at(line)))?);
        // With more columns, a row whose value is missing would still have its other cells.
        warnings.extend(first_gap.filter(|_| header.names.len() == 1).map(|line| {
            format!("empty lines were skipped, the first at {}; fill in any that stand for a missing value", at(line))
        }));
        let elsewhere = columns.iter().find_map(Numbers::decimal);
        let finish = |column: Numbers| {
            let finished = column.finish(wanted.decimal, elsewhere, header.separator);
            finished.map_err(|(line, error)| error.at(at(line)))
        };
        Ok(Self { columns: columns.into_iter().map(finish).collect::<Result<_, _>>()?, warnings })
    }

    /// The column of this name, in any letter case.
    pub fn column(&self, name: &str) -> Option<&Column> {
        let places = header::places(self.columns.iter().map(|column| &*column.name), name);
        places.first().map(|&place| &self.columns[place])
    }

    /// How many values each column has.
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.values.len())
    }
}

/// Goes by lines alone, which is far quicker than reading the rows below the `header_line`.
fn check_size(text: &str, header_line: usize, file: &File) -> Result<(), Error> {
    let mut rest = text.as_bytes();
    while let Some(window) = rest.get(..=MAX_LINE_BYTES) {
        let Some(end) = window.iter().rposition(|&byte| byte == b'\n') else {
            let error = Error::new(format!("this line is longer than {} MB", MAX_LINE_BYTES >> 20));
            let help = "write a row for each step in time, and leave out columns that are not used";
            return Err(error.at_offset(file, text, text.len() - rest.len()).help(help));
        };
        rest = &rest[end + 1..];
    }
    let above: usize = text.split_inclusive('\n').take(header_line).map(str::len).sum();
    let below = &text.as_bytes()[above - 1..];
    let starts = below.iter().zip(&below[1..]).filter(|&(&a, &b)| (a == b'\n') & (b != b'\n'));
    if starts.count() > MAX_ROWS {
        let error = Error::new(format!("the file has more than {MAX_ROWS} rows")).at(file);
        return Err(error.help("keep only the latest"));
    }
    Ok(())
}

/// Refuses a row whose cells may have slipped into other columns, or that has swallowed others.
fn check_shape(record: &Record, header: &Header, numeric: usize) -> Result<(), Error> {
    let width = header.names.len();
    let ends_in_separator = header.names[width - 1].is_empty();
    if record.cells().skip(width).any(|cell| ends_in_separator || !cell.is_empty()) {
        let cells = record.cells().count();
        return Err(Error::new(format!("this row has {cells} cells, but the header has {width}"))
            .help("put quotes around a cell that holds the separator, such as a number with a decimal comma"));
    }
    let is_row = |line: &str| {
        let cells: Vec<_> = line.split(char::from(header.separator)).collect();
        cells.len() == width && numbers::is_number(cells[numeric].trim())
    };
    let mut long_cells = record.cells().filter(|cell| cell.contains('\n'));
    if long_cells.any(|cell| cell.lines().skip(1).any(is_row)) {
        return Err(Error::new("a quote opens in this row and runs on into the rows below")
            .help("close the quote, or remove it"));
    }
    Ok(())
}
