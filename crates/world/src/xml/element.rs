//! XML elements that remember where they and their values stand.

use std::ops::Range;
use std::rc::Rc;

use homeon_input::{Error, File};
use homeon_xacro::Expansion;

/// A file and its text.
pub(crate) struct Source {
    /// Its place in the order in which a robot's files were opened.
    pub number: usize,
    pub file: File,
    pub text: String,
    /// Where the text came from, if the file is xacro.
    pub expansion: Option<Expansion>,
}

/// A byte of a file.
#[derive(Clone)]
pub(crate) struct Place {
    pub source: Rc<Source>,
    pub offset: usize,
}

impl Place {
    pub fn error(&self, message: impl Into<String>, help: impl Into<String>) -> Error {
        let error = Error::new(message).help(help);
        match &self.source.expansion {
            Some(expansion) => expansion.place(error, self.offset),
            None => error.at_offset(&self.source.file, &self.source.text, self.offset),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Attribute {
    pub name: String,
    pub value: String,
    /// An inherited value keeps its place in the class.
    pub at: Place,
    /// The bytes between its quotes.
    pub span: Range<usize>,
}

pub(crate) struct Element {
    pub tag: String,
    pub at: Place,
    pub attributes: Vec<Attribute>,
    pub children: Vec<Element>,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.attribute(name).map(|attribute| attribute.value.as_str())
    }

    /// Gives it an attribute, which keeps the place of one that it replaces.
    pub fn set(&mut self, name: &str, value: String) {
        let at = self.place(name).clone();
        self.attributes.retain(|old| old.name != name);
        self.attributes.push(Attribute { name: name.into(), value, at, span: 0..0 });
    }

    /// The text between its opening tag and the next tag, after any comments.
    pub fn content(&self) -> &str {
        let rest = &self.at.source.text[self.at.offset..];
        let Some((_, mut rest)) = rest.split_once('>') else { return "" };
        while let Some(comment) = rest.trim_start().strip_prefix("<!--") {
            rest = comment.split_once("-->").map_or("", |(_, after)| after);
        }
        rest.split('<').next().unwrap_or_default()
    }

    /// The numbers of an attribute, which are none if it is missing.
    pub fn numbers(&self, name: &str) -> Vec<f64> {
        numbers(self.text(name).unwrap_or_default())
    }

    /// The first number of an attribute.
    pub fn number(&self, name: &str) -> Option<f64> {
        self.numbers(name).first().copied()
    }

    /// The children with one of `tags`, which are separated by spaces.
    pub fn all(&self, tags: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| among(&child.tag, tags))
    }

    /// The first child with this tag.
    pub fn child(&self, tag: &'static str) -> Option<&Self> {
        self.all(tag).next()
    }

    /// Where an attribute stands, or else the element.
    pub fn place(&self, name: &str) -> &Place {
        self.attribute(name).map_or(&self.at, |attribute| &attribute.at)
    }

    pub fn error(&self, message: impl Into<String>, help: impl Into<String>) -> Error {
        self.at.error(message, help)
    }

    pub fn error_in(
        &self,
        name: &str,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Error {
        self.place(name).error(message, help)
    }
}

/// Whether `word` is one of `words`, which are separated by spaces.
pub(crate) fn among(word: &str, words: &str) -> bool {
    words.split_ascii_whitespace().any(|known| known == word)
}

/// The numbers in `text`, with NaN for each word that is none.
pub(crate) fn numbers(text: &str) -> Vec<f64> {
    text.split_ascii_whitespace().map(|word| word.parse().unwrap_or(f64::NAN)).collect()
}
