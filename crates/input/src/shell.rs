//! Users' text inside the commands that messages suggest.

use std::path::Path;

/// `path` as one word of a shell command, which no program takes for an option.
pub fn quoted(path: &Path) -> String {
    let text = path.display().to_string();
    shell_word(&if text.starts_with('-') { format!("./{text}") } else { text })
}

/// `text` as one word of a shell command.
pub fn shell_word(text: &str) -> String {
    let plain = if cfg!(windows) { "_-./:\\" } else { "_-./:" };
    if text.chars().all(|character| character.is_alphanumeric() || plain.contains(character)) {
        text.to_owned()
    } else if cfg!(windows) {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
