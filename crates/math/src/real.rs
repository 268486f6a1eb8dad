//! The number type that engines, networks and metrics are written against.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use crate::approximations;

/// One real number per lane.
///
/// Hot functions over `Real` are `#[inline(always)]` and are called inside [`Real::vectorized`]:
/// anywhere else they give the same result, but each operation becomes a function call.
pub trait Real:
    Copy
    + Debug
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
{
    /// How many numbers one value holds.
    const LANES: usize;

    /// The same number in every lane.
    fn splat(value: f32) -> Self;

    /// Fills each lane from its index, rounding to the lanes' precision.
    fn from_lanes(value: impl FnMut(usize) -> f64) -> Self;

    /// The number in one lane.
    fn lane(self, lane: usize) -> f64;

    /// `self * factor + term`, rounded once.
    fn mul_add(self, factor: Self, term: Self) -> Self;

    /// The square root.
    fn sqrt(self) -> Self;

    /// The absolute value.
    fn abs(self) -> Self;

    /// `then` in the lanes where `self < other`, and `otherwise` in the rest.
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self;

    /// Whether `self < other` in any lane. Use it only to skip work that would change nothing.
    fn any_less(self, other: Self) -> bool;

    /// Runs `work` compiled for this type's instruction set. Mark the closure `#[inline(always)]`.
    fn vectorized<T>(work: impl FnOnce() -> T) -> T;

    /// Zero in every lane.
    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0.0)
    }

    /// One in every lane.
    #[inline(always)]
    fn one() -> Self {
        Self::splat(1.0)
    }

    /// The same number in every lane, at the lanes' full precision.
    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self::splat(value as f32)
    }

    /// The smaller value, or `other` if either is NaN.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.if_less(other, self, other)
    }

    /// The larger value, or `other` if either is NaN.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        other.if_less(self, self, other)
    }

    /// The nearest value in `-limit..=limit`. NaN stays NaN.
    #[inline(always)]
    fn within(self, limit: Self) -> Self {
        limit.min((-limit).max(self))
    }

    /// 1 in the lanes where `self < other`, and 0 in the rest.
    #[inline(always)]
    fn is_less(self, other: Self) -> Self {
        self.if_less(other, Self::one(), Self::zero())
    }

    /// The hyperbolic tangent, within 1e-5 in single precision.
    #[inline(always)]
    fn tanh(self) -> Self {
        approximations::tanh(self)
    }

    /// Sine and cosine, within 1e-6 for angles of a few turns.
    #[inline(always)]
    fn sin_cos(self) -> (Self, Self) {
        approximations::sin_cos(self)
    }

    /// The angle of the point (`x`, `self`), within 1e-6.
    #[inline(always)]
    fn atan2(self, x: Self) -> Self {
        approximations::atan2(self, x)
    }
}

macro_rules! scalar {
    ($float:ident { $($extra:item)* }) => {
        impl Real for $float {
            const LANES: usize = 1;

            #[inline(always)]
            fn splat(value: f32) -> Self {
                value.into()
            }
            #[inline(always)]
            fn from_lanes(mut value: impl FnMut(usize) -> f64) -> Self {
                value(0) as $float
            }
            #[inline(always)]
            fn lane(self, _: usize) -> f64 {
                self.into()
            }
            #[inline(always)]
            fn mul_add(self, factor: Self, term: Self) -> Self {
                $float::mul_add(self, factor, term)
            }
            #[inline(always)]
            fn sqrt(self) -> Self {
                $float::sqrt(self)
            }
            #[inline(always)]
            fn abs(self) -> Self {
                $float::abs(self)
            }
            #[inline(always)]
            fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
                if self < other { then } else { otherwise }
            }
            #[inline(always)]
            fn any_less(self, other: Self) -> bool {
                self < other
            }
            #[inline(always)]
            fn vectorized<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            $($extra)*
        }
    };
}

scalar!(f32 {});
scalar!(f64 {
    fn constant(value: f64) -> Self {
        value
    }
    fn tanh(self) -> Self {
        libm::tanh(self)
    }
    fn sin_cos(self) -> (Self, Self) {
        libm::sincos(self)
    }
    fn atan2(self, x: Self) -> Self {
        libm::atan2(self, x)
    }
});
