//! Whether groups of runs differ by more than luck.

mod group;
mod statistics;

pub use self::group::{Group, inequalities};
pub use self::statistics::{Estimate, RankTest, holm};

/// Groups of values, each by itself and against each other.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// For each group.
    pub medians: Vec<Estimate>,
    /// For each group with each later one.
    pub pairs: Vec<Pair>,
}

/// One group against another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pair {
    /// Their indices.
    pub groups: [usize; 2],
    /// Of these two alone.
    pub test: RankTest,
    /// Its p after Holm's correction for the number of pairs.
    pub corrected_p: f64,
}

impl Comparison {
    /// Compares `groups` of at least one value each, in which −∞ stands for a failed run.
    pub fn new(groups: &[Vec<f64>]) -> Self {
        let indices = (0..groups.len()).flat_map(|a| (a + 1..groups.len()).map(move |b| [a, b]));
        let tests: Vec<_> =
            indices.clone().map(|[a, b]| RankTest::new(&groups[a], &groups[b])).collect();
        let corrected = holm(&Vec::from_iter(tests.iter().map(|test| test.p)));
        let pair = |((groups, test), corrected_p)| Pair { groups, test, corrected_p };
        Self {
            medians: groups.iter().map(|values| Estimate::of_median(values)).collect(),
            pairs: indices.zip(tests).zip(corrected).map(pair).collect(),
        }
    }
}
