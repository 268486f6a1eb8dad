//! From text to elements within safe limits, and back to the text that mjcf-rs reads.

use homeon_input::Error;
use roxmltree::{Document, Node};

use super::element::{Attribute, Element, Source, among};
use super::schema::{self, Value};

const MAX_DEPTH: usize = 128;
const MAX_ELEMENTS: usize = 20_000;
const MAX_ATTRIBUTES: usize = 64;

pub(super) fn read<'a>(source: &'a Source<'a>) -> Result<Element<'a>, Error> {
    check_limits(source)?;
    let document = Document::parse(source.text).map_err(|error| {
        let position = error.pos();
        let message = error.to_string().replace(&format!(" at {position}"), "");
        let help = match error {
            _ if !source.text.trim_start().starts_with('<') => "a robot is an MJCF file, which starts with <mujoco>",
            roxmltree::Error::DtdDetected => "remove the <!DOCTYPE>",
            _ => "close every element, give each attribute once, and put its value in straight quotes",
        };
        let broken = Error::new(format!("this is not valid XML: {message}")).help(help);
        match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                broken.at_offset(source.file, source.text, source.text.trim_end().len())
            }
            _ => broken.at(format_args!("{}:{position}", source.file)),
        }
    })?;
    Ok(element(source, document.root_element()))
}

fn element<'a>(source: &'a Source<'a>, node: Node) -> Element<'a> {
    let attributes = node.attributes().map(|attribute| Attribute {
        name: attribute.name().to_owned(),
        value: attribute.value().to_owned(),
        offset: attribute.range().start,
    });
    Element {
        source,
        tag: node.tag_name().name().to_owned(),
        offset: node.range().start,
        attributes: attributes.collect(),
        children: node
            .children()
            .filter(Node::is_element)
            .map(|child| element(source, child))
            .collect(),
    }
}

/// Both parsers recurse, so nesting has to be measured before either runs.
fn check_limits(source: &Source) -> Result<(), Error> {
    const NOT_TAGS: [(&str, &str); 3] = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
    let (mut depth, mut elements, mut offset) = (0_usize, 0, 0);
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
        elements += 1;
        depth += usize::from(!tag.ends_with("/>"));
        for (count, limit, what) in [
            (depth, MAX_DEPTH, "levels of nesting"),
            (elements, MAX_ELEMENTS, "elements"),
            (attributes, MAX_ATTRIBUTES, "attributes on one element"),
        ] {
            if count > limit {
                let message = format!("the file has more than {limit} {what}");
                return Err(source.error(
                    start,
                    message,
                    "check that every element is closed, or simplify the robot",
                ));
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

/// The robot's checked numbers and keywords as XML. No name or other free text is passed on.
pub(super) fn for_parser(element: &Element) -> String {
    const NEEDED: &str = "mujoco compiler worldbody body inertial joint freejoint geom site \
                          actuator position velocity";
    if !among(&element.tag, NEEDED) {
        return String::new();
    }
    let mut xml = format!("<{}", element.tag);
    for Attribute { name, value, .. } in &element.attributes {
        // MuJoCo points z down by half a turn about x, and mjcf-rs would turn about y.
        if name == "zaxis" && matches!(schema::numbers(value)[..], [0.0, 0.0, ..0.0]) {
            xml += " quat=\"0 1 0 0\"";
        } else if !matches!(schema::value(&element.tag, name), Some(Value::Text | Value::Only(_))) {
            xml += &format!(" {name}=\"{value}\"");
        }
    }
    let children: String = element.children.iter().map(for_parser).collect();
    format!("{xml}>{children}</{}>", element.tag)
}
