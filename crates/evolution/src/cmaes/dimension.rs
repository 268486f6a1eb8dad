//! One bounded number of a search.

use homeon_input::{Key, Problem};

/// Keeps the width of a range finite.
const LARGEST: f64 = 1e15;

/// A number that a search may move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dimension {
    /// Where the search begins.
    pub start: f64,
    /// The lowest value.
    pub min: f64,
    /// The highest value.
    pub max: f64,
    /// Whether it moves by factors, and not by differences.
    pub log: bool,
}

impl Dimension {
    /// Checks the range that is written at `key`.
    pub fn check(&self, key: &Key) -> Result<(), Problem> {
        let Self { start, min, max, log } = *self;
        key.child("min").within(min, -LARGEST..=LARGEST)?;
        key.child("max").within(max, -LARGEST..=LARGEST)?;
        if log && min <= 0.0 {
            let help = "use a `min` above 0, or leave out `log`";
            return Err(key.child("min").problem("a logarithmic range must be positive", help));
        }
        if self.scaled(max) <= self.scaled(min) {
            return Err(key.problem("the range is empty", "use a `min` below `max`"));
        }
        if !(min..=max).contains(&start) {
            return Err(key.problem(
                format!("the search would start at {start}, outside the range {min} to {max}"),
                "widen the range, or change the value that it starts from",
            ));
        }
        Ok(())
    }

    /// Where the start lies, from 0 at `min` to 1 at `max`.
    pub(crate) fn start_position(&self) -> f64 {
        let low = self.scaled(self.min);
        (self.scaled(self.start) - low) / (self.scaled(self.max) - low)
    }

    /// The value at any position.
    pub(crate) fn value_at(&self, position: f64) -> f64 {
        let low = self.scaled(self.min);
        let scaled = low + reflected(position) * (self.scaled(self.max) - low);
        let value = if self.log { libm::exp(scaled) } else { scaled };
        value.clamp(self.min, self.max)
    }

    fn scaled(&self, value: f64) -> f64 {
        if self.log { libm::log(value) } else { value }
    }
}

/// Mirrors a position into 0 to 1. Clamping would leave a plateau outside to get lost on.
pub(crate) fn reflected(position: f64) -> f64 {
    let folded = position.abs() % 2.0;
    folded.min(2.0 - folded)
}
