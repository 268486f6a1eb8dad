//! Activation functions, accurate to the last bits of single precision.

use homeon_math::Real;

use super::settings::Activation;

/// Coefficients in each of the two polynomials.
const TERMS: usize = 7;

/// Beyond this, tanh rounds to ±1.
const SATURATED: f32 = 9.0;

/// Lambert's continued fraction for tanh(x) / x, 1 / (1 + x² / (3 + x² / (5 + …))), multiplied out
/// into a numerator and a denominator in x², lowest power first.
const FRACTION: [[f32; TERMS]; 2] = {
    let (mut numerator, mut denominator) = ([0.0_f64; TERMS], [0.0_f64; TERMS]);
    denominator[0] = 1.0;
    let mut level = 2 * TERMS - 1;
    while level > 0 {
        level -= 1;
        let (inner, mut power) = (numerator, 0);
        numerator = denominator;
        while power < TERMS {
            denominator[power] *= (2 * level + 1) as f64;
            denominator[power] += if power > 0 { inner[power - 1] } else { 0.0 };
            power += 1;
        }
    }
    let (mut fraction, mut power) = ([[0.0; TERMS]; 2], 0);
    while power < TERMS {
        fraction[0][power] = (numerator[power] / denominator[0]) as f32;
        fraction[1][power] = (denominator[power] / denominator[0]) as f32;
        power += 1;
    }
    fraction
};

/// [`Real::tanh`] is shorter, but its error would be the largest in the network.
#[inline(always)]
fn tanh<R: Real>(x: R) -> R {
    let x = x.within(R::splat(SATURATED));
    let square = x * x;
    let (mut numerator, mut denominator) = (R::zero(), R::zero());
    for power in (0..TERMS).rev() {
        numerator = numerator.mul_add(square, R::splat(FRACTION[0][power]));
        denominator = denominator.mul_add(square, R::splat(FRACTION[1][power]));
    }
    x * numerator / denominator
}

impl Activation {
    #[inline(always)]
    pub(super) fn apply<R: Real>(self, x: R) -> R {
        let half = R::splat(0.5);
        match self {
            Self::Sigmoid => tanh(x * half).mul_add(half, half),
            Self::Tanh => tanh(x),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_functions_are_right_to_rounding() {
        for x in (-25_000..=25_000).map(|step| step as f32 * 1e-3).chain([1e30, -1e30]) {
            let (tanh, sigmoid) = (f64::from(x).tanh(), 1.0 / (1.0 + f64::from(-x).exp()));
            assert!((f64::from(Activation::Tanh.apply(x)) - tanh).abs() < 4e-7, "at {x}");
            assert!((f64::from(Activation::Sigmoid.apply(x)) - sigmoid).abs() < 2e-7, "at {x}");
        }
    }
}
