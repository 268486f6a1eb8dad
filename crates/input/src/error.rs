//! The error for input that cannot be used.

use std::borrow::Cow;
use std::fmt;

/// How many bytes are shown at each end of a long text.
const SHOWN: usize = 1000;

/// What is wrong with the user's input, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
    place: Option<String>,
    help: Option<String>,
}

impl Error {
    /// An error that says what is wrong.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), place: None, help: None }
    }

    /// Names the file or option at fault.
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self { place: Some(place.to_string()), ..self }
    }

    /// Names the line and column of a byte `offset` into the `text` of `file`.
    pub fn at_offset(self, file: impl fmt::Display, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line = before.matches('\n').count() + 1;
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        self.at(format_args!("{file}:{line}:{column}"))
    }

    /// Says how to put it right.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&shortened(&self.message))?;
        if let Some(place) = &self.place {
            write!(formatter, "\n  {}", shortened(place))?;
        }
        if let Some(help) = &self.help {
            write!(formatter, "\n  help: {}", shortened(help))?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// Without its middle, if it quotes so much of the input that it would flood a terminal.
fn shortened(text: &str) -> Cow<'_, str> {
    if text.len() <= 2 * SHOWN {
        return text.into();
    }
    let (head, tail) =
        (text.floor_char_boundary(SHOWN), text.floor_char_boundary(text.len() - SHOWN));
    format!("{}…{}", &text[..head], &text[tail..]).into()
}
