//! Comparisons of formulas, joined by `and` and `or`.

use homeon_input::{Key, Problem};

use crate::Formula;
use crate::parser::{Vocabulary, one_line};

const EXAMPLE: &str = "compare with <, <=, > or >=, as in \"a >= 3 and b < 0.1 or c > 1\"";

/// A checked condition, in which `and` binds more tightly than `or`.
#[derive(Clone, Debug)]
pub struct Condition {
    text: String,
    alternatives: Vec<Vec<Comparison>>,
}

#[derive(Clone, Debug)]
struct Comparison {
    lower: Formula,
    higher: Formula,
    or_equal: bool,
}

impl Condition {
    /// Checks the condition at `key`.
    pub fn new(text: &str, vocabulary: Vocabulary, key: &Key) -> Result<Self, Problem> {
        let text = one_line(text, key)?;
        let words: Vec<&str> = text.split(' ').collect();
        let comparison = |words: &[&str]| Comparison::new(&words.join(" "), vocabulary, key);
        let all = |words: &[&str]| words.split(|word| *word == "and").map(comparison).collect();
        let alternatives = words.split(|word| *word == "or").map(all).collect::<Result<_, _>>()?;
        Ok(Self { text, alternatives })
    }

    /// The condition, on one line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it holds, given the value of each name. A comparison with a side that is not a
    /// finite number does not.
    pub fn holds(&self, value_of: impl Fn(&str) -> Option<f64>) -> bool {
        let holds = |Comparison { lower, higher, or_equal }: &Comparison| {
            let sides = lower.of(&value_of).zip(higher.of(&value_of));
            sides.is_some_and(|(lower, higher)| lower < higher || (*or_equal && lower == higher))
        };
        self.alternatives.iter().any(|all| all.iter().all(holds))
    }
}

impl Comparison {
    fn new(text: &str, vocabulary: Vocabulary, key: &Key) -> Result<Self, Problem> {
        let [left, right] = Vec::from_iter(text.split(['<', '>']))[..] else {
            let message = format!("{text:?} is not one comparison");
            return Err(key.problem(message, EXAMPLE));
        };
        if left.matches('(').count() > left.matches(')').count() {
            let help = "write it out: `and` binds more tightly than `or`";
            return Err(key.problem("brackets cannot group comparisons", help));
        }
        let or_equal = right.starts_with('=');
        let left = Formula::new(left, vocabulary, key)?;
        let right = Formula::new(&right[usize::from(or_equal)..], vocabulary, key)?;
        let (lower, higher) = if text.contains('<') { (left, right) } else { (right, left) };
        Ok(Self { lower, higher, or_equal })
    }
}
