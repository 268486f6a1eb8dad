//! Ridge regression by QR, on rows that arrive one at a time.
//!
//! A delay reservoir's states are so alike that their condition number is near 10¹⁶. The normal
//! equations would square it, so all that is kept is the triangle R of [1, states, targets] = QR.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::qr::no_pivoting::factor;
use faer::{Mat, MatMut, Par};

use crate::Readout;

/// Rows that wait to be folded into the triangle, for each of its columns.
const WAITING_ROWS_PER_COLUMN: usize = 8;

/// A least-squares problem whose memory does not grow with its number of rows.
#[derive(Clone, Debug)]
pub struct Regression {
    features: usize,
    outputs: usize,
    rows: usize,
    /// The triangle, then the rows that wait.
    stack: Mat<f64>,
    waiting: usize,
}

impl Regression {
    /// Ridges that between them suit every model.
    pub const RIDGES: [f64; 9] = [1e-24, 1e-21, 1e-18, 1e-15, 1e-12, 1e-9, 1e-7, 1e-5, 1e-3];

    /// A problem with no rows yet.
    pub fn new(features: usize, outputs: usize) -> Self {
        let columns = 1 + features + outputs;
        let stack =
            Mat::zeros(columns + (WAITING_ROWS_PER_COLUMN * columns).clamp(256, 4096), columns);
        Self { features, outputs, rows: 0, stack, waiting: 0 }
    }

    /// Adds a state and the outputs that it should give.
    pub fn push(&mut self, state: &[f64], targets: &[f64]) {
        assert_eq!([state.len(), targets.len()], [self.features, self.outputs]);
        self.append([1.0].iter().chain(state).chain(targets).copied());
        self.rows += 1;
    }

    /// Adds all rows of `other`.
    pub fn merge(&mut self, other: &mut Self) {
        other.fold();
        for row in 0..other.columns() {
            self.append(other.stack.row(row).iter().copied());
        }
        self.rows += other.rows;
    }

    /// The readout with the least mean squared error + `ridge` · Σ weights². The intercepts are free.
    pub fn solve(&mut self, ridge: f64) -> Readout {
        self.fold();
        let (unknowns, damping) = (1 + self.features, (ridge * self.rows as f64).sqrt());
        let mut system = Mat::from_fn(unknowns + self.features, self.columns(), |row, column| {
            match row.checked_sub(unknowns) {
                None => self.stack[(row, column)],
                Some(feature) => {
                    if column == feature + 1 {
                        damping
                    } else {
                        0.0
                    }
                }
            }
        });
        if ridge > 0.0 {
            triangularise(system.as_mut());
        }
        let solve = |output: usize| {
            let mut solution: Vec<f64> =
                system.col(unknowns + output).iter().take(unknowns).copied().collect();
            for unknown in (0..unknowns).rev() {
                let pivot = system[(unknown, unknown)];
                // A feature that never moves has no say.
                let value = if pivot == 0.0 { 0.0 } else { solution[unknown] / pivot };
                solution[unknown] = value;
                for (rest, entry) in solution[..unknown].iter_mut().zip(system.col(unknown).iter())
                {
                    *rest -= entry * value;
                }
            }
            (solution.remove(0), solution)
        };
        let (intercepts, weights) = (0..self.outputs).map(solve).unzip();
        Readout { intercepts, weights }
    }

    /// Each output's mean squared error on these rows.
    pub fn mean_squared_errors(&mut self, readout: &Readout) -> Vec<f64> {
        self.fold();
        let error = |output: usize| {
            let mut residual: Vec<f64> = self
                .stack
                .col(1 + self.features + output)
                .iter()
                .take(self.columns())
                .copied()
                .collect();
            let coefficients =
                [&readout.intercepts[output]].into_iter().chain(&readout.weights[output]);
            for (column, coefficient) in coefficients.enumerate() {
                for (rest, entry) in
                    residual[..=column].iter_mut().zip(self.stack.col(column).iter())
                {
                    *rest -= entry * coefficient;
                }
            }
            residual.iter().map(|rest| rest * rest).sum::<f64>() / self.rows.max(1) as f64
        };
        (0..self.outputs).map(error).collect()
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

    fn columns(&self) -> usize {
        self.stack.ncols()
    }

    fn append(&mut self, values: impl Iterator<Item = f64>) {
        let row = self.columns() + self.waiting;
        self.stack.row_mut(row).iter_mut().zip(values).for_each(|(entry, value)| *entry = value);
        self.waiting += 1;
        if row + 1 == self.stack.nrows() {
            self.fold();
        }
    }

    fn fold(&mut self) {
        if self.waiting > 0 {
            let rows = self.columns() + std::mem::take(&mut self.waiting);
            triangularise(self.stack.as_mut().subrows_mut(0, rows));
        }
    }
}

/// Replaces the top of a matrix with the R of its QR decomposition.
fn triangularise(mut matrix: MatMut<f64>) {
    let (rows, columns) = matrix.shape();
    let block = factor::recommended_block_size::<f64>(rows, columns);
    let mut reflectors = Mat::zeros(block, rows.min(columns));
    let needed =
        factor::qr_in_place_scratch::<f64>(rows, columns, block, Par::Seq, Default::default());
    let mut memory = MemBuffer::new(needed);
    factor::qr_in_place(
        matrix.as_mut(),
        reflectors.as_mut(),
        Par::Seq,
        MemStack::new(&mut memory),
        Default::default(),
    );
    for column in 0..columns {
        (column + 1..rows.min(columns)).for_each(|row| matrix[(row, column)] = 0.0);
    }
}
