//! A checked formula.

use homeon_input::{Key, Problem};
use homeon_math::Real;

use crate::parser::{Vocabulary, one_line, parse};
use crate::steps::{Binary, Step};

/// A checked formula. It has no loops and no effects, so its cost follows from its length.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) text: String,
    names: Vec<String>,
    steps: Vec<Step>,
}

impl Formula {
    /// Checks the formula at `key`.
    pub fn new(text: &str, vocabulary: Vocabulary, key: &Key) -> Result<Self, Problem> {
        let text = one_line(text, key)?;
        let (steps, names) = parse(&text, vocabulary, key)?;
        Ok(Self { text, names, steps })
    }

    /// The formula, on one line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its value, given that of each name, if it is a finite number.
    pub fn of(&self, value_of: impl Fn(&str) -> Option<f64>) -> Option<f64> {
        let values = self.names().map(value_of).collect::<Option<Vec<_>>>()?;
        Some(self.value(|index| values[index], &mut Vec::new())).filter(|value| value.is_finite())
    }

    /// Each name that it uses, once.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// Its value in every lane, given that of each of its [names](Self::names) by index. `scratch`
    /// is left empty, and can be kept to spare an allocation.
    #[inline(always)]
    pub fn value<R: Real>(&self, name: impl Fn(usize) -> R, scratch: &mut Vec<R>) -> R {
        let mut top = R::zero();
        for &step in &self.steps {
            match step {
                Step::Number(number) => {
                    scratch.push(std::mem::replace(&mut top, R::constant(number)))
                }
                Step::Name(index) => scratch.push(std::mem::replace(&mut top, name(index))),
                Step::Unary(function) => top = function.of(top),
                Step::Binary(function) => {
                    top = function.of(scratch.pop().expect("it was parsed"), top)
                }
            }
        }
        scratch.clear();
        top
    }

    /// The `function` of this and an `other` formula.
    pub(crate) fn joined(mut self, function: Binary, other: &Self) -> Self {
        for &step in &other.steps {
            let Step::Name(index) = step else {
                self.steps.push(step);
                continue;
            };
            let known = self.names.iter().position(|name| *name == other.names[index]);
            self.steps.push(Step::Name(known.unwrap_or(self.names.len())));
            self.names.extend(known.is_none().then(|| other.names[index].clone()));
        }
        self.steps.push(Step::Binary(function));
        self
    }
}
