//! Principal components of a sample of states.

use homeon_math::{Seed, normal};

/// Components that it fails to tell apart by then have nearly the same variance.
const ITERATIONS: usize = 100;

/// The three directions in which states vary most.
pub(super) struct Components {
    axes: Vec<Vec<f64>>,
    /// Each one's share of all variance.
    pub(super) shares: Vec<f64>,
}

impl Components {
    /// By power iteration, which needs no matrix of features by features. The states' mean is zero.
    pub(super) fn new(centred: &[Vec<f64>]) -> Self {
        let total: f64 = centred.iter().map(|state| dot(state, state)).sum();
        let (mut axes, mut shares) = (Vec::<Vec<f64>>::new(), Vec::new());
        let mut stream = Seed(0).stream();
        for _ in 0..3 {
            let mut axis: Vec<f64> = centred[0].iter().map(|_| normal(&mut stream)).collect();
            let mut variance = 0.0;
            for _ in 0..ITERATIONS {
                let mut next = vec![0.0; axis.len()];
                centred.iter().for_each(|state| add(&mut next, dot(state, &axis), state));
                for earlier in &axes {
                    let overlap = dot(&next, earlier);
                    add(&mut next, -overlap, earlier);
                }
                variance = dot(&next, &next).sqrt();
                // A few distinct states span fewer than three directions.
                let scale = if variance > 1e-12 * total { variance.recip() } else { 0.0 };
                axis = next.iter().map(|value| scale * value).collect();
            }
            axes.push(axis);
            shares.push(if total > 0.0 { variance / total } else { 0.0 });
        }
        Self { axes, shares }
    }

    pub(super) fn project(&self, centred: &[f64]) -> [f64; 3] {
        std::array::from_fn(|axis| dot(&self.axes[axis], centred))
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(sums: &mut [f64], scale: f64, values: &[f64]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += scale * value);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flat_cross_has_its_arms_as_components_and_no_third() {
        let cross = [[3.0, 4.0, 0.0], [-3.0, -4.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, -1.0]];
        let components = Components::new(&cross.map(Vec::from));
        let found = components.project(&[3.0, 4.0, 2.0]).into_iter().chain(components.shares);
        let expected = [5.0, 2.0, 0.0, 25.0 / 26.0, 1.0 / 26.0, 0.0];
        assert!(found.zip(expected).all(|(found, expected)| (found.abs() - expected).abs() < 1e-9));
    }
}
