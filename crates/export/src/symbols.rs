//! A number that writes down what is done to it.
//!
//! Evaluating a formula over it gives the simulator's own arithmetic, operation for operation, so
//! that sine and the rest need not be written again in each language.

use std::cell::RefCell;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use homeon_math::Real;

#[derive(Clone, Copy, Debug)]
pub enum Symbol {
    Number(f32),
    /// By its index among the inputs.
    Reading(usize),
    /// The result of the operation with this index.
    Result(usize),
}

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Infix(char, [Symbol; 2]),
    Negate(Symbol),
    Sqrt(Symbol),
    Abs(Symbol),
    Fused([Symbol; 3]),
    /// The third if the first is less than the second, or else the fourth.
    IfLess([Symbol; 4]),
}

thread_local! {
    static WRITTEN: RefCell<Vec<Operation>> = const { RefCell::new(Vec::new()) };
}

/// The symbols that `work` gives, and each operation that they need with its index, in order.
pub fn record(work: impl FnOnce() -> Vec<Symbol>) -> (Vec<Symbol>, Vec<(usize, Operation)>) {
    let results = work();
    let mut operations: Vec<_> = WRITTEN.take().into_iter().enumerate().rev().collect();
    let mut is_needed = vec![false; operations.len()];
    let mark = |is_needed: &mut [bool], symbols: &[Symbol]| {
        for symbol in symbols {
            if let Symbol::Result(index) = symbol {
                is_needed[*index] = true;
            }
        }
    };
    mark(&mut is_needed, &results);
    operations.retain(|(index, operation)| {
        if is_needed[*index] {
            mark(&mut is_needed, operation.operands());
        }
        is_needed[*index]
    });
    operations.reverse();
    (results, operations)
}

impl Operation {
    pub fn operands(&self) -> &[Symbol] {
        match self {
            Self::Negate(one) | Self::Sqrt(one) | Self::Abs(one) => std::slice::from_ref(one),
            Self::Infix(_, two) => two,
            Self::Fused(three) => three,
            Self::IfLess(four) => four,
        }
    }

    fn written(self) -> Symbol {
        WRITTEN.with_borrow_mut(|all| {
            all.push(self);
            Symbol::Result(all.len() - 1)
        })
    }
}

macro_rules! infix {
    ($($Trait:ident $method:ident $sign:literal,)*) => {$(
        impl $Trait for Symbol {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Operation::Infix($sign, [self, other]).written()
            }
        }
    )*};
}

infix! { Add add '+', Sub sub '-', Mul mul '*', Div div '/', }

impl AddAssign for Symbol {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Symbol {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Neg for Symbol {
    type Output = Self;

    fn neg(self) -> Self {
        Operation::Negate(self).written()
    }
}

impl Real for Symbol {
    const LANES: usize = 1;

    fn splat(value: f32) -> Self {
        Self::Number(value)
    }

    fn from_lanes(mut value: impl FnMut(usize) -> f64) -> Self {
        Self::constant(value(0))
    }

    /// It has a value only once the exported program runs.
    fn lane(self, _: usize) -> f64 {
        f64::NAN
    }

    fn mul_add(self, factor: Self, term: Self) -> Self {
        Operation::Fused([self, factor, term]).written()
    }

    fn sqrt(self) -> Self {
        Operation::Sqrt(self).written()
    }

    fn abs(self) -> Self {
        Operation::Abs(self).written()
    }

    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        Operation::IfLess([self, other, then, otherwise]).written()
    }

    /// It may be, so nothing is skipped.
    fn any_less(self, _: Self) -> bool {
        true
    }

    fn vectorized<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
}
