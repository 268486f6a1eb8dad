//! Single-precision elementary functions, built from exactly rounded operations alone.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use crate::Real;

/// Horner's rule, highest power first.
#[inline(always)]
fn polynomial<R: Real, const N: usize>(x: R, coefficients: [f32; N]) -> R {
    let mut sum = R::splat(coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum.mul_add(x, R::splat(coefficient));
    }
    sum
}

/// Lambert's continued fraction, cut after nine terms and held where it comes closest to 1.
#[inline(always)]
pub(crate) fn tanh<R: Real>(x: R) -> R {
    const UNIT: f32 = 34_459_425.0;
    const ODD: [f32; 5] = [1.0 / UNIT, 990.0 / UNIT, 1.0 / 255.0, 7.0 / 51.0, 1.0];
    const EVEN: [f32; 5] = [45.0 / UNIT, 13_860.0 / UNIT, 7.0 / 255.0, 8.0 / 17.0, 1.0];
    let x = x.within(R::splat(6.25));
    let square = x * x;
    x * polynomial(square, ODD) / polynomial(square, EVEN)
}

/// Taylor series of the half angle, doubled.
#[inline(always)]
pub(crate) fn sin_cos<R: Real>(angle: R) -> (R, R) {
    // Adding 1.5 · 2²³ leaves no bits for a fraction, which rounds to a whole number.
    const ROUND: f32 = 12_582_912.0;
    const SINE: [f32; 6] =
        [-1.0 / 39_916_800.0, 1.0 / 362_880.0, -1.0 / 5_040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0];
    const COSINE: [f32; 7] = [
        1.0 / 479_001_600.0,
        -1.0 / 3_628_800.0,
        1.0 / 40_320.0,
        -1.0 / 720.0,
        1.0 / 24.0,
        -0.5,
        1.0,
    ];
    let turns = angle.mul_add(R::splat(1.0 / TAU), R::splat(ROUND)) - R::splat(ROUND);
    let half = turns.mul_add(R::splat(-PI), angle * R::splat(0.5));
    let square = half * half;
    let sine = half * polynomial(square, SINE);
    let twice_sine = sine + sine;
    (twice_sine * polynomial(square, COSINE), (-twice_sine).mul_add(sine, R::one()))
}

/// Taylor series of half the angle in the first octant, mirrored into the right one.
#[inline(always)]
pub(crate) fn atan2<R: Real>(y: R, x: R) -> R {
    const SERIES: [f32; 8] =
        [-1.0 / 15.0, 1.0 / 13.0, -1.0 / 11.0, 1.0 / 9.0, -1.0 / 7.0, 0.2, -1.0 / 3.0, 1.0];
    let (across, along) = (y.abs(), x.abs());
    let tangent = across.min(along) / across.max(along).max(R::splat(f32::MIN_POSITIVE));
    let half = tangent / (R::one() + tangent.mul_add(tangent, R::one()).sqrt());
    let octant = (half + half) * polynomial(half * half, SERIES);
    let quadrant = along.if_less(across, R::splat(FRAC_PI_2) - octant, octant);
    let upper = x.if_less(R::zero(), R::splat(PI) - quadrant, quadrant);
    y.if_less(R::zero(), -upper, upper)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sweep() -> impl Iterator<Item = f32> {
        (-12_000..=12_000).map(|step| step as f32 * 1e-3)
    }

    #[test]
    fn tanh_is_accurate_and_never_passes_one() {
        for x in sweep().chain([1e30, f32::NEG_INFINITY]) {
            assert!((f64::from(tanh(x)) - f64::from(x).tanh()).abs() < 1e-5, "at {x}");
            assert!(tanh(x).abs() <= 1.0, "at {x}");
        }
    }

    #[test]
    fn sine_and_cosine_are_accurate_over_several_turns() {
        for x in sweep() {
            let (sine, cosine) = sin_cos(x);
            assert!((f64::from(sine) - f64::from(x).sin()).abs() < 1e-6, "at {x}");
            assert!((f64::from(cosine) - f64::from(x).cos()).abs() < 1e-6, "at {x}");
        }
    }

    #[test]
    fn atan2_is_accurate_all_round() {
        for (y, x) in sweep().map(f32::sin_cos).chain([(0.0, 0.0), (3.0, 0.0)]) {
            let error = f64::from(atan2(y, x)) - f64::from(y).atan2(x.into());
            assert!(error.abs() < 1e-6, "at ({x}, {y})");
        }
    }
}
