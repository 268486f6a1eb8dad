//! From the tries of a controller to its fitness, outside a search.

use crate::{Combine, Fitness, Outcome};

impl Fitness {
    /// Its value in one try, unless that failed or the value is not finite.
    pub fn of_try(&self, outcome: &Outcome) -> Option<f64> {
        self.of(&outcome.metrics).filter(|_| outcome.failure.is_none())
    }

    /// Its values in `tries`, combined as a search would. None if any has none.
    pub fn of_tries(&self, tries: &[Outcome]) -> Option<f64> {
        let values: Vec<f64> = tries.iter().map(|one| self.of_try(one)).collect::<Option<_>>()?;
        let combined = match self.combine() {
            Combine::Mean => values.iter().sum::<f64>() / values.len() as f64,
            Combine::Worst => values.into_iter().fold(f64::INFINITY, f64::min),
        };
        combined.is_finite().then_some(combined)
    }
}
