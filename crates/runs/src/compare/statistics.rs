//! Statistics that assume no distribution. A failed run is −∞, which ranks last.

use std::f64::consts::SQRT_2;

/// Up to this many values in two samples together, the test is exact.
const MAX_EXACT: usize = 100;
/// The chance that an interval misses, on each side.
const TAIL: f64 = 0.025;

/// A median with its confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The middle value.
    pub median: f64,
    /// Two of the values, as near the middle as a confidence of 95% allows.
    pub interval: [f64; 2],
    /// The interval's true confidence, which with very few values falls short of 0.95.
    pub confidence: f64,
}

impl Estimate {
    /// For the median of the population that at least one value came from.
    pub fn of_median(values: &[f64]) -> Self {
        // The number of values below that median is binomial.
        let count = values.len() as f64;
        let ways = |below: f64| {
            libm::lgamma(count + 1.0)
                - libm::lgamma(below + 1.0)
                - libm::lgamma(count - below + 1.0)
        };
        Self::new(
            values.to_vec(),
            (0..).map(|below| libm::exp(ways(below.into()) - count * 2f64.ln())),
        )
    }

    /// From the `chances` that 0, 1, 2… of `values` lie below the true one.
    fn new(mut values: Vec<f64>, mut chances: impl Iterator<Item = f64>) -> Self {
        values.sort_by(f64::total_cmp);
        let (mut left_out, mut tail) = (0, chances.next().unwrap_or(0.0));
        while let Some(chance) = chances.next().filter(|chance| tail + chance <= TAIL) {
            (left_out, tail) = (left_out + 1, tail + chance);
        }
        let last = values.len() - 1;
        let left_out = left_out.min(last / 2);
        Self {
            median: values[last / 2].midpoint(values[last.div_ceil(2)]),
            interval: [values[left_out], values[last - left_out]],
            confidence: 1.0 - 2.0 * tail,
        }
    }
}

/// The two-sided Mann-Whitney test of whether one sample tends to lie above another.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RankTest {
    /// In how many pairs the first sample's value is greater. A tie counts half.
    pub u: f64,
    /// Vargha and Delaney's A: the share of pairs that is. 0.5 is no effect.
    pub effect: f64,
    /// Twice the smaller tail, and at most 1.
    pub p: f64,
    /// Whether `p` counts all ways to share the values out. If not, it is the normal approximation.
    pub exact: bool,
    /// Hodges and Lehmann's estimate: the median of the differences in all pairs.
    pub difference: Estimate,
}

impl RankTest {
    /// Compares two samples of at least one value each.
    pub fn new(first: &[f64], second: &[f64]) -> Self {
        let mut all = [first, second].concat();
        all.sort_by(f64::total_cmp);
        // Twice the mean rank among equals is a whole number.
        let rank = |value: &f64| {
            all.partition_point(|other| other < value)
                + all.partition_point(|other| other <= value)
                + 1
        };
        let (count, pairs) = (first.len(), (first.len() * second.len()) as f64);
        let sum: usize = first.iter().map(rank).sum();
        let u = (sum - count * (count + 1)) as f64 / 2.0;
        let exact = all.len() <= MAX_EXACT;

        let total = all.len() as f64;
        let spread =
            |ties: f64| (pairs / 12.0 * (total + 1.0 - ties / (total * (total - 1.0)))).sqrt();
        let tail = if exact {
            let chances = sum_chances(&Vec::from_iter(all.iter().map(rank)), count);
            chances[..=sum].iter().sum::<f64>().min(chances[sum..].iter().sum())
        } else {
            let sizes = all.chunk_by(|a, b| a == b).map(|equals| equals.len() as f64);
            let ties = sizes.map(|size| size * size * size - size).sum();
            normal_below((0.5 - (u - pairs / 2.0).abs()) / spread(ties))
        };

        // How many differences lie below the true one is distributed as U is without ties.
        let gap = |a: f64, b: f64| if a == b { 0.0 } else { a - b };
        let gaps = first.iter().flat_map(|&a| second.iter().map(move |&b| gap(a, b))).collect();
        let difference = if exact {
            let chances = sum_chances(&Vec::from_iter(1..=all.len()), count);
            Estimate::new(gaps, chances.into_iter().skip(count * (count + 1) / 2))
        } else {
            let below = |u: f64| normal_below((u - pairs / 2.0) / spread(0.0));
            let chance = |u: u32| {
                below(f64::from(u) + 0.5) - if u > 0 { below(f64::from(u) - 0.5) } else { 0.0 }
            };
            Estimate::new(gaps, (0..).map(chance))
        };
        Self { u, effect: u / pairs, p: (2.0 * tail).min(1.0), exact, difference }
    }
}

/// The chance of each sum of `count` of `ranks`, drawn at random.
fn sum_chances(ranks: &[usize], count: usize) -> Vec<f64> {
    let length = ranks.iter().sum::<usize>() + 1;
    let mut ways = vec![vec![0.0; length]; count + 1];
    ways[0][0] = 1.0;
    for &rank in ranks {
        for drawn in (1..=count).rev() {
            let (fewer, more) = ways.split_at_mut(drawn);
            more[0][rank..]
                .iter_mut()
                .zip(&fewer[drawn - 1])
                .for_each(|(more, fewer)| *more += fewer);
        }
    }
    let total: f64 = ways[count].iter().sum();
    ways[count].iter().map(|ways| ways / total).collect()
}

fn normal_below(z: f64) -> f64 {
    libm::erfc(-z / SQRT_2) / 2.0
}

/// Holm's correction of `p` values for their number, in the same order.
pub fn holm(p: &[f64]) -> Vec<f64> {
    let mut order: Vec<_> = (0..p.len()).collect();
    order.sort_by(|&a, &b| p[a].total_cmp(&p[b]));
    let (mut corrected, mut least) = (p.to_vec(), 0.0_f64);
    for (rank, index) in order.into_iter().enumerate() {
        least = least.max((p.len() - rank) as f64 * p[index]).min(1.0);
        corrected[index] = least;
    }
    corrected
}

/// The expected values are those of SciPy 1.17's `mannwhitneyu` and `quantile_test`.
#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_test(first: &[f64], second: &[f64], u: f64, p: f64) {
        let (test, reverse) = (RankTest::new(first, second), RankTest::new(second, first));
        assert_eq!(test.u, u);
        assert!([test.p, reverse.p].iter().all(|found| (found / p - 1.0).abs() < 1e-9), "{test:?}");
        assert!((test.effect + reverse.effect - 1.0).abs() < 1e-12);
    }

    fn series(count: u32, value: fn(u32) -> u32) -> Vec<f64> {
        (0..count).map(|index| value(index).into()).collect()
    }

    #[test]
    fn small_samples_get_the_exact_p_with_ties_and_without() {
        let first = [1.1, 2.3, 0.4, 3.8, 2.9, 4.4, 1.9];
        assert_test(&first, &[0.2, 1.0, 0.7, 2.0, -0.5, 1.5], 35.0, 0.05128205128205128);
        assert_test(
            &series(10, |index| index + 10),
            &series(10, |index| index),
            100.0,
            1.082508822446903e-5,
        );
        let first = [1.0, 2.0, 2.0, 3.0, 3.0, 3.0, 5.0, 8.0];
        assert_test(&first, &[0.0, 1.0, 1.0, 2.0, 2.0, 3.0, 4.0], 40.5, 0.15073815073815075);
        let second = [1.0, 2.0, 2.0, 2.0, 2.0, 3.0, 3.0, 9.0];
        assert_test(&[1.0, 1.0, 1.0, 1.0, 2.0], &second, 5.0, 0.04040404040404041);
        assert_test(&[3.0; 3], &[3.0; 2], 3.0, 1.0);
        let first: Vec<_> =
            series(50, |index| index * 37 % 101).iter().map(|value| value + 12.5).collect();
        assert_test(&first, &series(50, |index| index * 53 % 103), 1628.0, 0.008849841994354015);
    }

    #[test]
    fn large_samples_get_the_normal_approximation() {
        let (first, second) =
            (series(60, |index| index * 7 % 13), series(70, |index| index * 5 % 11));
        assert_test(&first, &second, 2384.0, 0.183993059132308);
        assert_test(&[1.0; 60], &[1.0; 60], 1800.0, 1.0);
    }

    #[test]
    fn a_median_has_the_narrowest_interval_of_at_least_95_percent() {
        for (count, interval, confidence) in [
            (1, [1.0, 1.0], 0.0),
            (3, [1.0, 3.0], 0.75),
            (6, [1.0, 6.0], 0.96875),
            (10, [2.0, 9.0], 0.978515625),
            (25, [8.0, 18.0], 0.9567147493362427),
            (1000, [469.0, 532.0], 0.9537088026395019),
        ] {
            let estimate = Estimate::of_median(&series(count, |index| index + 1));
            assert_eq!(
                (estimate.median, estimate.interval),
                (f64::from(count + 1) / 2.0, interval)
            );
            assert!((estimate.confidence - confidence).abs() < 1e-9, "{estimate:?}");
        }
    }

    #[test]
    fn the_interval_of_a_difference_ends_where_the_test_begins_to_reject() {
        for count in [10, 60] {
            let sample = |offset: f64| {
                Vec::from_iter((0..count).map(|index| (f64::from(index) * offset).sin()))
            };
            let (first, second) = (&sample(1.7)[1..], sample(2.9));
            let p = |shift: f64| {
                RankTest::new(&Vec::from_iter(first.iter().map(|value| value - shift)), &second).p
            };
            let [low, high] = RankTest::new(first, &second).difference.interval;
            assert!(p(low + 1e-9) > 0.05 && p(high - 1e-9) > 0.05);
            assert!(p(low - 1e-9) <= 0.05 && p(high + 1e-9) <= 0.05);
        }
    }

    #[test]
    fn a_failed_run_ranks_last() {
        let failed = f64::NEG_INFINITY;
        let test = RankTest::new(&[failed, 1.0, 2.0], &[failed, failed, -1e9]);
        assert_eq!(test.u, 7.0);
        assert_eq!(Estimate::of_median(&[failed, 1.0, 2.0]).median, 1.0);
    }

    #[test]
    fn holms_correction_keeps_the_order_and_stops_at_one() {
        assert_eq!(holm(&[0.75, 0.0625, 0.078125, 0.5625]), [1.0, 0.25, 0.25, 1.0]);
    }
}
