//! How much a reservoir's code could hold, and how much it says about the input.

use std::collections::BTreeMap;
use std::f64::consts::LN_2;

use homeon_math::Seed;
use rand::seq::SliceRandom;

/// k in the nearest-neighbour estimate.
const NEIGHBOURS: usize = 3;
/// The samples around which it looks. More would cost time and change little.
const PROBES: usize = 1000;

/// States as patterns of the features that are above their means. Binary states lose nothing.
pub(super) struct Code {
    /// Bits, 64 features to a word.
    patterns: Vec<u64>,
    width: usize,
}

impl Code {
    /// From states whose mean is zero.
    pub(super) fn new(centred: &[Vec<f64>]) -> Self {
        let pack = |values: &[f64]| {
            values.iter().fold(0, |bits, value| bits << 1 | u64::from(*value > 0.0))
        };
        let patterns = centred.iter().flat_map(|state| state.chunks(64).map(pack)).collect();
        Self { patterns, width: centred[0].len().div_ceil(64) }
    }

    /// In bits, from how often each pattern occurs. Patterns that the sample misses make it too
    /// low, and it cannot pass log₂ of the number of samples.
    pub(super) fn entropy(&self) -> f64 {
        let mut counts = BTreeMap::new();
        self.patterns
            .chunks(self.width)
            .for_each(|pattern| *counts.entry(pattern).or_insert(0.0) += 1.0);
        let total: f64 = counts.values().sum();
        counts.values().map(|count| count / total * libm::log2(total / count)).sum()
    }

    /// In bits, with a label for each state, by nearest neighbours in Hamming distance.
    ///
    /// If a sample's k-th neighbour among the n with its label is its m-th among all N, the estimate
    /// is the mean of ψ(N) − ψ(n) + ψ(k) − ψ(m). Counting patterns instead would credit any code that
    /// never repeats itself with all of the input's entropy. This is unbiased for such a code, and too
    /// low where patterns with different labels lie closer than the samples of one label.
    pub(super) fn mutual_information(&self, labels: &[usize], seed: Seed) -> f64 {
        // A random order picks the probes and breaks ties.
        let mut samples: Vec<_> = self.patterns.chunks(self.width).zip(labels).collect();
        samples.shuffle(&mut seed.stream());
        // ψ(n), up to a constant that cancels.
        let mut digamma = vec![0.0; 2];
        (1..samples.len()).for_each(|n| digamma.push(digamma[n] + (n as f64).recip()));

        let (mut all, mut alike, mut terms) = (Vec::new(), Vec::new(), Vec::new());
        for (probe, &(pattern, label)) in samples.iter().enumerate().take(PROBES) {
            all.clear();
            alike.clear();
            let others = samples[probe + 1..].iter().chain(&samples[..probe]);
            for (place, &(other, other_label)) in (0u32..).zip(others) {
                let distance: u32 =
                    pattern.iter().zip(other).map(|(a, b)| (a ^ b).count_ones()).sum();
                let remoteness = u64::from(distance) << 32 | u64::from(place);
                all.push(remoteness);
                if other_label == label {
                    alike.push(remoteness);
                }
            }
            let k = NEIGHBOURS.min(alike.len());
            if k > 0 {
                let reach = *alike.select_nth_unstable(k - 1).1;
                let m = all.iter().filter(|remoteness| **remoteness <= reach).count();
                terms.push(
                    digamma[samples.len()] - digamma[alike.len() + 1] + digamma[k] - digamma[m],
                );
            }
        }
        (terms.iter().sum::<f64>() / terms.len().max(1) as f64 / LN_2).max(0.0)
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    /// Entropy and information of a code that has `copied` of its label's 4 bits, and `idle` others.
    fn measure(copied: usize, idle: usize) -> [f64; 2] {
        let mut stream = Seed(1).stream();
        let labels: Vec<usize> = (0..2048).map(|_| stream.random_range(0..16)).collect();
        let state = |label: &usize| {
            let bits = (0..copied).map(|bit| label >> bit & 1 == 1);
            bits.chain((0..idle).map(|_| stream.random())).map(|bit| f64::from(bit) - 0.5).collect()
        };
        let code = Code::new(&labels.iter().map(state).collect::<Vec<_>>());
        [code.entropy(), code.mutual_information(&labels, Seed(2))]
    }

    #[test]
    fn known_codes_get_their_entropy_and_information() {
        for (copied, idle) in [(4, 0), (2, 0), (2, 3), (0, 2)] {
            let [entropy, information] = measure(copied, idle);
            assert!((entropy - (copied + idle) as f64).abs() < 0.05, "{entropy}");
            assert!((information - copied as f64).abs() < 0.1, "{information}");
        }
    }

    #[test]
    fn a_code_that_never_repeats_gets_no_credit_for_it() {
        let [entropy, information] = measure(0, 100);
        assert!(entropy == 11.0 && information < 0.1, "{entropy} {information}");
    }
}
