//! Transposing without leaving the cache.

use faer::reborrow::ReborrowMut;
use faer::{MatMut, MatRef};

/// The numbers in a cache line.
const LINE: usize = 8;

/// Sets `to[(j, i)]` to `change(i, from[(i, j)])`. Both have contiguous columns.
pub(super) fn transpose(
    from: MatRef<f64>,
    mut to: MatMut<f64>,
    change: impl Fn(usize, f64) -> f64,
) {
    let (rows, columns) = from.shape();
    let whole = columns - columns % LINE;
    let source = |column| from.col(column).try_as_col_major().expect("contiguous").as_slice();
    // Reading several columns side by side fills each line of the result in one go.
    for start in (0..whole).step_by(LINE) {
        let sources: [_; LINE] = std::array::from_fn(|offset| &source(start + offset)[..rows]);
        let lines = to.rb_mut().submatrix_mut(start, 0, LINE, rows).col_iter_mut();
        for (row, line) in (0..rows).zip(lines) {
            let line = line.try_as_col_major_mut().expect("contiguous").as_slice_mut();
            for (entry, source) in line[..LINE].iter_mut().zip(&sources) {
                *entry = change(row, source[row]);
            }
        }
    }
    for column in whole..columns {
        for (row, &value) in source(column).iter().enumerate() {
            to[(column, row)] = change(row, value);
        }
    }
}
