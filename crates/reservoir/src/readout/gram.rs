//! A route to the triangle at half the cost, for problems whose ridge hides its rounding.
//!
//! The Cholesky factor of XᵀX + λNI is the triangle of N rows X with the ridge λ. Forming and
//! factoring that matrix is exact for one that is off by at most k·u·‖xᵢ‖‖xⱼ‖ in each entry, where
//! u is the unit roundoff and k the length of the longest chain of sums. That changes the objective's
//! curvature in any direction by a share of at most δ = 4·k·u·trace(XᵀX) / λN, the 4 being for the
//! free intercept. Rows are taken only while δ stays under [`WORST_ERROR`], and they are centred
//! first to keep the trace small.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Mat, Par};

use super::transpose::transpose;
use super::triangle::Triangle;

/// The bound δ, were every rounding to err the same way. It moves the objective by about δ².
const WORST_ERROR: f64 = 1e-3;

/// Sums of products of centred rows.
#[derive(Clone, Debug)]
pub(super) struct Gram {
    ridge: f64,
    /// The upper triangle for [1, states], then a column for each output.
    products: Mat<f64>,
    /// A block, with each column contiguous: faer multiplies that a quarter faster.
    centred: Mat<f64>,
    /// Each column's mean in the first block, and 0 for the column of ones.
    centre: Vec<f64>,
    /// Each centred column's sum of squares.
    squares: Vec<f64>,
    /// What `squares` would be with the block on offer.
    offered: Vec<f64>,
    rows: usize,
    blocks: usize,
    longest_block: usize,
}

impl Gram {
    pub(super) fn new(features: usize, outputs: usize, ridge: f64) -> Self {
        let columns = 1 + features + outputs;
        Self {
            ridge,
            // These two grow once a block is taken.
            products: Mat::zeros(1 + features, 0),
            centred: Mat::new(),
            centre: vec![0.0; columns],
            squares: vec![0.0; columns],
            offered: vec![0.0; columns],
            rows: 0,
            blocks: 0,
            longest_block: 0,
        }
    }

    /// Takes the first `count` rows, each a column of `block`, if that is safe.
    pub(super) fn try_absorb(&mut self, block: &Mat<f64>, count: usize) -> bool {
        if self.rows == 0 {
            self.find_centre(block, count);
        }
        if !self.is_safe_with(block, count) {
            return false;
        }
        std::mem::swap(&mut self.squares, &mut self.offered);
        self.rows += count;
        self.blocks += 1;
        self.longest_block = self.longest_block.max(count);

        let (columns, unknowns) = (block.nrows(), self.products.nrows());
        self.products.resize_with(unknowns, columns, |_, _| 0.0);
        self.centred.resize_with(block.ncols(), columns, |_, _| 0.0);
        let mut centred = self.centred.subrows_mut(0, count);
        transpose(block.subcols(0, count), centred.rb_mut(), |column, value| {
            value - self.centre[column]
        });

        let (states, targets) = centred.rb().split_at_col(unknowns);
        let (square, cross) = self.products.split_at_col_mut(unknowns);
        let (upper, full) = (BlockStructure::TriangularUpper, BlockStructure::Rectangular);
        triangular::matmul(
            square,
            upper,
            Accum::Add,
            states.transpose(),
            full,
            states,
            full,
            1.0,
            Par::Seq,
        );
        matmul(cross, Accum::Add, states.transpose(), targets, 1.0, Par::Seq);
        true
    }

    /// Hands over the triangle of the rows taken, if any, with their share of the ridge in it.
    pub(super) fn drain(&mut self) -> Option<Triangle> {
        if self.rows == 0 {
            return None;
        }
        let (unknowns, columns) = (self.products.nrows(), self.centre.len());
        let empty = Self::new(unknowns - 1, columns - unknowns, self.ridge);
        let Self { products, centre, squares, rows, .. } = std::mem::replace(self, empty);
        let mut factor = Mat::zeros(columns, unknowns);
        transpose(products.as_ref(), factor.as_mut(), |_, value| value);
        let penalty = self.ridge * rows as f64;
        (1..unknowns).for_each(|feature| factor[(feature, feature)] += penalty);

        let (mut square, mut cross) = factor.split_at_row_mut(unknowns);
        let mut memory = MemBuffer::new(cholesky_in_place_scratch::<f64>(
            unknowns,
            Par::Seq,
            Default::default(),
        ));
        let stack = MemStack::new(&mut memory);
        cholesky_in_place(square.rb_mut(), Default::default(), Par::Seq, stack, Default::default())
            .expect("the ridge outweighs all rounding");
        // faer may leave its workings above the diagonal.
        (1..unknowns)
            .for_each(|column| square.rb_mut().col_mut(column).subrows_mut(0, column).fill(0.0));
        square.rb().solve_lower_triangular_in_place(cross.rb_mut().transpose_mut());
        let explained = cross.rb().row_iter().map(|row| row.squared_norm_l2());
        let unexplained =
            squares[unknowns..].iter().zip(explained).map(|(all, part)| all - part).collect();

        // Centring took a multiple of the first column from the others, so it touched one row of R.
        let root = factor[(0, 0)];
        factor
            .col_as_slice_mut(0)
            .iter_mut()
            .zip(centre)
            .for_each(|(entry, centre)| *entry += root * centre);
        Some(Triangle { factor, unexplained, penalty })
    }

    fn find_centre(&mut self, block: &Mat<f64>, count: usize) {
        self.centre.fill(0.0);
        let share = (count as f64).recip();
        for row in 0..count {
            let values = block.col_as_slice(row);
            self.centre.iter_mut().zip(values).for_each(|(mean, value)| *mean += share * value);
        }
        self.centre[0] = 0.0;
    }

    fn is_safe_with(&mut self, block: &Mat<f64>, count: usize) -> bool {
        self.offered.copy_from_slice(&self.squares);
        for row in 0..count {
            let centred = block
                .col_as_slice(row)
                .iter()
                .zip(&self.centre)
                .map(|(value, centre)| value - centre);
            self.offered.iter_mut().zip(centred).for_each(|(sum, value)| *sum += value * value);
        }
        let unknowns = self.products.nrows();
        let trace: f64 = self.offered[1..unknowns].iter().sum();
        let chain = self.longest_block.max(count) + self.blocks + unknowns + 4;
        let rounding = 2.0 * f64::EPSILON * chain as f64 * trace;
        let penalty = self.ridge * (self.rows + count) as f64;
        // The bound holds only clear of overflow and underflow.
        (1e-100..1e100).contains(&penalty)
            && self.offered.iter().all(|sum| sum.is_finite())
            && rounding <= WORST_ERROR * penalty
    }
}
