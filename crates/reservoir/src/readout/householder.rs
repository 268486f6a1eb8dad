//! Folds rows into the triangle of a QR decomposition by blocked Householder reflections.
//!
//! This is LAPACK's triangular-pentagonal update (`tpqrt`). A general QR would spend time on the
//! triangle's zeros, and faer's also drops columns that look dependent, which are where a delay
//! reservoir keeps its memory.
//!
//! Everything is stored transposed, so that a row of data is a contiguous column. Reflection j is
//! I − τuuᵀ, where u is 1 in the triangle's row j and v in the new rows. Several make I − UTUᵀ,
//! with the upper triangular coupling T.

use faer::linalg::matmul::matmul;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, ColMut, Mat, MatMut, MatRef, Par};

use super::transpose::transpose;

/// Reflections that are applied together.
const PANEL: usize = 4 * LEAF;
/// Reflections that are found one by one. faer's kernels work on multiples of 12 rows.
const LEAF: usize = 12;
/// Below this a norm's reciprocal could overflow.
const UNDERFLOW: f64 = f64::MIN_POSITIVE / f64::EPSILON;

/// Where new rows may differ from zero.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Full,
    /// Row i starts at column i.
    Triangular,
}

/// Working memory for updates.
#[derive(Clone, Debug)]
pub(super) struct Householder {
    reflectors: Mat<f64>,
    coupling: Mat<f64>,
    scratch: Mat<f64>,
}

impl Householder {
    /// For up to so many `rows` at a time.
    pub(super) fn new(columns: usize, rows: usize) -> Self {
        Self {
            reflectors: Mat::zeros(rows, PANEL),
            coupling: Mat::zeros(PANEL, PANEL),
            scratch: Mat::zeros(columns, 2 * PANEL),
        }
    }

    /// Makes `triangle` that of itself stacked on `rows`. The targets in `rows` become the part
    /// that no readout can explain, and the rest of `rows` is spent.
    pub(super) fn update(
        &mut self,
        mut triangle: MatMut<f64>,
        mut rows: MatMut<f64>,
        shape: Shape,
    ) {
        let (columns, unknowns) = triangle.shape();
        for start in (0..unknowns).step_by(PANEL) {
            let end = unknowns.min(start + PANEL);
            let width = end - start;
            let height = match shape {
                Shape::Full => rows.ncols(),
                Shape::Triangular => end,
            };
            let mut reflectors = self.reflectors.submatrix_mut(0, 0, height, width);
            let mut coupling = self.coupling.submatrix_mut(0, 0, width, width);
            let strip = triangle.rb_mut().submatrix_mut(start, start, columns - start, width);
            let (corner, beside) = strip.split_at_row_mut(width);
            transpose(
                rows.rb().submatrix(start, 0, width, height),
                reflectors.rb_mut(),
                |_, value| value,
            );
            factor(corner, reflectors.rb_mut(), coupling.rb_mut(), self.scratch.as_mut());
            let rest = rows.rb_mut().submatrix_mut(end, 0, columns - end, height);
            reflect(reflectors.rb(), coupling.rb(), beside, rest, self.scratch.as_mut());
        }
    }
}

/// Folds a `panel` of columns into their `corner` of the triangle, and leaves the reflectors in it.
/// Halving it turns most of the work into matrix products.
fn factor(
    corner: MatMut<f64>,
    panel: MatMut<f64>,
    coupling: MatMut<f64>,
    mut scratch: MatMut<f64>,
) {
    let width = panel.ncols();
    if width <= LEAF {
        return factor_leaf(corner, panel, coupling);
    }
    let half = (width / 2).next_multiple_of(LEAF);
    let (first_corner, _, beside, second_corner) = corner.split_at_mut(half, half);
    let (mut first, mut second) = panel.split_at_col_mut(half);
    let (mut first_coupling, mut between, _, mut second_coupling) =
        coupling.split_at_mut(half, half);

    factor(first_corner, first.rb_mut(), first_coupling.rb_mut(), scratch.rb_mut());
    reflect(
        first.rb(),
        first_coupling.rb(),
        beside,
        second.rb_mut().transpose_mut(),
        scratch.rb_mut(),
    );
    factor(second_corner, second.rb_mut(), second_coupling.rb_mut(), scratch.rb_mut());

    // T₁₂ = −T₁ V₁ᵀ V₂ T₂
    let mut product = scratch.submatrix_mut(0, 0, half, width - half);
    matmul(&mut between, Accum::Replace, first.rb().transpose(), &second, 1.0, Par::Seq);
    matmul(&mut product, Accum::Replace, &first_coupling, &between, 1.0, Par::Seq);
    matmul(&mut between, Accum::Replace, &product, &second_coupling, -1.0, Par::Seq);
}

fn factor_leaf(mut corner: MatMut<f64>, mut panel: MatMut<f64>, mut coupling: MatMut<f64>) {
    let width = panel.ncols();
    for column in 0..width {
        let strength =
            make_reflector(&mut corner[(column, column)], panel.rb_mut().col_mut(column));
        // Overlaps with earlier columns give the coupling, and with later ones the reflection.
        let mut overlaps = [0.0; LEAF];
        let into = ColMut::from_slice_mut(&mut overlaps[..width]);
        matmul(into, Accum::Replace, panel.rb().transpose(), panel.rb().col(column), 1.0, Par::Seq);

        for row in 0..column {
            let sum: f64 =
                (row..column).map(|inner| coupling[(row, inner)] * overlaps[inner]).sum();
            coupling[(row, column)] = -strength * sum;
        }
        coupling[(column, column)] = strength;

        for later in column + 1..width {
            overlaps[later] = strength * (corner[(later, column)] + overlaps[later]);
            corner[(later, column)] -= overlaps[later];
        }
        let (done, rest) = panel.rb_mut().split_at_col_mut(column + 1);
        let amounts = MatRef::from_row_major_slice(&overlaps[column + 1..width], 1, rest.ncols());
        matmul(rest, Accum::Add, done.rb().subcols(column, 1), amounts, -1.0, Par::Seq);
    }
}

/// Moves all of `column`'s length into `pivot`, replaces it by the v that does so, and returns τ.
fn make_reflector(pivot: &mut f64, mut column: ColMut<f64>) -> f64 {
    let norm = column.norm_l2();
    if norm < UNDERFLOW {
        return 0.0;
    }
    // The opposite sign avoids cancellation.
    let length = -libm::hypot(*pivot, norm).copysign(*pivot);
    let gap = std::mem::replace(pivot, length) - length;
    column *= faer::Scale(gap.recip());
    -gap / length
}

/// Applies reflections to later columns: their entries `beside` the corner, and in the new `rows`.
fn reflect(
    reflectors: MatRef<f64>,
    coupling: MatRef<f64>,
    mut beside: MatMut<f64>,
    rows: MatMut<f64>,
    scratch: MatMut<f64>,
) {
    let (later, width) = beside.shape();
    let (mut overlaps, mut amounts) =
        scratch.submatrix_mut(0, 0, later, 2 * width).split_at_col_mut(width);
    overlaps.copy_from(&beside);
    matmul(&mut overlaps, Accum::Add, &rows, reflectors, 1.0, Par::Seq);
    matmul(&mut amounts, Accum::Replace, &overlaps, coupling, 1.0, Par::Seq);
    beside -= &amounts;
    matmul(rows, Accum::Add, &amounts, reflectors.transpose(), -1.0, Par::Seq);
}
