//! Readouts find the map behind their data.

use homeon_math::{Seed, normal};
use homeon_reservoir::{Readout, Regression};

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

type Row = (Vec<f64>, [f64; 2]);

/// Features far from zero, each a smoothed copy of the one before, and two noisy targets.
fn smooth_rows(count: usize, features: usize, scale: impl Fn(usize) -> f64) -> Vec<Row> {
    let mut stream = Seed(5).stream();
    let row = |index: usize| {
        let mut level = normal(&mut stream);
        let feature = |_| {
            level = 0.9 * level + 0.01 * normal(&mut stream);
            100.0 + scale(index) * level
        };
        let state: Vec<f64> = (0..features).map(feature).collect();
        let targets = [state[0] - state[features - 1] + 0.1 * normal(&mut stream), level + 3.0];
        (state, targets)
    };
    (0..count).map(row).collect()
}

fn filled(rows: &[Row], smallest_ridge: f64) -> Regression {
    let mut regression = Regression::with_smallest_ridge(rows[0].0.len(), 2, smallest_ridge);
    rows.iter().for_each(|(state, targets)| regression.push(state, targets));
    regression
}

/// The largest difference between weights, as a share of the largest weight.
fn distance(a: &Readout, b: &Readout) -> f64 {
    let (a, b) = (a.weights.concat(), b.weights.concat());
    assert!(a.iter().chain(&b).all(|weight| weight.is_finite()));
    let gap = a.iter().zip(&b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    gap / a.iter().map(|a| a.abs()).fold(0.0, f64::max)
}

#[test]
fn the_objective_is_flat_at_the_solution_for_every_size_and_route() {
    let ridge = 1e-4;
    for (count, features) in [(3, 1), (20, 7), (612, 12), (613, 47), (30, 48), (900, 110)] {
        let rows = smooth_rows(count, features, |_| 1.0);
        for smallest in [0.0, 1e-6, ridge] {
            let (early, late) = rows.split_at(count / 3);
            let mut regression = filled(early, smallest);
            regression.merge(&mut filled(late, smallest));
            let readout = regression.solve(ridge);
            for (output, reported) in regression.mean_squared_errors(&readout).iter().enumerate() {
                let error = |row: &Row| row.1[output] - readout.output(output, &row.0);
                let mean =
                    |of: &dyn Fn(&Row) -> f64| rows.iter().map(of).sum::<f64>() / count as f64;
                assert!(mean(&error).abs() < 1e-10);
                assert!((mean(&|row| error(row).powi(2)) - reported).abs() < 1e-11);
                for (feature, weight) in readout.weights[output].iter().enumerate() {
                    let pull = mean(&|row| error(row) * (row.0[feature] - 100.0));
                    assert!((pull - ridge * weight).abs() < 1e-10, "{count} × {features}");
                }
            }
        }
    }
}

#[test]
fn the_gram_route_agrees_with_householder_and_is_left_where_it_would_not() {
    // With fewer rows than features, only the ridge holds the problem together.
    for count in [40, 900] {
        let rows = smooth_rows(count, 70, |_| 1.0);
        let apart =
            |ridge| distance(&filled(&rows, 0.0).solve(ridge), &filled(&rows, ridge).solve(ridge));
        for ridge in [1e-2, 1e-5, 1e-8] {
            // The variances sum to about 5, so this is one rounding times the condition number.
            let allowed = 1e-10 + 5.0 * f64::EPSILON / ridge;
            assert!(apart(ridge) > 0.0 && apart(ridge) < allowed, "{ridge}: {}", apart(ridge));
        }
        assert_eq!([apart(1e-11), apart(1e-20)], [0.0; 2]);
    }
}

#[test]
fn rows_that_outgrow_the_ridge_midway_lose_no_accuracy() {
    let rows = smooth_rows(1500, 40, |row| if row == 600 { 1e7 } else { 1.0 });
    assert!(distance(&filled(&rows, 0.0).solve(1e-6), &filled(&rows, 1e-6).solve(1e-6)) < 1e-8);
}

#[test]
fn a_ridge_below_the_smallest_counts_as_the_smallest() {
    let mut regression = filled(&smooth_rows(50, 5, |_| 1.0), 0.1);
    assert_eq!(regression.solve(0.0), regression.solve(0.1));
}

#[test]
fn copies_of_one_feature_share_its_weight() {
    let mut regression = Regression::new(100, 1);
    (0..600).map(|row| f64::from(row % 2)).for_each(|x| regression.push(&[x; 100], &[x]));
    assert!(regression.solve(1e-9).weights[0].iter().all(|weight| (weight - 0.01).abs() < 1e-6));
}

#[test]
fn rows_that_are_not_finite_give_errors_that_are_not_finite() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for (smallest, in_target) in [(0.0, false), (1e-3, false), (0.0, true), (1e-3, true)] {
            let mut rows = smooth_rows(600, 40, |_| 1.0);
            let mut validation = filled(&rows, smallest);
            *(if in_target { &mut rows[300].1[0] } else { &mut rows[300].0[17] }) = bad;
            let mut regression = filled(&rows, smallest);
            let (readout, _) = regression.solve_validated(&mut validation, &Regression::RIDGES);
            assert!(!regression.mean_squared_errors(&readout)[0].is_finite());
        }
    }
}

#[test]
fn no_rows_give_a_readout_of_zeros() {
    let zeros = Readout { intercepts: vec![0.0], weights: vec![vec![0.0; 3]] };
    assert_eq!(Regression::with_smallest_ridge(3, 1, 0.1).solve(0.1), zeros);
}
