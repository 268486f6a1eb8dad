//! The syntax tree of a formula.

#[derive(Clone, Debug)]
pub(crate) enum Tree {
    Number(f64),
    /// By its index among the names that the formula uses.
    Name(usize),
    Unary(Unary, Box<Tree>),
    Binary(Binary, Box<[Tree; 2]>),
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
}

impl Tree {
    /// Its value in double precision, given that of each name.
    pub fn of(&self, names: &[f64]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Name(index) => names[*index],
            Self::Unary(function, value) => function.of(value.of(names)),
            Self::Binary(function, both) => function.of(both[0].of(names), both[1].of(names)),
        }
    }
}

impl Unary {
    fn of(self, a: f64) -> f64 {
        match self {
            Self::Negate => -a,
            Self::Abs => a.abs(),
            Self::Sqrt => a.sqrt(),
            Self::Exp => libm::exp(a),
            Self::Ln => libm::log(a),
            Self::Tanh => libm::tanh(a),
            Self::Sin => libm::sin(a),
            Self::Cos => libm::cos(a),
        }
    }
}

impl Binary {
    fn of(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            // Unlike those of f64, these pass a NaN on.
            Self::Min if a < b || a.is_nan() => a,
            Self::Max if a > b || a.is_nan() => a,
            Self::Min | Self::Max => b,
            Self::Pow => libm::pow(a, b),
        }
    }
}
