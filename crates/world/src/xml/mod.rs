//! From text to elements, within safe limits.

mod element;
mod macros;
mod repairs;
mod values;
mod warnings;

use std::rc::Rc;

use homeon_input::Error;
use roxmltree::{Document, Node};
use xmlparser::{ElementEnd, Token, Tokenizer};

pub(crate) use self::element::{Attribute, Element, Place, Source, among, numbers};
pub(crate) use self::macros::is_xacro;
pub(crate) use self::values::{Attributes, MAX_NUMBER, Value};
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
    check_size(source)?;
    // ROS and MuJoCo put up with undeclared prefixes too. That repair also keeps every byte in its place.
    let mut text = repairs::tolerated(&source.text);
    let (mut repairs, earlier) = (0, *elements);
    loop {
        // A repair may let the parser get further than before.
        *elements = check_elements(source, &text, depth, earlier)?;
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
        _ if source.expansion.is_some() => {
            broken.at(format_args!("{}, once expanded", source.file))
        }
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

fn check_size(source: &Source) -> Result<(), Error> {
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
    Ok(())
}

/// Both parsers recurse, so nesting has to be measured before either runs. Returns the new count
/// of `elements`. It stops at a fault in the `text`, which roxmltree then names.
fn check_elements(
    source: &Rc<Source>,
    text: &str,
    mut depth: usize,
    mut elements: usize,
) -> Result<usize, Error> {
    let (mut start, mut attributes) = (0, 0);
    for token in Tokenizer::from(text).map_while(Result::ok) {
        match token {
            Token::ElementStart { span, .. } => {
                (start, attributes, elements) = (span.start(), 0, elements + 1);
            }
            Token::Attribute { .. } => attributes += 1,
            Token::ElementEnd { end: ElementEnd::Open, .. } => depth += 1,
            Token::ElementEnd { end: ElementEnd::Close(..), .. } => depth -= 1,
            _ => continue,
        }
        for (count, limit, what) in [
            (depth, MAX_DEPTH, "levels of nesting"),
            (elements, MAX_ELEMENTS, "elements"),
            (attributes, MAX_ATTRIBUTES, "attributes on one element"),
        ] {
            if count > limit {
                let message = format!("the file has more than {limit} {what}");
                return Err(Place { source: source.clone(), offset: start }
                    .error(message, "check that every element is closed, or simplify the robot"));
            }
        }
    }
    Ok(elements)
}
