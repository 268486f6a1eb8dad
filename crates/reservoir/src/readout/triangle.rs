//! All that a least-squares problem needs to remember of its rows.

use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Mat, MatMut, Par};

use super::householder::{Householder, Shape};
use crate::Readout;

/// The R of [1, states] = QR, with Qᵀ · targets.
#[derive(Clone, Debug)]
pub(super) struct Triangle {
    /// Both transposed: Rᵀ, then a row for each output.
    pub(super) factor: Mat<f64>,
    /// For each output, the sum of squares that no readout can explain.
    pub(super) unexplained: Vec<f64>,
    /// The multiple of Σ weights² that it holds besides the rows' squared errors.
    pub(super) penalty: f64,
}

impl Triangle {
    pub(super) fn new(features: usize, outputs: usize) -> Self {
        Self {
            factor: Mat::zeros(1 + features + outputs, 1 + features),
            unexplained: vec![0.0; outputs],
            penalty: 0.0,
        }
    }

    /// Takes in `rows`, each stored as a column, and spends them.
    pub(super) fn absorb(
        &mut self,
        mut rows: MatMut<f64>,
        shape: Shape,
        householder: &mut Householder,
    ) {
        householder.update(self.factor.as_mut(), rows.rb_mut(), shape);
        let targets = rows.rb().get(self.factor.ncols().., ..);
        for (sum, rest) in self.unexplained.iter_mut().zip(targets.row_iter()) {
            *sum += rest.iter().map(|value| value * value).sum::<f64>();
        }
    }

    /// Takes in all rows of `other`.
    pub(super) fn merge(&mut self, mut other: Self) {
        // The first pivot is the root of the number of rows.
        if self.factor[(0, 0)] == 0.0 {
            *self = other;
            return;
        }
        let (columns, unknowns) = self.factor.shape();
        self.absorb(
            other.factor.as_mut(),
            Shape::Triangular,
            &mut Householder::new(columns, unknowns),
        );
        self.unexplained.iter_mut().zip(other.unexplained).for_each(|(sum, more)| *sum += more);
        self.penalty += other.penalty;
    }

    /// The readout with the least Σ errors² + `penalty` · Σ weights².
    pub(super) fn solve(&self, penalty: f64) -> Readout {
        let (unknowns, mut system) = (self.factor.ncols(), self.clone());
        if penalty > self.penalty {
            let mut damping = Self::new(unknowns - 1, self.unexplained.len());
            let weights = damping.factor.submatrix_mut(1, 1, unknowns - 1, unknowns - 1);
            weights.diagonal_mut().fill((penalty - self.penalty).sqrt());
            system.merge(damping);
        }
        let (mut lower, targets) = system.factor.split_at_row_mut(unknowns);
        // A feature that is always zero has an empty row, so any pivot gives it no weight.
        let pivots = lower.rb_mut().diagonal_mut().column_vector_mut().iter_mut();
        pivots.filter(|pivot| **pivot == 0.0).for_each(|pivot| *pivot = 1.0);
        let mut solutions = targets.rb().transpose().to_owned();
        lower.rb().transpose().solve_upper_triangular_in_place(&mut solutions);
        let (intercepts, weights) = (0..solutions.ncols())
            .map(|output| (solutions[(0, output)], solutions.col_as_slice(output)[1..].to_vec()))
            .unzip();
        Readout { intercepts, weights }
    }

    /// Each output's sum of squared errors.
    pub(super) fn squared_errors(&self, readout: &Readout) -> Vec<f64> {
        let (unknowns, outputs) = (self.factor.ncols(), self.unexplained.len());
        let solutions = Mat::from_fn(unknowns, outputs, |unknown, output| match unknown {
            0 => readout.intercepts[output],
            _ => readout.weights[output][unknown - 1],
        });
        let (lower, targets) = self.factor.split_at_row(unknowns);
        let (mut residuals, full) = (targets.transpose().to_owned(), BlockStructure::Rectangular);
        let upper = BlockStructure::TriangularUpper;
        matmul(
            &mut residuals,
            full,
            Accum::Add,
            lower.transpose(),
            upper,
            &solutions,
            full,
            -1.0,
            Par::Seq,
        );
        let squares = |values: &[f64]| values.iter().map(|value| value * value).sum::<f64>();
        let error = |output: usize| {
            let sum = squares(residuals.col_as_slice(output)) + self.unexplained[output]
                - self.penalty * squares(&readout.weights[output]);
            // Unlike `max`, this keeps a NaN.
            sum.clamp(0.0, f64::INFINITY)
        };
        (0..outputs).map(error).collect()
    }
}
