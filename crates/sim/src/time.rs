//! From seconds in a file to control steps.

use std::ops::RangeInclusive;

use homeon_input::{Key, Problem};

/// How long an episode may be, in seconds.
pub(crate) const SECONDS: RangeInclusive<f64> = 0.01..=10_000.0;

/// A time in seconds as at least `fewest` control steps.
pub(crate) fn steps(seconds: f64, period: f64, fewest: u64, key: &Key) -> Result<u64, Problem> {
    key.within(seconds, fewest as f64 / period.recip()..=*SECONDS.end())?;
    Ok((seconds / period).round() as u64)
}

/// The same for the shortest and the longest of a range of times.
pub(crate) fn steps_within(
    [shortest, longest]: [f64; 2],
    period: f64,
    fewest: u64,
    key: &Key,
) -> Result<[u64; 2], Problem> {
    if shortest > longest {
        return Err(key.problem("the range is empty", "write the shorter time first"));
    }
    Ok([steps(shortest, period, fewest, key)?, steps(longest, period, fewest, key)?])
}
