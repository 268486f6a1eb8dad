//! The Mackey-Glass system, dx/dt = β x(t − τ) / (1 + x(t − τ)¹⁰) − γ x(t).

use std::collections::VecDeque;

const BETA: f64 = 0.2;
const GAMMA: f64 = 0.1;

/// Integration steps between two samples, which are one unit of time apart.
const SUBSTEPS: usize = 10;

/// x(0), x(1), … after a past that stood at `start`, with τ rounded to a tenth.
///
/// The equation is linear in x(t), so the trapezoidal rule can be solved for the next value.
pub(super) fn series(tau: f64, start: f64, samples: usize) -> Vec<f64> {
    let production = |x: f64| {
        let fifth = (x * x) * (x * x) * x;
        BETA * x / (1.0 + fifth * fifth)
    };
    let half = 0.5 / SUBSTEPS as f64;
    let (kept, gained) = ((1.0 - GAMMA * half) / (1.0 + GAMMA * half), half / (1.0 + GAMMA * half));
    let delay = (tau * SUBSTEPS as f64).round() as usize;
    let (mut x, mut produced) = (start, VecDeque::from(vec![production(start); delay + 1]));
    let sample = |_| {
        let sample = x;
        for _ in 0..SUBSTEPS {
            x = kept * x + gained * (produced[0] + produced[1]);
            produced.pop_front();
            produced.push_back(production(x));
        }
        sample
    };
    (0..samples).map(sample).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_the_exact_solution_until_the_delay_has_passed() {
        let rest = 2.0 * 0.6 / (1.0 + 0.6_f64.powi(10));
        let errors: Vec<f64> = (series(17.0, 0.6, 19).iter().zip(0..))
            .map(|(x, t)| (x - rest - (0.6 - rest) * (-0.1 * f64::from(t)).exp()).abs())
            .collect();
        assert!(errors[..=17].iter().all(|&error| error < 1e-5) && errors[18] > 1e-3, "{errors:?}");
    }

    #[test]
    fn a_long_delay_is_chaotic_and_a_short_one_is_not() {
        let drift = |tau| {
            let [a, b] = [0.9, 0.9 + 1e-7].map(|start| series(tau, start, 3000));
            a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
        };
        assert!(drift(12.0) < 1e-5 && drift(22.0) > 0.1);
    }
}
