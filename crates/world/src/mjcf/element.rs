//! XML elements that remember where they and their values stand.

use std::collections::BTreeSet;

use homeon_input::{Error, File};

/// A file and its text.
pub(super) struct Source<'a> {
    pub file: &'a File,
    pub text: &'a str,
}

impl Source<'_> {
    pub fn error(
        &self,
        offset: usize,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Error {
        Error::new(message).at_offset(self.file, self.text, offset).help(help)
    }
}

#[derive(Clone)]
pub(super) struct Attribute {
    pub name: String,
    pub value: String,
    /// An inherited value keeps its place in the class.
    pub offset: usize,
}

pub(super) struct Element<'a> {
    pub source: &'a Source<'a>,
    pub tag: String,
    pub offset: usize,
    pub attributes: Vec<Attribute>,
    pub children: Vec<Element<'a>>,
}

impl Element<'_> {
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.attribute(name).map(|attribute| attribute.value.as_str())
    }

    /// The children with one of `tags`, which are separated by spaces.
    pub fn all(&self, tags: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| among(&child.tag, tags))
    }

    /// Where an attribute stands, or else the element.
    pub fn place(&self, name: &str) -> usize {
        self.attribute(name).map_or(self.offset, |attribute| attribute.offset)
    }

    pub fn error(&self, message: impl Into<String>, help: impl Into<String>) -> Error {
        self.source.error(self.offset, message, help)
    }

    pub fn error_in(
        &self,
        name: &str,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Error {
        self.source.error(self.place(name), message, help)
    }

    /// The range in attribute `name` if its switch, such as `limited`, leaves it in force.
    pub fn limits(
        &self,
        name: &str,
        switch: &str,
        range: Option<[f64; 2]>,
    ) -> Result<Option<[f64; 2]>, Error> {
        match (self.text(switch), range) {
            (Some("false"), _) | (None | Some("auto"), None | Some([0.0, 0.0])) => Ok(None),
            (_, Some([low, high])) if low < high => Ok(range),
            (_, Some(_)) => Err(self.error_in(
                name,
                format!("`{name}` is empty or reversed"),
                "write the lower bound first, then a higher one",
            )),
            (_, None) => Err(self.error(
                format!("<{}> has {switch}=\"true\" but no `{name}`", self.tag),
                format!("add {name}=\"LOW HIGH\", or {switch}=\"false\""),
            )),
        }
    }
}

/// Whether `word` is one of `words`, which are separated by spaces.
pub(super) fn among(word: &str, words: &str) -> bool {
    words.split_ascii_whitespace().any(|known| known == word)
}

/// What is not simulated, once for each place.
#[derive(Default)]
pub(super) struct Warnings(BTreeSet<(usize, String)>);

impl Warnings {
    pub fn add(&mut self, offset: usize, message: impl Into<String>) {
        self.0.insert((offset, message.into()));
    }

    /// Each as `file:line: message`, in the file's order.
    pub fn placed(self, source: &Source) -> Vec<String> {
        let (mut line, mut counted) = (1, 0);
        let place = |(offset, message)| {
            line += source.text[counted..offset].matches('\n').count();
            counted = offset;
            format!("{}:{line}: {message}", source.file)
        };
        self.0.into_iter().map(place).collect()
    }
}
