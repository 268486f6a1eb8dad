//! The `params` of a macro.

pub(crate) struct Parameter {
    /// With the stars of a block.
    pub name: String,
    /// Whether `^` lets it take the property of its name from the caller.
    pub inherits: bool,
    pub default: Option<String>,
}

pub(crate) fn parse(text: &str) -> Vec<Parameter> {
    let (mut all, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let end = rest.find(|letter: char| letter.is_whitespace() || matches!(letter, ':' | '='));
        let (name, after) = rest.split_at(end.unwrap_or(rest.len()));
        let mut parameter = Parameter { name: name.to_owned(), inherits: false, default: None };
        rest = after.trim_start();
        rest = rest.strip_prefix(':').unwrap_or(rest);
        if let Some(after) = rest.strip_prefix('=').map(str::trim_start) {
            let inherited = after.strip_prefix("^|").or(after.strip_prefix('^'));
            let after = inherited.unwrap_or(after);
            let (default, after) = after.split_at(default_length(after));
            parameter.inherits = inherited.is_some();
            parameter.default = (!default.is_empty()).then(|| default.to_owned());
            rest = after;
        }
        all.push(parameter);
        rest = rest.trim_start();
    }
    all
}

/// Up to the first space that is outside quotes and expressions.
fn default_length(text: &str) -> usize {
    let (mut close, mut before) = (None, ' ');
    for (index, letter) in text.char_indices() {
        close = match (close, before, letter) {
            (Some(close), ..) => (close != letter).then_some(close),
            (_, '$', '{') => Some('}'),
            (_, '$', '(') => Some(')'),
            (_, _, '\'' | '"') => Some(letter),
            _ if letter.is_whitespace() => return index,
            _ => None,
        };
        before = letter;
    }
    text.len()
}
