//! Replacing each `${…}` and `$(…)` in a text, with all that they can refer to.

use std::collections::{BTreeMap, BTreeSet};

use homeon_input::File;

use crate::budget::{Budget, STEP};
use crate::fault::{Fault, Outcome, Placed, fault, undefined};
use crate::packages::Packages;
use crate::python::{Host, Value, evaluate};
use crate::scopes::{Scopes, Symbol};
use crate::sources::{self, PACKAGE, Sources};
use crate::tree::Attribute;
use crate::yaml;

/// What it costs to look for a file.
const SEARCH: usize = 20_000;

pub(crate) struct Context<'a> {
    pub budget: Budget,
    pub scopes: Scopes,
    pub sources: Sources,
    pub packages: &'a Packages,
    /// The files that are being expanded, the innermost last.
    pub including: Vec<usize>,
    pub arguments: BTreeMap<String, String>,
    /// The arguments that the file has declared or read.
    pub known_arguments: BTreeSet<String>,
}

impl Context<'_> {
    /// The file from which paths start.
    pub fn file(&self) -> &File {
        &self.sources.0[self.including.last().copied().unwrap_or(0)].0
    }

    pub fn find(&mut self, name: &str) -> Outcome<Vec<File>> {
        self.budget.spend(if name.contains(['*', '?']) { 50 * SEARCH } else { SEARCH })?;
        if name.len() > 4096 {
            return Err(fault("a file's name has more than 4096 bytes", "check the name"));
        }
        Ok(sources::find(name, self.file(), self.packages))
    }

    pub fn open(&mut self, file: &File) -> Outcome<usize> {
        let source = self.sources.open(file)?;
        self.budget.spend(SEARCH + self.sources.0[source].1.len()).map(|()| source)
    }

    pub fn value_of(&mut self, attribute: &Attribute, scope: usize) -> Outcome<Value> {
        self.substitute(&attribute.value, scope).at(attribute.at)
    }

    pub fn text_of(&mut self, attribute: &Attribute, scope: usize) -> Outcome<String> {
        self.value_of(attribute, scope).map(|value| value.to_string())
    }

    pub fn truth_of(&mut self, attribute: &Attribute, scope: usize) -> Outcome<bool> {
        match self.value_of(attribute, scope)?.literal() {
            Value::Text(text) => {
                let help = "give true, false or a number, or compare texts as in ${side == 'left'}";
                Err(fault(format!("{text:?} is neither true nor false"), help)).at(attribute.at)
            }
            other => Ok(other.is_true()),
        }
    }

    /// A text that is one expression and nothing else keeps the type of its value.
    pub fn substitute(&mut self, text: &str, scope: usize) -> Outcome<Value> {
        self.budget.descend()?;
        self.budget.spend(text.len())?;
        let (mut done, mut rest) = (String::new(), text);
        while let Some(start) = rest.find('$') {
            let after = rest[start..].trim_start_matches('$');
            let dollars = &rest[start..rest.len() - after.len()];
            done += &rest[..start];
            if !after.starts_with(['{', '(']) || dollars.len() > 1 {
                done += &dollars[usize::from(after.starts_with(['{', '(']))..];
                rest = after;
                continue;
            }
            let unclosed =
                || fault(format!("`${}` is never closed", &after[..1]), "add the closing bracket");
            let end = closing(after).ok_or_else(unclosed)?;
            let inside = self.substitute(&after[1..end], scope)?.to_string();
            let value = match after.starts_with('{') {
                true => evaluate(&inside, scope, self)?,
                false => Value::text(&self.command(&inside)?)?,
            };
            self.budget.spend(value.weight())?;
            if end + 2 == text.len() {
                self.budget.depth -= 1;
                return Ok(value);
            }
            done += &value.to_string();
            rest = &after[end + 1..];
        }
        self.budget.depth -= 1;
        Value::text(&(done + rest))
    }

    fn argument(&mut self, name: &str) -> Outcome<String> {
        self.known_arguments.insert(name.to_owned());
        self.arguments.get(name).cloned().ok_or_else(|| {
            let help = format!("give it with `--arg {name}=VALUE`, or add <xacro:arg name=\"{name}\" default=\"…\"/>");
            undefined(format!("the argument `{name}` has no value"), help)
        })
    }

    /// The text for `$(line)`.
    fn command(&mut self, line: &str) -> Outcome<String> {
        match &Vec::from_iter(line.split_whitespace())[..] {
            ["arg", name] => self.argument(name),
            ["find" | "find-pkg-share", package] => Ok(format!("{PACKAGE}{package}")),
            ["optenv", name, default @ ..] => Ok(std::env::var(name).unwrap_or(default.join(" "))),
            ["env", name] => std::env::var(name).map_err(|_| {
                let help = format!("set it, or write $(optenv {name} DEFAULT)");
                fault(format!("the environment variable {name} is not set"), help)
            }),
            ["dirname"] => Ok(self.absolute(".")),
            ["cwd"] => Ok(std::env::current_dir().unwrap_or_default().display().to_string()),
            ["eval", ..] => {
                // Its names are the arguments, and not the properties.
                let scope = self.scopes.add(0, false);
                let truths = [("true", "true"), ("false", "false")];
                let arguments = self.arguments.iter().map(|(name, value)| (&**name, &**value));
                for (name, value) in arguments.chain(truths) {
                    self.budget.spend(4 * STEP + name.len() + value.len())?;
                    self.scopes.set(scope, name, Symbol::Value(Value::from(value).literal()));
                }
                Ok(evaluate(&line.trim_start()[4..], scope, self)?.to_string())
            }
            _ => Err(fault(
                format!("`$({line})` is not known"),
                "use $(arg NAME), $(find PACKAGE), $(env NAME), $(optenv NAME DEFAULT) or $(eval …)",
            )),
        }
    }

    fn absolute(&self, name: &str) -> String {
        if name.starts_with(PACKAGE) {
            return name.to_owned();
        }
        let path = std::path::Path::new(".").join(self.file().sibling(name).path());
        std::path::absolute(&path).unwrap_or(path).display().to_string()
    }
}

/// Where the bracket closes with which `text` starts.
fn closing(text: &str) -> Option<usize> {
    if text.starts_with('{') {
        return text.find('}');
    }
    let mut depth = 0;
    text.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    })
}

impl Host for Context<'_> {
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn property(&mut self, scope: usize, name: &str) -> Outcome<Option<Value>> {
        self.budget.spend(4 * self.budget.depth)?;
        match self.scopes.find(scope, name) {
            Some((_, Symbol::Value(value))) => Ok(Some(value)),
            Some((home, Symbol::Lazy(text, at))) => {
                self.scopes.set(home, name, Symbol::Pending);
                let value = self.substitute(&text, home).at(at).map(Value::literal);
                let symbol = value
                    .as_ref()
                    .map_or(Symbol::Lazy(text, at), |value| Symbol::Value(value.clone()));
                self.scopes.set(home, name, symbol);
                value.map(Some)
            }
            Some((_, Symbol::Pending)) => Err(fault(
                format!("the property `{name}` is defined by itself"),
                "to use its earlier value, add lazy_eval=\"false\"",
            )),
            _ => Ok(None),
        }
    }

    fn unknown(&self, scope: usize, name: &str) -> Box<Fault> {
        undefined(format!("there is no property `{name}`"), self.scopes.nearest(scope, "", name))
    }

    fn function(&mut self, name: &str, values: &[Value]) -> Outcome<Option<Value>> {
        Ok(Some(match (name, values) {
            ("load_yaml", [name]) => {
                let (name, found) = (name.str()?, self.find(name.str()?)?);
                let file = found
                    .first()
                    .ok_or_else(|| sources::missing(name, self.file(), self.packages))?;
                let source = self.open(file)?;
                yaml::read(&self.sources.0[source].1.clone(), source, self)?
            }
            ("abs_filename", [name]) => Value::text(&self.absolute(name.str()?))?,
            ("arg", [name]) => Value::text(&self.argument(name.str()?)?)?,
            ("message" | "warning" | "error" | "print_location", _) => "".into(),
            ("fatal", _) => {
                let words = Vec::from_iter(values.iter().map(Value::to_string)).join(" ");
                return Err(fault(
                    format!("the file stops itself: {words}"),
                    "check its arguments",
                ));
            }
            _ => return Ok(None),
        }))
    }
}
