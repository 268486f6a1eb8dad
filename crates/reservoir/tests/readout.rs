//! Readouts find the map behind their data.

use homeon_math::{Seed, normal};
use homeon_reservoir::Regression;

/// Rows of three features, the first two nearly alike, and one target.
fn rows(count: usize, apart: f64, noise: f64, seed: u64) -> Regression {
    let (mut regression, mut stream) = (Regression::new(3, 1), Seed(seed).stream());
    for _ in 0..count {
        let [a, b, c, error] = [(); 4].map(|()| normal(&mut stream));
        regression.push(&[a, a + apart * b, c], &[5.0 + b - 2.0 * c + noise * error]);
    }
    regression
}

#[test]
fn features_that_differ_by_a_trillionth_are_told_apart_over_many_blocks() {
    let readout = rows(5000, 1e-12, 0.0, 1).solve(0.0);
    assert!(rows(100, 1e-12, 0.0, 2).mean_squared_errors(&readout)[0] < 1e-6);
    assert!(
        (readout.intercepts[0] - 5.0).abs() < 1e-3 && (readout.weights[0][2] + 2.0).abs() < 1e-3
    );
}

#[test]
fn a_ridge_shrinks_weights_by_its_formula_and_spares_the_intercept() {
    let mut regression = Regression::new(2, 1);
    for x in [-1.0, 1.0, -1.0, 1.0] {
        regression.push(&[x, 0.0], &[7.0 + 3.0 * x]);
    }
    for (ridge, weight) in [(0.0, 3.0), (0.5, 2.0)] {
        let readout = regression.solve(ridge);
        assert!((readout.output(0, &[1.0, 9.0]) - 7.0 - weight).abs() < 1e-12);
        assert!(
            (regression.mean_squared_errors(&readout)[0] - (3.0 - weight).powi(2)).abs() < 1e-12
        );
    }
}

#[test]
fn validation_picks_a_ridge_that_suits_the_noise() {
    let chosen = |noise| {
        rows(5, 1.0, noise, 3).solve_validated(&mut rows(200, 1.0, noise, 4), &[1e-12, 1.0]).1
    };
    assert_eq!([chosen(0.0), chosen(30.0)], [1e-12, 1.0]);
}
