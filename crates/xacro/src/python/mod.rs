//! The part of Python that xacro files use: arithmetic and data, with no way to reach anything else.

mod evaluate;
mod functions;
mod methods;
mod operators;
mod syntax;
mod tokens;
mod value;

pub(crate) use self::evaluate::{Host, evaluate};
pub(crate) use self::value::Value;
