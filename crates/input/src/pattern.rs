//! Names with stars in them.

/// Whether `name` is `pattern`, with any text in place of each `*`.
pub fn fits(pattern: &str, name: &str) -> bool {
    let mut parts = pattern.split('*');
    let Some(rest) = name.strip_prefix(parts.next().unwrap_or_default()) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    let rest = parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1));
    rest.is_some_and(|rest| rest.ends_with(last))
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
}
