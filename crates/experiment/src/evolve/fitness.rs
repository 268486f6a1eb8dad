//! Fitness as a formula over metrics.

use exmex::{BinOp, Express, FlatEx, MakeOperators, Operator};
use homeon_input::{Key, Problem, suggest};

use crate::Metrics;

const MAX_LENGTH: usize = 1000;
const MAX_DEPTH: usize = 32;
/// Each with its number of arguments.
const FUNCTIONS: [(&str, usize); 8] = [
    ("min", 2),
    ("max", 2),
    ("pow", 2),
    ("abs", 1),
    ("sqrt", 1),
    ("exp", 1),
    ("ln", 1),
    ("tanh", 1),
];
const EXAMPLE: &str = "write a formula such as \"speed - 0.2 * max(slip, 0.1)\"";

/// A checked formula. More is better.
#[derive(Clone, Debug)]
pub struct Fitness {
    text: String,
    formula: FlatEx<f64, Arithmetic>,
}

impl Fitness {
    /// Checks the formula at `key`, which may use the names in `metrics`.
    pub fn new(text: &str, metrics: &[&str], key: &Key) -> Result<Self, Problem> {
        if text.chars().count() > MAX_LENGTH {
            let help = format!("keep to {MAX_LENGTH} characters");
            return Err(key.problem("the formula is too long", help));
        }
        let formula = FlatEx::parse(&translate(text, metrics, key)?).map_err(|_| {
            key.problem("an operator or a value is missing in the formula", EXAMPLE)
        })?;
        Ok(Self { text: text.split_whitespace().collect::<Vec<_>>().join(" "), formula })
    }

    /// The formula, on one line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its value for one try, if that is a finite number.
    pub fn of(&self, metrics: &Metrics) -> Option<f64> {
        let values = self.formula.var_names().iter().map(|name| metrics.get(name));
        let value = self.formula.eval(&values.collect::<Option<Vec<_>>>()?).ok()?;
        value.is_finite().then_some(value)
    }
}

/// Checks names and brackets, and spells `text` so that exmex cannot misread it: a metric goes in
/// braces, or `max_tilt` would start with an operator, and `min(a, b)` becomes `((a)min(b))`,
/// because exmex loses a bracket when such calls are nested.
fn translate(text: &str, metrics: &[&str], key: &Key) -> Result<String, Problem> {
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
            _ if metrics.contains(&token) => spelt.extend(["{", token, "}"]),
            _ if in_word(first) => {
                let message = format!("there is no metric {token:?}");
                return Err(key.problem(message, suggest(token, metrics)));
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
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const METRICS: [(&str, f64); 4] = [("speed", 2.0), ("max_tilt", 3.0), ("e", 5.0), ("exp", 7.0)];

    fn value(text: &str) -> Result<Option<f64>, Problem> {
        let fitness = Fitness::new(text, &METRICS.map(|(name, _)| name), &Key::new("fitness"))?;
        Ok(fitness.of(&METRICS.into_iter().collect()))
    }

    #[test]
    fn formulas_mean_what_they_do_in_mathematics() {
        for (text, expected) in [
            ("max_tilt + e * exp", 38.0),
            ("speed - 1 - 2 + e", 4.0),
            ("e - speed + 1 + 2", 6.0),
            ("12 / speed / 2 * 3", 9.0),
            ("speed * -max_tilt", -6.0),
            ("-pow(speed - e, 2)", -9.0),
            ("min(e, max(speed, min(max_tilt, 4))) * 2", 6.0),
            ("max(min(speed, 1), 0)\n\t- abs(speed - e + 1 - 2)", -3.0),
            ("-(speed - 1 - 2) - -(e)", 6.0),
            ("min (-speed, -1) + sqrt(abs(-4)) + exp(0) + ln(1) + tanh(0)", 1.0),
        ] {
            assert_eq!(value(text), Ok(Some(expected)), "{text}");
        }
    }

    #[test]
    fn a_value_that_is_not_finite_is_no_fitness() {
        for text in ["speed / 0", "max(sqrt(-speed), 1)", "min(1, ln(-speed))"] {
            assert_eq!(value(text), Ok(None), "{text}");
        }
    }

    #[test]
    fn a_faulty_formula_is_explained() {
        for (text, advice) in [
            ("sped", "did you mean \"speed\""),
            ("mxa(1, 2)", "did you mean \"max\""),
            ("min(1)", "two values"),
            ("min(1, 2, 3)", "two values"),
            ("0,5 * speed", "two values"),
            ("(speed", "brackets"),
            ("speed)", "brackets"),
            ("speed ^ 2", "pow(a, b)"),
            ("1e-3 * speed", "0.001"),
            ("speed e", "missing"),
            ("* speed e", "missing"),
            ("speed +", "missing"),
            ("abs()", "missing"),
            ("", "missing"),
            (&"(".repeat(40), "32 levels"),
            (&"1+".repeat(600), "1000 characters"),
        ] {
            let problem = value(text).unwrap_err().to_string();
            assert!(problem.contains(advice), "{text}: {problem}");
        }
    }
}
