//! XML as xacro sees it, where a prefix is only part of a name.

use std::rc::Rc;

use xmlparser::{ElementEnd, Reference, Stream, Token, Tokenizer};

use crate::budget::{Budget, ELEMENT};
use crate::fault::{Outcome, Placed, Spot, fault};

const MAX_DEPTH: usize = 128;
const MAX_ATTRIBUTES: usize = 256;

#[derive(Clone)]
pub(crate) struct Attribute {
    pub name: String,
    pub value: String,
    pub at: Spot,
}

#[derive(Clone, Default)]
pub(crate) struct Element {
    pub tag: String,
    pub at: Spot,
    pub attributes: Vec<Attribute>,
    pub children: Vec<Node>,
}

#[derive(Clone)]
pub(crate) enum Node {
    Element(Rc<Element>),
    Text(String, Spot),
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    pub fn required(&self, name: &str) -> Outcome<&Attribute> {
        let lack = || fault(format!("<{}> has no `{name}`", self.tag), format!("add {name}=\"…\""));
        self.attribute(name).ok_or_else(lack)
    }

    pub fn elements(&self) -> impl Iterator<Item = &Rc<Self>> {
        self.children.iter().filter_map(|child| match child {
            Node::Element(element) => Some(element),
            Node::Text(..) => None,
        })
    }

    pub fn set(&mut self, attribute: Attribute) -> Outcome<()> {
        self.attributes.retain(|other| other.name != attribute.name);
        self.attributes.push(attribute);
        if self.attributes.len() > MAX_ATTRIBUTES {
            let message = format!("an element has more than {MAX_ATTRIBUTES} attributes");
            return Err(fault(message, "remove some"));
        }
        Ok(())
    }
}

/// The root in the `text` of the file numbered `source`.
pub(crate) fn read(text: &str, source: usize, budget: &mut Budget) -> Outcome<Rc<Element>> {
    let spot = |offset| Spot { source, offset };
    let broken = |how: String, offset| {
        let help = "close every element, and put each attribute's value in straight quotes";
        Err(fault(format!("this is not valid XML: {how}"), help)).at(spot(offset))
    };
    let joined = |prefix: &str, local: &str| match prefix {
        "" => local.to_owned(),
        _ => format!("{prefix}:{local}"),
    };
    let text = without_comments(text);
    let (mut open, mut reached) = (Vec::<Element>::new(), 0);
    for token in Tokenizer::from(text.as_str()) {
        let token = match token {
            Ok(token) => token,
            Err(error) => {
                let next = text.len() - text[reached..].trim_start().len();
                return broken(error.to_string(), next);
            }
        };
        let at = spot(token.span().start());
        reached = token.span().end();
        let depth = open.len();
        match (token, open.last_mut()) {
            (Token::ElementStart { .. }, _) if depth == MAX_DEPTH => {
                return broken(
                    format!("it has more than {MAX_DEPTH} levels of nesting"),
                    at.offset,
                );
            }
            (Token::ElementStart { prefix, local, .. }, _) => {
                budget.spend(ELEMENT).at(at)?;
                open.push(Element { tag: joined(&prefix, &local), at, ..Element::default() });
            }
            (Token::Attribute { prefix, local, value, .. }, Some(element)) => {
                budget.spend(ELEMENT / 4).at(at)?;
                let value = unescaped(&value.replace(['\n', '\t'], " "));
                element.set(Attribute { name: joined(&prefix, &local), value, at }).at(at)?;
            }
            (Token::Text { text }, Some(element)) if !text.trim().is_empty() => {
                element.children.push(Node::Text(unescaped(&text), at));
            }
            (Token::Cdata { text, .. }, Some(element)) => {
                budget.spend(ELEMENT / 4).at(at)?;
                let literal = text.replace("${", "$${").replace("$(", "$$(");
                element.children.push(Node::Text(literal, at));
            }
            (Token::ElementEnd { end: ElementEnd::Close(prefix, local), .. }, Some(element))
                if element.tag != joined(&prefix, &local) =>
            {
                return broken(format!("<{}> is still open here", element.tag), at.offset);
            }
            (Token::ElementEnd { end: ElementEnd::Close(..) | ElementEnd::Empty, .. }, _) => {
                let element = Rc::new(open.pop().unwrap_or_default());
                match open.last_mut() {
                    Some(parent) => parent.children.push(Node::Element(element)),
                    None => return Ok(element),
                }
            }
            _ => {}
        }
    }
    match open.last() {
        Some(element) => broken(format!("<{}> is never closed", element.tag), element.at.offset),
        None => broken("it has no element".to_owned(), 0),
    }
}

/// With spaces for comments and declarations, whose rules many files break.
fn without_comments(text: &str) -> String {
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(start) = rest.find('<') {
        plain += &rest[..start];
        rest = &rest[start..];
        let kinds = [("<!--", "-->"), ("<?", "?>"), ("<![CDATA[", "]]>"), ("<", "")];
        let (open, close) =
            kinds.into_iter().find(|(open, _)| rest.starts_with(open)).unwrap_or_default();
        let Some(inside) = rest[open.len()..].find(close) else { break };
        let (markup, after) = rest.split_at(open.len() + inside + close.len());
        match open {
            "<!--" | "<?" => plain.extend(std::iter::repeat_n(' ', markup.len())),
            _ => plain += markup,
        }
        rest = after;
    }
    plain + rest
}

fn unescaped(text: &str) -> String {
    let mut pieces = text.split_inclusive('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let reference = format!("&{piece}");
        let mut stream = Stream::from(reference.as_str());
        match stream.try_consume_reference() {
            Some(Reference::Char(letter)) => {
                plain.pop();
                plain.push(letter);
                plain += &reference[stream.pos()..];
            }
            _ => plain += piece,
        }
    }
    plain
}
