//! The `cmaes` crate, turned inside out into ask and tell.
//!
//! The crate wants each candidate's value before it shows the next. To see a whole generation
//! first, a twin with the same seed is kept at the standard normal distribution, where its
//! candidates are the bare random draws, and these are shaped as the crate will shape them. `tell`
//! checks that it did, bit for bit. This needs no threads, and keeps the candidates in order.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard};

use cmaes::{CMAES, CMAESOptions, DVector, ObjectiveFunction, TerminationReason};
use homeon_math::Seed;

/// A deviation of this many ranges means that the distribution has run away.
const WIDEST: f64 = 1000.0;

type Point = DVector<f64>;

/// One unbounded run of CMA-ES, from its start until it stops itself.
pub(super) struct Strategy {
    search: Relayed,
    twin: Relayed,
    /// The principal axes of the covariance, each with the length of its deviation, by column.
    axes: Vec<f64>,
    candidates: Vec<Point>,
}

impl Strategy {
    pub fn new(mean: &[f64], sigma: f64, population: usize, seed: Seed) -> Self {
        let options = |mean: Vec<f64>, sigma| {
            (CMAESOptions::new(mean, sigma).population_size(population).seed(seed.0))
                // It is told ranks, whose history says nothing about progress.
                .tol_fun(0.0)
                .tol_fun_hist(0.0)
                .tol_x_up(WIDEST / sigma)
        };
        let search = Relayed::new(options(mean.into(), sigma));
        let mut strategy = Self {
            twin: Relayed::new(options(vec![0.0; mean.len()], 1.0)),
            axes: search.cmaes.covariance_matrix().as_slice().into(),
            search,
            candidates: Vec::new(),
        };
        strategy.draw();
        strategy
    }

    pub fn candidates(&self) -> impl Iterator<Item = &[f64]> {
        self.candidates.iter().map(Point::as_slice)
    }

    pub fn mean(&self) -> &[f64] {
        self.search.cmaes.mean().as_slice()
    }

    /// The root mean square of the standard deviations.
    pub fn spread(&self) -> f64 {
        let cmaes = &self.search.cmaes;
        cmaes.sigma() * cmaes.covariance_matrix().diagonal().mean().sqrt()
    }

    /// Takes each candidate's rank, 0 for the best. After an error it must not be used again.
    pub fn tell(&mut self, ranks: Vec<f64>) -> Result<(), TerminationReason> {
        let eigenvalues = self.search.cmaes.eigenvalues();
        let (seen, reason) = self.search.step(ranks);
        assert!(seen == self.candidates, "the cmaes crate samples as its pinned version does");
        reason.map_or(Ok(()), Err)?;
        // With many dimensions the crate keeps its axes for several generations.
        if self.search.cmaes.eigenvalues() != eigenvalues {
            self.find_axes();
        }
        self.draw();
        Ok(())
    }

    fn find_axes(&mut self) {
        let covariance = self.search.cmaes.covariance_matrix().clone();
        let mut eigen = covariance.try_symmetric_eigen(1e-20, 0).expect("the crate just did this");
        for (mut axis, variance) in eigen.eigenvectors.column_iter_mut().zip(&eigen.eigenvalues) {
            axis.normalize_mut();
            axis *= variance.sqrt();
        }
        self.axes.copy_from_slice(eigen.eigenvectors.as_slice());
    }

    fn draw(&mut self) {
        let cmaes = &self.search.cmaes;
        // A NaN for the last candidate makes the twin drop the generation without learning.
        let mut values = vec![0.0; cmaes.parameters().lambda() - 1];
        values.push(f64::NAN);
        let (draws, _) = self.twin.step(values);
        // The crate does not export its matrix type.
        let mut axes = cmaes.covariance_matrix().clone();
        axes.copy_from_slice(&self.axes);
        let shape = |draw| cmaes.mean() + cmaes.sigma() * (&axes * draw);
        self.candidates = draws.into_iter().map(shape).collect();
    }
}

/// An instance of the crate whose objective function reads from a list.
struct Relayed {
    cmaes: CMAES<Relay>,
    relay: Relay,
}

impl Relayed {
    fn new(options: CMAESOptions) -> Self {
        let relay = Relay::default();
        Self { cmaes: options.build(relay.clone()).expect("the settings were checked"), relay }
    }

    /// Does a generation with these values. Returns its candidates, and any reason to stop.
    fn step(&mut self, values: Vec<f64>) -> (Vec<Point>, Option<TerminationReason>) {
        self.relay.exchange().values = values;
        let reason = self.cmaes.next().map(|end| end.reasons[0]);
        (mem::take(&mut self.relay.exchange().points), reason)
    }
}

#[derive(Clone, Default)]
struct Relay(Arc<Mutex<Exchange>>);

#[derive(Default)]
struct Exchange {
    values: Vec<f64>,
    points: Vec<Point>,
}

impl Relay {
    fn exchange(&self) -> MutexGuard<'_, Exchange> {
        self.0.lock().expect("nothing panics while it holds the lock")
    }
}

impl ObjectiveFunction for Relay {
    fn evaluate(&mut self, point: &Point) -> f64 {
        let mut exchange = self.exchange();
        exchange.points.push(point.clone());
        exchange.values[exchange.points.len() - 1]
    }
}
