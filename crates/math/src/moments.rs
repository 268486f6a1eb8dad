//! Means, spreads and the correlation of pairs of numbers.

/// Running sums over pairs, which can be added and taken away again.
#[derive(Clone, Copy, Debug, Default)]
pub struct Moments {
    count: f64,
    sums: [f64; 2],
    squares: [f64; 2],
    products: f64,
}

impl Moments {
    /// Takes in a pair.
    pub fn add(&mut self, pair: [f64; 2]) {
        self.weigh(pair, 1.0);
    }

    /// Forgets a pair that was added.
    pub fn remove(&mut self, pair: [f64; 2]) {
        self.weigh(pair, -1.0);
    }

    fn weigh(&mut self, pair: [f64; 2], weight: f64) {
        self.count += weight;
        self.products += weight * (pair[0] * pair[1]);
        for (side, value) in pair.into_iter().enumerate() {
            self.sums[side] += weight * value;
            self.squares[side] += weight * (value * value);
        }
    }

    /// The mean of each side, or 0 with no pairs.
    pub fn means(&self) -> [f64; 2] {
        self.sums.map(|sum| self.mean(sum))
    }

    /// The standard deviation of each side.
    pub fn spreads(&self) -> [f64; 2] {
        let means = self.means();
        [0, 1].map(|side| (self.mean(self.squares[side]) - means[side].powi(2)).max(0.0).sqrt())
    }

    /// Pearson's correlation. It is 0 where a side is not finite, or its spread is not above
    /// `least_spread`: rounding would otherwise decide the result.
    pub fn correlation(&self, least_spread: f64) -> f64 {
        let (means, spreads) = (self.means(), self.spreads());
        let covariance = self.mean(self.products) - means[0] * means[1];
        let correlation = covariance / (spreads[0] * spreads[1]);
        match spreads[0].min(spreads[1]) > least_spread && correlation.is_finite() {
            true => correlation.clamp(-1.0, 1.0),
            false => 0.0,
        }
    }

    fn mean(&self, sum: f64) -> f64 {
        sum / self.count.max(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::Moments;

    #[test]
    fn a_removed_pair_leaves_no_trace_and_a_constant_side_has_no_correlation() {
        let mut moments = Moments::default();
        [[9.0, -4.0], [1.0, 1.0], [2.0, 3.0], [3.0, 2.0]].into_iter().for_each(|p| moments.add(p));
        moments.remove([9.0, -4.0]);
        assert_eq!(moments.means(), [2.0, 2.0]);
        assert!((moments.correlation(0.0) - 0.5).abs() < 1e-12);

        let mut flat = Moments::default();
        [[0.1, 1.0], [0.1, 2.0], [0.1, 4.0]].into_iter().for_each(|pair| flat.add(pair));
        assert_eq!(flat.correlation(1e-6), 0.0);
    }
}
