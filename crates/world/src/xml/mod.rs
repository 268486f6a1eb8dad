//! From text to elements, within safe limits.

mod element;
mod values;
mod warnings;

use std::rc::Rc;

use homeon_input::Error;
use roxmltree::{Document, Node};

pub(crate) use self::element::{Attribute, Element, Place, Source, among, numbers};
pub(crate) use self::values::{Attributes, Value};
pub(crate) use self::warnings::Warnings;

const MAX_DEPTH: usize = 128;
const MAX_ELEMENTS: usize = 20_000;
const MAX_ATTRIBUTES: usize = 64;
/// The parser sets memory aside for each `<` and `=`, even in a comment.
const MAX_MARKS: usize = 1_000_000;
/// The parser copies all text before each one.
const MAX_CDATA: usize = 100;
/// How many namespace prefixes may go undeclared.
const MAX_PREFIXES: usize = 8;

/// The root of a file that stands `depth` levels deep in another. `elements` counts all files'.
pub(crate) fn read(
    source: &Rc<Source>,
    depth: usize,
    elements: &mut usize,
) -> Result<Element, Error> {
    check_limits(source, depth, elements)?;
    // ROS and MuJoCo put up with a declaration that is not first, and with undeclared prefixes.
    // These repairs keep every byte in its place.
    let mut text = source.text.replace("<?xml ", "<?XML ");
    let mut repairs = 0;
    loop {
        match Document::parse(&text) {
            Ok(document) => return Ok(element(source, document.root_element())),
            Err(roxmltree::Error::UnknownNamespace(prefix, _)) if repairs < MAX_PREFIXES => {
                for before in ["<", "</", " "] {
                    text =
                        text.replace(&format!("{before}{prefix}:"), &format!("{before}{prefix}."));
                }
                repairs += 1;
            }
            Err(error) => return Err(broken(source, &error)),
        }
    }
}

fn broken(source: &Source, error: &roxmltree::Error) -> Error {
    let position = error.pos();
    let message = error.to_string().replace(&format!(" at {position}"), "");
    let help = match error {
        _ if !source.text.trim_start().starts_with('<') => {
            "a robot is a URDF file, which starts with <robot>, or an MJCF file, with <mujoco>"
        }
        roxmltree::Error::DtdDetected => "remove the <!DOCTYPE>",
        _ => "close every element, give each attribute once, and put its value in straight quotes",
    };
    let broken = Error::new(format!("this is not valid XML: {message}")).help(help);
    match error {
        roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
            broken.at_offset(&source.file, &source.text, source.text.trim_end().len())
        }
        _ => broken.at(format_args!("{}:{position}", source.file)),
    }
}

fn element(source: &Rc<Source>, node: Node) -> Element {
    let place = |offset| Place { source: source.clone(), offset };
    let attributes = node.attributes().map(|attribute| Attribute {
        name: attribute.name().to_owned(),
        value: attribute.value().to_owned(),
        at: place(attribute.range().start),
        span: attribute.range_value(),
    });
    let start = node.range().start;
    let ends_tag = |letter: char| letter.is_whitespace() || matches!(letter, '/' | '>');
    Element {
        // As it is written, with its prefix.
        tag: source.text[start + 1..].split(ends_tag).next().unwrap_or_default().to_owned(),
        at: place(start),
        attributes: attributes.collect(),
        children: node
            .children()
            .filter(Node::is_element)
            .map(|child| element(source, child))
            .collect(),
    }
}

/// Both parsers recurse, so nesting has to be measured before either runs.
fn check_limits(source: &Rc<Source>, mut depth: usize, elements: &mut usize) -> Result<(), Error> {
    const NOT_TAGS: [(&str, &str); 3] = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
    let marks = source.text.bytes().filter(|byte| matches!(byte, b'<' | b'=')).count();
    let sections = source.text.matches("<![CDATA[").count();
    for (count, limit, what) in
        [(marks, MAX_MARKS, "of the signs < and ="), (sections, MAX_CDATA, "CDATA sections")]
    {
        if count > limit {
            let error = Error::new(format!("the file has more than {limit} {what}"));
            return Err(error.at(&source.file).help("remove what does not describe the robot"));
        }
    }
    let mut offset = 0;
    while let Some(skipped) = source.text[offset..].find('<') {
        let start = offset + skipped;
        let rest = &source.text[start..];
        if let Some((open, close)) = NOT_TAGS.iter().find(|(open, _)| rest.starts_with(open)) {
            let Some(length) = rest[open.len()..].find(close) else { break };
            offset = start + open.len() + length;
            continue;
        }
        let (tag, attributes) = first_tag(rest);
        offset = start + tag.len();
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
            continue;
        }
        *elements += 1;
        depth += usize::from(!tag.ends_with("/>"));
        for (count, limit, what) in [
            (depth, MAX_DEPTH, "levels of nesting"),
            (*elements, MAX_ELEMENTS, "elements"),
            (attributes, MAX_ATTRIBUTES, "attributes on one element"),
        ] {
            if count > limit {
                let message = format!("the file has more than {limit} {what}");
                return Err(Place { source: source.clone(), offset: start }
                    .error(message, "check that every element is closed, or simplify the robot"));
            }
        }
    }
    Ok(())
}

/// The tag that `text` starts with, and how many quoted values it has.
fn first_tag(text: &str) -> (&str, usize) {
    let (mut quote, mut values) = (None, 0);
    for (index, byte) in text.bytes().enumerate().skip(1) {
        match (quote, byte) {
            (_, b'<') => return (&text[..index], values),
            (None, b'>') => return (&text[..=index], values),
            (None, b'"' | b'\'') => (quote, values) = (Some(byte), values + 1),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    (text, values)
}
