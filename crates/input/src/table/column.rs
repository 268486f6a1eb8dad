//! One column of a table.

/// Named numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// As the header spells it.
    pub name: String,
    /// Finite, except that an empty cell of an optional column is NaN.
    pub values: Vec<f64>,
}
