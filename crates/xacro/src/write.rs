//! From expanded elements to text, noting where each came from.

use crate::fault::{Outcome, Placed, Spot, fault};
use crate::tree::{Element, Node};

/// As for any file, since the text may be stored as one.
const MAX_BYTES: usize = 16 << 20;

#[derive(Default)]
pub(crate) struct Writer {
    pub text: String,
    /// The start of each element and attribute in the text, with its origin.
    pub origins: Vec<(usize, Spot)>,
}

impl Writer {
    pub fn element(&mut self, element: &Element, depth: usize) -> Outcome<()> {
        let indent = "  ".repeat(depth);
        self.text += &indent;
        self.origins.push((self.text.len(), element.at));
        self.text.extend(["<", &element.tag]);
        for attribute in &element.attributes {
            self.origins.push((self.text.len() + 1, attribute.at));
            self.text.extend([" ", &attribute.name, "=\""]);
            self.escaped(&attribute.value).at(attribute.at)?;
            self.text.push('"');
        }
        if element.children.is_empty() {
            self.text += "/>\n";
            return self.escaped("").at(element.at);
        }
        let is_block = element.elements().next().is_some();
        self.text += if is_block { ">\n" } else { ">" };
        for child in &element.children {
            match child {
                Node::Element(child) => self.element(child, depth + 1)?,
                Node::Text(text, at) => self.escaped(text).at(*at)?,
            }
        }
        self.text.extend([if is_block { &indent } else { "" }, "</", &element.tag, ">\n"]);
        Ok(())
    }

    fn escaped(&mut self, text: &str) -> Outcome<()> {
        for letter in text.chars() {
            match letter {
                '&' => self.text += "&amp;",
                '<' => self.text += "&lt;",
                '>' => self.text += "&gt;",
                '"' => self.text += "&quot;",
                // So that the text is not taken for xacro again.
                '$' => self.text += "&#36;",
                _ => self.text.push(letter),
            }
        }
        if self.text.len() > MAX_BYTES {
            let message = format!("the file expands to more than {} MB", MAX_BYTES >> 20);
            return Err(fault(message, "look for a macro that repeats far too often"));
        }
        Ok(())
    }
}
