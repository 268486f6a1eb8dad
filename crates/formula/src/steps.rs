//! A formula's syntax tree, flattened so that each operation follows its operands.
//!
//! A loop can evaluate that, and unlike a recursion it can be inlined into vector code.

use homeon_math::Real;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Number(f64),
    /// By its index among the names that the formula uses.
    Name(usize),
    Unary(Unary),
    Binary(Binary),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Unary {
    Negate,
    Abs,
    Sqrt,
    Exp,
    Ln,
    Tanh,
    Sin,
    Cos,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
    Pow,
    Atan2,
    /// 1 or 0, or NaN if either side is not finite.
    Less,
    LessOrEqual,
}

impl Unary {
    #[inline(always)]
    pub fn of<R: Real>(self, a: R) -> R {
        match self {
            Self::Negate => -a,
            Self::Abs => a.abs(),
            Self::Sqrt => a.sqrt(),
            Self::Exp => a.exponential(),
            Self::Ln => a.logarithm(),
            Self::Tanh => a.tanh(),
            Self::Sin => a.sin_cos().0,
            Self::Cos => a.sin_cos().1,
        }
    }
}

impl Binary {
    #[inline(always)]
    pub fn of<R: Real>(self, a: R, b: R) -> R {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Min => unless_nan(a, a.min(b)),
            Self::Max => unless_nan(a, a.max(b)),
            Self::Pow => a.power(b),
            Self::Atan2 => unless_nan(a + b, a.atan2(b)),
            Self::Less => (a - b).mul_add(R::zero(), a.is_less(b)),
            Self::LessOrEqual => (a - b).mul_add(R::zero(), R::one() - b.is_less(a)),
        }
    }
}

/// `value`, but NaN where `operand` is. A fault must not be hidden by what is done to it next.
#[inline(always)]
fn unless_nan<R: Real>(operand: R, value: R) -> R {
    R::splat(-1.0).if_less(operand.abs(), value, operand)
}
