//! Comparisons of formulas, joined by `and` and `or`.

use homeon_input::{Key, Problem};

use crate::Formula;
use crate::parser::{Vocabulary, one_line};
use crate::steps::Binary;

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

    /// A formula that is 1 where it holds and 0 where not, and has no value if any side has none.
    pub fn formula(&self) -> Formula {
        let one = |Comparison { lower, higher, or_equal }: &Comparison| {
            lower.clone().joined(if *or_equal { Binary::LessOrEqual } else { Binary::Less }, higher)
        };
        let all = self
            .alternatives
            .iter()
            .filter_map(|all| all.iter().map(one).reduce(|a, b| a.joined(Binary::Min, &b)));
        let mut formula =
            all.reduce(|a, b| a.joined(Binary::Max, &b)).expect("it has a comparison");
        formula.text.clone_from(&self.text);
        formula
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

impl Formula {
    /// As [`Formula::new`], but a text with a comparison is read as a [condition](Condition::formula).
    pub fn or_condition(text: &str, vocabulary: Vocabulary, key: &Key) -> Result<Self, Problem> {
        match text.contains(['<', '>']) {
            true => Ok(Condition::new(text, vocabulary, key)?.formula()),
            false => Self::new(text, vocabulary, key),
        }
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
