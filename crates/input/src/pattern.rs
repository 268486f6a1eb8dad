//! Names with stars in them.

use wildmatch::WildMatchPattern;

/// Whether `name` is `pattern`, with any text in place of each `*`.
pub fn fits(pattern: &str, name: &str) -> bool {
    // A `?` stands for itself, so the wildcard for one letter is a code that is no character.
    WildMatchPattern::<'*', '\u{ffff}'>::new(pattern).matches(name)
}

#[cfg(test)]
mod tests {
    use super::fits;

    #[test]
    fn a_star_stands_for_any_text() {
        for pattern in ["L2_CTr", "L2_*", "*_CTr", "*", "L*_*r", "L2_CTr*"] {
            assert!(fits(pattern, "L2_CTr"), "{pattern}");
        }
        for pattern in ["L2", "", "R*", "*_FTi", "L2_C*CTr", "L*r*r"] {
            assert!(!fits(pattern, "L2_CTr"), "{pattern}");
        }
    }

    #[test]
    fn a_question_mark_stands_for_itself() {
        assert!(fits("L?_*", "L?_CTr") && !fits("L?_*", "L2_CTr"));
    }
}
