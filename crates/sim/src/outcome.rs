//! How an episode ended.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::Metrics;

/// The result of one try.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Outcome {
    /// What decided the try's noise and starting state.
    pub seed: u64,
    /// A fingerprint of the robot's motion over all steps.
    #[serde(serialize_with = "hexadecimal")]
    pub hash: u64,
    /// The time that was simulated.
    pub seconds: f64,
    /// Why it ended early, if it did.
    pub failure: Option<Failure>,
    /// Measured up to its end.
    pub metrics: Metrics,
}

impl Outcome {
    /// A warning if any of these tries failed.
    pub fn failure_warning(tries: &[Self]) -> Option<String> {
        let mut failed = tries.iter().filter_map(|outcome| Some((outcome, outcome.failure?)));
        let (Self { seed, seconds, .. }, failure) = failed.next()?;
        let (count, all) = (failed.count() + 1, tries.len());
        let noun = if all == 1 { "try" } else { "tries" };
        Some(format!(
            "{count} of {all} {noun} ended early; with seed {seed} the robot {failure} after {seconds} s"
        ))
    }
}

/// JSON readers round integers of this size.
fn hexadecimal<S: Serializer>(hash: &u64, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&format_args!("{hash:016x}"))
}

/// Why an episode ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The physics ran away or became NaN.
    Diverged,
    /// The robot tilted past the scene's limit.
    Fell,
    /// No start pose was clear of the obstacles of this try.
    Blocked,
    /// A recipe's `stop_try` held.
    Stopped,
    /// The scene's `end.failure` held.
    Failed,
    /// The scene's formula at this key had no finite value.
    NotFinite(&'static str),
}

/// As one word, and after a colon the key of any formula at fault.
impl Serialize for Failure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let word = match self {
            Self::Diverged => "diverged",
            Self::Fell => "fell",
            Self::Blocked => "blocked",
            Self::Stopped => "stopped",
            Self::Failed => "failed",
            Self::NotFinite(key) => {
                return serializer.collect_str(&format_args!("not_finite: {key}"));
            }
        };
        serializer.serialize_str(word)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Diverged => "diverged",
            Self::Fell => "fell",
            Self::Blocked => "started inside or too close to an obstacle",
            Self::Stopped => "was stopped as hopeless",
            Self::Failed => "met `end.failure`",
            Self::NotFinite(key) => return write!(formatter, "left `{key}` with no finite value"),
        })
    }
}
