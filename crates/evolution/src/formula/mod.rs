//! Formulas over named numbers.

mod condition;

use exmex::{BinOp, Express, FlatEx, MakeOperators, Operator};
use homeon_input::{Key, Problem, suggest};

pub use self::condition::Condition;

const MAX_LENGTH: usize = 1000;
const MAX_DEPTH: usize = 32;
/// Each with its number of arguments.
const FUNCTIONS: [(&str, usize); 10] = [
    ("min", 2),
    ("max", 2),
    ("pow", 2),
    ("abs", 1),
    ("sqrt", 1),
    ("exp", 1),
    ("ln", 1),
    ("tanh", 1),
    ("sin", 1),
    ("cos", 1),
];
const EXAMPLE: &str = "write a formula such as \"speed - 0.2 * max(slip, 0.1)\"";

/// A checked formula. It has no loops and no effects, so its cost follows from its length.
#[derive(Clone, Debug)]
pub struct Formula {
    text: String,
    compiled: FlatEx<f64, Arithmetic>,
}

/// The names that a formula may use.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary<'a> {
    /// What errors call one of them, such as "metric".
    pub noun: &'a str,
    /// All of them.
    pub names: &'a [&'a str],
}

impl Formula {
    /// Checks the formula at `key`.
    pub fn new(text: &str, vocabulary: Vocabulary, key: &Key) -> Result<Self, Problem> {
        let line = one_line(text, key)?;
        let compiled = FlatEx::parse(&translate(text, vocabulary, key)?).map_err(|_| {
            key.problem("an operator or a value is missing in the formula", EXAMPLE)
        })?;
        Ok(Self { text: line, compiled })
    }

    /// The formula, on one line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its value, given that of each name, if it is a finite number.
    pub fn of(&self, value_of: impl Fn(&str) -> Option<f64>) -> Option<f64> {
        let values = self.names().map(value_of).collect::<Option<Vec<_>>>()?;
        self.compiled.eval(&values).ok().filter(|value| value.is_finite())
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.compiled.var_names().iter().map(String::as_str)
    }
}

fn one_line(text: &str, key: &Key) -> Result<String, Problem> {
    if text.chars().count() > MAX_LENGTH {
        let help = format!("keep to {MAX_LENGTH} characters");
        return Err(key.problem("the formula is too long", help));
    }
    Ok(text.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// Checks names and brackets, and spells `text` so that exmex cannot misread it: a name goes in
/// braces, or `max_tilt` would start with an operator, and `min(a, b)` becomes `((a)min(b))`,
/// because exmex loses a bracket when such calls are nested.
fn translate(text: &str, vocabulary: Vocabulary, key: &Key) -> Result<String, Problem> {
    let Vocabulary { noun, names } = vocabulary;
    let mut spelt = String::new();
    // For each open bracket: its function if that takes two arguments, and how many commas came.
    let mut open: Vec<(Option<&str>, usize)> = Vec::new();
    let mut rest = text.trim_start();
    let mut after_value = false;
    let unbalanced = || key.problem("the brackets of the formula do not match", EXAMPLE);
    let arguments = || key.problem("min, max and pow take two values, and the rest one", EXAMPLE);
    while let Some(first) = rest.chars().next() {
        let in_word = |character: char| character.is_alphanumeric() || "_.".contains(character);
        let word_length = rest.find(|character| !in_word(character)).unwrap_or(rest.len());
        let (token, after) = rest.split_at(word_length.max(first.len_utf8()));
        rest = after.trim_start();
        // exmex would take the operators and values of `* a b` in any order.
        let needs_value = "*/,)".contains(first);
        if "+-".contains(first) || needs_value == after_value {
            after_value = first == ')' || (in_word(first) && !rest.starts_with('('));
        } else if in_word(first) || "*/,()".contains(first) {
            let message = format!("an operator or a value is missing before {token:?}");
            return Err(key.problem(message, EXAMPLE));
        }
        match first {
            '+' | '-' | '*' | '/' => spelt.push(first),
            '(' => {
                open.push((None, 0));
                spelt.push('(');
            }
            ',' => {
                let Some((Some(function), commas @ 0)) = open.last_mut() else {
                    return Err(arguments());
                };
                *commas = 1;
                spelt += &format!("){function}(");
            }
            ')' => match open.pop().ok_or_else(unbalanced)? {
                (None, _) => spelt.push(')'),
                (Some(_), 1) => spelt += "))",
                (Some(_), _) => return Err(arguments()),
            },
            '0'..='9' | '.' => {
                let digits = token.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
                if !digits || token.parse::<f64>().is_err() || rest.starts_with('(') {
                    let help = "write numbers as in 0.001, and * before what they multiply";
                    return Err(key.problem(format!("cannot read the number {token:?}"), help));
                }
                spelt += token;
            }
            _ if in_word(first) && rest.starts_with('(') => {
                let Some(&(_, count)) = FUNCTIONS.iter().find(|(name, _)| *name == token) else {
                    let help = suggest(token, FUNCTIONS.map(|(name, _)| name));
                    return Err(key.problem(format!("there is no function {token:?}"), help));
                };
                open.push(((count == 2).then_some(token), 0));
                spelt.extend([if count == 2 { "(" } else { token }, "("]);
                rest = rest[1..].trim_start();
            }
            _ if names.contains(&token) => spelt.extend(["{", token, "}"]),
            _ if in_word(first) => {
                let message = format!("there is no {noun} {token:?}");
                return Err(key.problem(message, suggest(token, names)));
            }
            _ => {
                let help = "use + - * / and brackets; for a power, pow(a, b)";
                return Err(key.problem(format!("a formula cannot hold {token:?}"), help));
            }
        }
        if open.len() > MAX_DEPTH {
            let help = format!("keep to {MAX_DEPTH} levels of brackets");
            return Err(key.problem("the formula is nested too deeply", help));
        }
    }
    if open.is_empty() { Ok(spelt) } else { Err(unbalanced()) }
}

/// Operators with the usual precedence, whose results are the same on every platform.
#[derive(Clone, Debug)]
struct Arithmetic;

impl MakeOperators<f64> for Arithmetic {
    fn make<'a>() -> Vec<Operator<'a, f64>> {
        // exmex would regroup the constants around a commutative operator.
        let binary =
            |prio, apply: fn(f64, f64) -> f64| BinOp { apply, prio, is_commutative: false };
        vec![
            Operator::make_bin_unary("+", binary(0, |a, b| a + b), |a| a),
            Operator::make_bin_unary("-", binary(0, |a, b| a - b), |a| -a),
            Operator::make_bin("*", binary(1, |a, b| a * b)),
            Operator::make_bin("/", binary(1, |a, b| a / b)),
            // Unlike those of f64, these pass a NaN on.
            Operator::make_bin("min", binary(0, |a, b| if a < b || a.is_nan() { a } else { b })),
            Operator::make_bin("max", binary(0, |a, b| if a > b || a.is_nan() { a } else { b })),
            Operator::make_bin("pow", binary(0, libm::pow)),
            Operator::make_unary("abs", f64::abs),
            Operator::make_unary("sqrt", f64::sqrt),
            Operator::make_unary("exp", libm::exp),
            Operator::make_unary("ln", libm::log),
            Operator::make_unary("tanh", libm::tanh),
            Operator::make_unary("sin", libm::sin),
            Operator::make_unary("cos", libm::cos),
        ]
    }
}
