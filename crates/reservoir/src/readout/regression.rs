//! Ridge regression by QR, on rows that arrive one at a time.
//!
//! A delay reservoir's states are so alike that their condition number is near 10¹⁶. The normal
//! equations would square it, so all that is kept is the triangle R of [1, states] = QR.

use faer::Mat;

use super::gram::Gram;
use super::householder::{Householder, Shape};
use super::triangle::Triangle;
use crate::Readout;

/// Rows that are folded into the triangle together. Near a power of two, columns would fight over
/// the same places in the cache.
const BLOCK: usize = 408;

/// A least-squares problem whose memory does not grow with its number of rows.
///
/// Rows that are not finite give readouts and errors that are not finite.
#[derive(Clone, Debug)]
pub struct Regression {
    features: usize,
    rows: usize,
    smallest_ridge: f64,
    triangle: Triangle,
    householder: Householder,
    gram: Gram,
    /// Each column is a row of [1, state, targets] that waits its turn.
    block: Mat<f64>,
    waiting: usize,
}

impl Regression {
    /// Ridges that between them suit every model.
    pub const RIDGES: [f64; 9] = [1e-24, 1e-21, 1e-18, 1e-15, 1e-12, 1e-9, 1e-7, 1e-5, 1e-3];

    /// A problem with no rows yet.
    pub fn new(features: usize, outputs: usize) -> Self {
        Self::with_smallest_ridge(features, outputs, 0.0)
    }

    /// A problem in which any smaller ridge will count as `ridge`.
    ///
    /// Rows then cost half as much wherever that ridge is large enough to hide the rounding
    /// of their Gram matrix: from about 10⁻⁹ of the features' summed variances.
    pub fn with_smallest_ridge(features: usize, outputs: usize, ridge: f64) -> Self {
        let columns = 1 + features + outputs;
        Self {
            features,
            rows: 0,
            smallest_ridge: ridge,
            triangle: Triangle::new(features, outputs),
            householder: Householder::new(columns, BLOCK),
            gram: Gram::new(features, outputs, ridge),
            block: Mat::zeros(columns, BLOCK),
            waiting: 0,
        }
    }

    /// Adds a state and the outputs that it should give.
    pub fn push(&mut self, state: &[f64], targets: &[f64]) {
        let row = self.block.col_as_slice_mut(self.waiting);
        row[0] = 1.0;
        row[1..=self.features].copy_from_slice(state);
        row[1 + self.features..].copy_from_slice(targets);
        self.rows += 1;
        self.waiting += 1;
        if self.waiting == BLOCK {
            self.fold();
        }
    }

    /// Adds all rows of `other`. The larger of their smallest ridges holds from then on.
    pub fn merge(&mut self, other: &mut Self) {
        assert_eq!(self.triangle.factor.shape(), other.triangle.factor.shape());
        self.triangle.merge(other.settle().clone());
        self.rows += other.rows;
        self.smallest_ridge = self.smallest_ridge.max(other.smallest_ridge);
    }

    /// The readout with the least mean squared error + `ridge` · Σ weights². The intercepts are free.
    pub fn solve(&mut self, ridge: f64) -> Readout {
        let penalty = ridge.max(self.smallest_ridge) * self.rows as f64;
        self.settle().solve(penalty)
    }

    /// Each output's mean squared error on these rows.
    pub fn mean_squared_errors(&mut self, readout: &Readout) -> Vec<f64> {
        let rows = self.rows.max(1) as f64;
        self.settle().squared_errors(readout).into_iter().map(|sum| sum / rows).collect()
    }

    /// Chooses the ridge that does best on `validation`, summed over outputs, then takes those rows
    /// in too and solves with it. Returns the ridge with the readout.
    pub fn solve_validated(&mut self, validation: &mut Self, ridges: &[f64]) -> (Readout, f64) {
        let mut error =
            |ridge: f64| validation.mean_squared_errors(&self.solve(ridge)).iter().sum::<f64>();
        let ridge = match ridges {
            [only] => *only,
            _ => {
                let tried = ridges.iter().map(|&ridge| (error(ridge), ridge));
                let usable = tried.filter(|(error, _)| error.is_finite());
                usable.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(ridges[0], |(_, ridge)| ridge)
            }
        };
        self.merge(validation);
        (self.solve(ridge), ridge)
    }

    /// Empties the block, by the cheaper route if that is safe.
    fn fold(&mut self) {
        let count = std::mem::take(&mut self.waiting);
        if count > 0 && !self.gram.try_absorb(&self.block, count) {
            self.triangle.absorb(
                self.block.subcols_mut(0, count),
                Shape::Full,
                &mut self.householder,
            );
        }
    }

    /// The triangle of all rows so far.
    fn settle(&mut self) -> &Triangle {
        self.fold();
        if let Some(triangle) = self.gram.drain() {
            self.triangle.merge(triangle);
        }
        &self.triangle
    }
}
