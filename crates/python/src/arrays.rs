//! Arrays of f64 as bytes in this machine's order.

use homeon_experiment::Metrics;
use homeon_input::Error;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict};

/// The most values in an array that is returned: 1 GB.
pub const MAX_VALUES: usize = 1 << 27;

/// The numbers in `bytes`, which must be whole rows of this `width`.
pub fn rows(bytes: &[u8], width: usize) -> Result<Vec<f64>, Error> {
    if !bytes.len().is_multiple_of(8 * width) {
        return Err(Error::new(format!("the array does not have rows of {width} numbers")));
    }
    Ok(bytes.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect())
}

/// Exactly `length` numbers.
pub fn vector(bytes: &[u8], length: usize) -> Result<Vec<f64>, Error> {
    if bytes.len() != 8 * length {
        return Err(Error::new(format!("the array does not have {length} numbers")));
    }
    rows(bytes, length)
}

/// Room for `subject`, a table of this size, unless it is too large.
pub fn room(subject: &str, rows: usize, columns: usize, help: &str) -> Result<Vec<f64>, Error> {
    let values = rows.saturating_mul(columns);
    if values > MAX_VALUES {
        let message = format!("{subject} would have {rows} rows of {columns} numbers: over 1 GB");
        return Err(Error::new(message).help(help));
    }
    Ok(Vec::with_capacity(values))
}

/// Numbers that reach Python as a bytearray.
pub struct Packed(pub Vec<f64>);

impl<'py> IntoPyObject<'py> for Packed {
    type Target = PyByteArray;
    type Output = Bound<'py, PyByteArray>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        PyByteArray::new_with(py, 8 * self.0.len(), |bytes| {
            let cells = bytes.as_chunks_mut().0.iter_mut();
            cells.zip(&self.0).for_each(|(cell, value)| *cell = value.to_ne_bytes());
            Ok(())
        })
    }
}

/// Metrics as a dict, in their order.
pub fn metrics_dict<'py>(py: Python<'py>, metrics: &Metrics) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    metrics.iter().try_for_each(|(name, value)| dict.set_item(name, value))?;
    Ok(dict)
}
