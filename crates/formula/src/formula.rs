//! A checked formula.

use homeon_input::{Key, Problem};

use crate::parser::{Vocabulary, one_line, parse};
use crate::tree::Tree;

/// A checked formula. It has no loops and no effects, so its cost follows from its length.
#[derive(Clone, Debug)]
pub struct Formula {
    text: String,
    names: Vec<String>,
    tree: Tree,
}

impl Formula {
    /// Checks the formula at `key`.
    pub fn new(text: &str, vocabulary: Vocabulary, key: &Key) -> Result<Self, Problem> {
        let text = one_line(text, key)?;
        let (tree, names) = parse(&text, vocabulary, key)?;
        Ok(Self { text, names, tree })
    }

    /// The formula, on one line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its value, given that of each name, if it is a finite number.
    pub fn of(&self, value_of: impl Fn(&str) -> Option<f64>) -> Option<f64> {
        let values = self.names().map(value_of).collect::<Option<Vec<_>>>()?;
        Some(self.tree.of(&values)).filter(|value| value.is_finite())
    }

    /// Each name that it uses, once.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }
}
