//! The one look that every plot has. A plot describes a [`Figure`] and never draws.

mod draw;
mod series;
mod style;

use std::ops::Range;

pub use self::series::Series;
pub use self::style::{Colour, INK, MUTED, PALETTE};

/// Panels, one above the other, that share their horizontal axis.
pub struct Figure {
    pub title: String,
    /// Lines of smaller text beneath the title.
    pub notes: Vec<String>,
    pub x: Axis,
    pub panels: Vec<Panel>,
}

/// What a direction measures.
pub struct Axis {
    /// With its unit, as in "Time (s)".
    pub label: &'static str,
    pub range: Range<f64>,
    /// Whether it counts, so that only whole numbers are marked.
    pub counts: bool,
}

pub enum Panel {
    /// Curves, on a vertical axis that fits them all.
    Lines { label: &'static str, height: u32, lines: Vec<Line> },
    /// One row of bars for each thing that is on or off.
    Intervals(Vec<Group>),
}

pub struct Line {
    /// Its entry in the legend.
    pub name: String,
    pub colour: Colour,
    pub series: Series,
}

/// Rows that share a colour and an entry in the legend.
pub struct Group {
    pub name: String,
    pub colour: Colour,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub name: String,
    pub intervals: Vec<Range<f64>>,
}

impl Axis {
    pub fn time(range: Range<f64>) -> Self {
        Self { label: "Time (s)", range, counts: false }
    }
}

/// A number without trailing zeros, rounding noise or a negative zero.
pub fn plain_number(value: f64) -> String {
    if value.abs() >= 1e6 {
        return format!("{value:.2e}");
    }
    let digits = format!("{value:.6}");
    match digits.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".to_owned(),
        digits => digits.replace('-', "−"),
    }
}
