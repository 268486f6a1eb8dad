//! Formulas and conditions over named numbers.
//!
//! A formula is parsed and checked once. It has no loops and no effects, so its cost follows from
//! its length, and its value is the same on every platform and in every lane.
//!
//! ```
//! use homeon_formula::{Formula, Vocabulary};
//! use homeon_input::Key;
//!
//! let metrics = Vocabulary { noun: "metric", names: &["speed", "slip"] };
//! let fitness = Formula::new("speed - 2 * max(slip, 0.1)", metrics, &Key::new("fitness"))?;
//! assert_eq!(fitness.of(|name| Some(if name == "speed" { 1.0 } else { 0.25 })), Some(0.5));
//! # Ok::<(), homeon_input::Problem>(())
//! ```

mod condition;
mod formula;
mod parser;
mod steps;

pub use condition::Condition;
pub use formula::Formula;
pub use parser::Vocabulary;
