//! What each of xacro's elements does.

use std::rc::Rc;

use crate::budget::ELEMENT;
use crate::context::Context;
use crate::fault::{Outcome, Placed, fault, undefined};
use crate::parameters;
use crate::python::{Host, Value};
use crate::scopes::{GLOBAL, Symbol};
use crate::sources::{self, PACKAGE};
use crate::tree::{self, Attribute, Element, Node};

/// ROS 1 let these go without `xacro:`. Each is told from other XML by an attribute that it needs.
const UNPREFIXED: [(&str, &str); 7] = [
    ("include", "filename"),
    ("property", "name"),
    ("macro", "name"),
    ("arg", "default"),
    ("if", "value"),
    ("unless", "value"),
    ("insert_block", "name"),
];
/// These mean themselves, even if a macro has the same name.
const URDF_TAGS: &str = "robot link joint inertial inertia mass origin visual collision geometry box \
    cylinder sphere capsule mesh material color texture parent child axis limit dynamics mimic \
    transmission actuator gazebo plugin sensor camera ros2_control";

pub(crate) struct Expander<'a> {
    pub context: Context<'a>,
    /// Whether this pass only gathers definitions, and so skips what is not defined yet.
    pub is_gathering: bool,
    /// The macros that are being expanded.
    pub calling: Vec<Rc<Element>>,
}

impl Expander<'_> {
    /// An ordinary element, with everything in it expanded.
    pub fn plain(&mut self, element: &Element, tag: &str, scope: usize) -> Outcome<Element> {
        let mut out = Element { tag: tag.to_owned(), at: element.at, ..Element::default() };
        for attribute @ Attribute { name, at, .. } in &element.attributes {
            if !name.starts_with("xacro:") && name != "xmlns:xacro" {
                let mut value = self.context.text_of(attribute, scope)?;
                if value.strip_prefix("file://").is_some_and(|path| path.starts_with(PACKAGE)) {
                    value.drain(.."file://".len());
                }
                self.context.budget.spend(ELEMENT / 4 + name.len())?;
                out.attributes.push(Attribute { name: name.clone(), value, at: *at });
            }
        }
        self.children(element, scope, &mut out)?;
        Ok(out)
    }

    fn children(&mut self, parent: &Element, scope: usize, out: &mut Element) -> Outcome<()> {
        self.context.budget.descend()?;
        let levels = (self.context.budget.depth, self.context.including.len(), self.calling.len());
        for child in &parent.children {
            match child {
                Node::Text(text, at) => {
                    let text = self.context.substitute(text, scope).at(*at)?.to_string();
                    out.children.push(Node::Text(text, *at));
                }
                Node::Element(element) => match self.element(element, scope, out).at(element.at) {
                    Err(fault) if fault.is_undefined && self.is_gathering => {
                        self.context.budget.spend(500 * ELEMENT).at(element.at)?;
                        self.context.budget.depth = levels.0;
                        self.context.including.truncate(levels.1);
                        self.calling.truncate(levels.2);
                    }
                    outcome => outcome?,
                },
            }
        }
        self.context.budget.depth -= 1;
        Ok(())
    }

    /// Puts what is in `holder` in its place. A `xacro:attribute` there belongs to the holder.
    fn contents(&mut self, holder: &Element, scope: usize, out: &mut Element) -> Outcome<()> {
        let attributes = std::mem::take(&mut out.attributes);
        let outcome = self.children(holder, scope, out);
        out.attributes = attributes;
        outcome
    }

    /// Whether an expanded `root` still has calls without the prefix, of macros defined below them.
    pub fn has_calls(&self, root: &Element) -> bool {
        root.elements().any(|element| self.is_unprefixed(element, GLOBAL, root))
    }

    /// Whether an element without the prefix is meant for xacro.
    fn is_unprefixed(&self, element: &Element, scope: usize, out: &Element) -> bool {
        let tag = element.tag.as_str();
        if let Some((_, needed)) = UNPREFIXED.iter().find(|(name, _)| *name == tag) {
            return element.attribute(needed).is_some()
                && (tag != "property" || out.tag == "robot");
        }
        let Some((_, Symbol::Macro(body, parameters))) =
            self.context.scopes.find(scope, &format!("<{tag}"))
        else {
            return false;
        };
        let is_parameter = |given: &Attribute| parameters.iter().any(|one| one.name == given.name);
        !URDF_TAGS.split(' ').any(|known| known == tag)
            && element.attributes.iter().all(is_parameter)
            && !self.calling.iter().any(|open| Rc::ptr_eq(open, &body))
    }

    fn element(&mut self, element: &Rc<Element>, scope: usize, out: &mut Element) -> Outcome<()> {
        self.context.budget.spend(ELEMENT + element.tag.len() + 4 * self.context.budget.depth)?;
        let name = match element.tag.strip_prefix("xacro:") {
            Some(name) => name,
            None if self.is_unprefixed(element, scope, out) => &element.tag,
            None => return self.add(element, &element.tag, scope, out),
        };
        match name {
            "include" => self.include(element, scope, out),
            "property" => self.property(element, scope),
            "macro" => {
                let name = &element.required("name")?.value;
                let listed = element.attribute("params").map_or("", |listed| &listed.value);
                self.context.budget.spend(ELEMENT / 4 * listed.len() + name.len())?;
                let symbol = Symbol::Macro(element.clone(), parameters::parse(listed).into());
                self.context.scopes.set(
                    scope,
                    &format!("<{}", name.trim_start_matches("xacro:")),
                    symbol,
                );
                Ok(())
            }
            "arg" => {
                let name = self.context.text_of(element.required("name")?, scope)?;
                self.context.known_arguments.insert(name.clone());
                if let Some(default) = element.attribute("default")
                    && !self.context.arguments.contains_key(&name)
                {
                    let value = self.context.text_of(default, scope)?;
                    self.context.arguments.insert(name, value);
                }
                Ok(())
            }
            "if" | "unless" => {
                let holds = self.context.truth_of(element.required("value")?, scope)?;
                if holds == (name == "if") { self.contents(element, scope, out) } else { Ok(()) }
            }
            "insert_block" => {
                let name = self.context.text_of(element.required("name")?, scope)?;
                match ["**", "*"]
                    .map(|stars| self.context.scopes.find(scope, &format!("{stars}{name}")))
                {
                    [Some((_, Symbol::Block(block))), _] => self.contents(&block, scope, out),
                    [_, Some((_, Symbol::Block(block)))] => {
                        self.add(&block, &block.tag, scope, out)
                    }
                    _ => {
                        let help = format!(
                            "add *{name} to the macro's params, or define it as a property"
                        );
                        Err(undefined(format!("there is no block `{name}`"), help))
                    }
                }
            }
            "element" => {
                let tag = self.xml_name(element.required("xacro:name")?, scope)?;
                self.add(element, &tag, scope, out)
            }
            "attribute" => {
                let name = self.xml_name(element.required("name")?, scope)?;
                let value = element.required("value")?;
                out.set(Attribute {
                    name,
                    value: self.context.text_of(value, scope)?,
                    at: value.at,
                })
            }
            "call" => {
                let name = self.context.text_of(element.required("macro")?, scope)?;
                let mut call = Element::clone(element);
                call.attributes.retain(|attribute| attribute.name != "macro");
                self.call(&name, &call, scope, out)
            }
            _ => self.call(name, element, scope, out),
        }
    }

    fn add(
        &mut self,
        element: &Element,
        tag: &str,
        scope: usize,
        out: &mut Element,
    ) -> Outcome<()> {
        out.children.push(Node::Element(self.plain(element, tag, scope)?.into()));
        Ok(())
    }

    fn xml_name(&mut self, attribute: &Attribute, scope: usize) -> Outcome<String> {
        let name = self.context.text_of(attribute, scope)?;
        let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-.:".contains(letter));
        let help = "start it with a letter, and go on with letters, digits and _";
        if is_name { Ok(name) } else { Err(fault(format!("{name:?} is not a name in XML"), help)) }
    }

    fn include(&mut self, element: &Element, mut scope: usize, out: &mut Element) -> Outcome<()> {
        let context = &mut self.context;
        let name = context.text_of(element.required("filename")?, scope)?;
        let optional = element.attribute("optional").map(|given| context.truth_of(given, scope));
        let files = context.find(&name)?;
        if files.is_empty() && !optional.unwrap_or(Ok(false))? && !name.contains(['*', '?']) {
            return Err(sources::missing(&name, context.file(), context.packages));
        }
        if let Some(namespace) = element.attribute("ns").filter(|given| !given.value.is_empty()) {
            let (name, inner) =
                (context.text_of(namespace, scope)?, context.scopes.add(scope, true));
            context.scopes.set(scope, &name, Symbol::Value(Value::Namespace(inner)));
            scope = inner;
        }
        for file in files {
            let context = &mut self.context;
            let source = context.open(&file)?;
            // A file may include itself under a condition that ends it.
            if context.including.iter().filter(|open| **open == source).count() > 32 {
                return Err(fault(
                    format!("{file} includes itself"),
                    "remove one include of the cycle",
                ));
            }
            let root = tree::read(&context.sources.0[source].1, source, &mut context.budget)?;
            context.including.push(source);
            self.contents(&root, scope, out)?;
            self.context.including.pop();
            for declaration in root.attributes.iter().filter(|one| one.name.starts_with("xmlns:")) {
                if declaration.name != "xmlns:xacro" && out.attribute(&declaration.name).is_none() {
                    out.set(declaration.clone())?;
                }
            }
        }
        Ok(())
    }

    fn property(&mut self, element: &Rc<Element>, scope: usize) -> Outcome<()> {
        let context = &mut self.context;
        let name = context.text_of(element.required("name")?, scope)?;
        let mut flag = |name, default| {
            element.attribute(name).map_or(Ok(default), |given| context.truth_of(given, scope))
        };
        let (is_removed, is_lazy) = (flag("remove", false)?, flag("lazy_eval", true)?);
        let scopes = &mut context.scopes;
        if is_removed {
            for scope in Vec::from_iter(scopes.outwards(scope)) {
                scopes.0[scope].symbols.remove(&name);
            }
            return Ok(());
        }
        let default = element.attribute("default");
        if default.is_some() && scopes.find(scope, &name).is_some() {
            return Ok(());
        }
        let home = match element.attribute("scope").map(|given| given.value.as_str()) {
            Some("global") => Some(GLOBAL),
            Some("parent") => {
                let is_namespace = |scope: usize| scopes.0[scope].is_namespace;
                scopes
                    .outwards(scope)
                    .skip(1)
                    .find(|outer| is_namespace(scope) || !is_namespace(*outer))
            }
            _ => None,
        };
        let Some(given) = element.attribute("value").or(default) else {
            scopes.set(home.unwrap_or(scope), &format!("**{name}"), Symbol::Block(element.clone()));
            return Ok(());
        };
        context.budget.spend(given.value.len())?;
        let symbol = match Value::from(&*given.value).literal() {
            _ if home.is_some() || !is_lazy => {
                Symbol::Value(context.value_of(given, scope)?.literal())
            }
            Value::Text(text) => Symbol::Lazy(text, given.at),
            value => Symbol::Value(value),
        };
        context.scopes.set(home.unwrap_or(scope), &name, symbol);
        Ok(())
    }

    fn call(&mut self, name: &str, call: &Element, scope: usize, out: &mut Element) -> Outcome<()> {
        let scopes = &mut self.context.scopes;
        let (mut home, mut short) = (scope, name);
        while let Some((first, rest)) = short.split_once('.')
            && let Some((_, Symbol::Value(Value::Namespace(inner)))) = scopes.find(home, first)
        {
            (home, short) = (inner, rest);
        }
        let Some((_, Symbol::Macro(body, parameters))) = scopes.find(home, &format!("<{short}"))
        else {
            return Err(undefined(
                format!("there is no macro `{name}`"),
                scopes.nearest(home, "<", short),
            ));
        };
        let inner = scopes.add(home, false);
        self.context.budget.spend(parameters.len() * (ELEMENT / 4 + call.attributes.len()))?;
        for given in call.attributes.iter().filter(|given| !given.name.starts_with("xmlns:")) {
            if !parameters.iter().any(|parameter| parameter.name == given.name) {
                let message = format!("the macro `{name}` has no parameter `{}`", given.name);
                let help = match parameters.is_empty() {
                    true => "remove it, or add it to the macro's params".to_owned(),
                    false => {
                        homeon_input::suggest(&given.name, parameters.iter().map(|one| &one.name))
                    }
                };
                return Err(fault(message, help)).at(given.at);
            }
            let value = self.context.value_of(given, scope)?.literal();
            self.context.scopes.set(inner, &given.name, Symbol::Value(value));
        }
        let mut blocks = Element::default();
        self.children(call, scope, &mut blocks)?;
        let mut blocks = blocks.elements();
        for parameter in parameters.iter().filter(|one| call.attribute(&one.name).is_none()) {
            let wanted = parameter.name.as_str();
            let symbol = if wanted.starts_with('*') {
                blocks.next().cloned().map(Symbol::Block)
            } else {
                let mut value =
                    if parameter.inherits { self.context.property(scope, wanted)? } else { None };
                if let (None, Some(default)) = (&value, &parameter.default) {
                    value = Some(self.context.substitute(default, scope).at(body.at)?);
                }
                value.map(|value| Symbol::Value(value.literal()))
            };
            let help = match wanted.starts_with('*') {
                true => "put an element for it inside the call".to_owned(),
                false => format!("add {wanted}=\"…\""),
            };
            self.context.budget.spend(wanted.len())?;
            let symbol = symbol
                .ok_or_else(|| fault(format!("the macro `{name}` needs `{wanted}`"), help))?;
            self.context.scopes.set(inner, wanted, symbol);
        }
        if let Some(spare) = blocks.next() {
            let message = format!("the macro `{name}` has no use for this <{}>", spare.tag);
            return Err(fault(message, "remove it, or add a *block to the macro's params"))
                .at(spare.at);
        }
        self.calling.push(body.clone());
        self.contents(&body, inner, out)?;
        self.calling.pop();
        Ok(())
    }
}
