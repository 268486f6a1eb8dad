//! Working out an expression's value.

use super::operators::{binary, compare, index, slice};
use super::syntax::{Tree, parse};
use super::value::Value;
use super::{functions, methods};
use crate::budget::{Budget, STEP};
use crate::fault::{Fault, Outcome};

/// The prefixes that functions and constants may have.
const MODULES: [&str; 3] = ["math", "python", "xacro"];

/// What an expression can ask of the file around it.
pub(crate) trait Host {
    fn budget(&mut self) -> &mut Budget;
    fn property(&mut self, scope: usize, name: &str) -> Outcome<Option<Value>>;
    fn unknown(&self, scope: usize, name: &str) -> Box<Fault>;
    /// The result of one of xacro's own functions, if `name` is one.
    fn function(&mut self, name: &str, values: &[Value]) -> Outcome<Option<Value>>;
}

pub(crate) fn evaluate(text: &str, scope: usize, host: &mut dyn Host) -> Outcome<Value> {
    host.budget().spend(text.len() * STEP)?;
    let tree = parse(text)?;
    Evaluator { host, scope, locals: Vec::new() }.value(&tree)
}

struct Evaluator<'a> {
    host: &'a mut dyn Host,
    scope: usize,
    /// The variables of comprehensions.
    locals: Vec<(String, Value)>,
}

impl Evaluator<'_> {
    fn value(&mut self, tree: &Tree) -> Outcome<Value> {
        self.host.budget().descend()?;
        let value = self.step(tree)?;
        self.host.budget().depth -= 1;
        Ok(value)
    }

    /// Pays for going through all of a value, or for making it.
    fn paid(&mut self, value: Value) -> Outcome<Value> {
        let per_byte = if let Value::Text(_) = value { 8 } else { 1 };
        self.host.budget().spend(value.weight() * per_byte).map(|()| value)
    }

    fn operand(&mut self, tree: &Tree) -> Outcome<Value> {
        let value = self.value(tree)?;
        self.paid(value)
    }

    fn name(&mut self, name: &str) -> Outcome<Option<Value>> {
        self.host.budget().spend(self.locals.len())?;
        match self.locals.iter().rfind(|(local, _)| local == name) {
            Some((_, value)) => Ok(Some(value.clone())),
            None => self.host.property(self.scope, name),
        }
    }

    fn is_module(&mut self, tree: &Tree) -> Outcome<bool> {
        Ok(matches!(tree, Tree::Name(name) if MODULES.contains(name) && self.name(name)?.is_none()))
    }

    fn item(&mut self, whole: Value, key: Value) -> Outcome<Value> {
        let key = self.paid(key)?;
        match &whole {
            // Only the keys are gone through, however much stands behind them.
            Value::Dict(items) => {
                self.host.budget().spend(items.values.borrow().len() * key.weight() / 8)?
            }
            _ => drop(self.paid(whole.clone())?),
        }
        index(&whole, &key)
    }

    fn step(&mut self, tree: &Tree) -> Outcome<Value> {
        let made = match tree {
            Tree::Literal(value) => return Ok(value.clone()),
            Tree::Name(name) => {
                let value = self.name(name)?.or_else(|| functions::constant(name));
                return value.ok_or_else(|| self.host.unknown(self.scope, name));
            }
            Tree::Member(owner, name) => return self.member(owner, name),
            Tree::Index(parts) => {
                let (whole, key) = (self.value(&parts[0])?, self.value(&parts[1])?);
                return self.item(whole, key);
            }
            Tree::Choice(parts) => {
                let chosen = if self.value(&parts[0])?.is_true() { 1 } else { 2 };
                return self.value(&parts[chosen]);
            }
            Tree::Binary(sign @ ("and" | "or"), parts) => {
                let left = self.value(&parts[0])?;
                return if left.is_true() == (*sign == "or") {
                    Ok(left)
                } else {
                    self.value(&parts[1])
                };
            }
            Tree::Binary(sign, parts) => {
                binary(sign, &self.operand(&parts[0])?, &self.operand(&parts[1])?)
            }
            Tree::Unary("not", inner) => Ok(Value::Bool(!self.value(inner)?.is_true())),
            Tree::Unary(sign, inner) => {
                let value = self.value(inner)?;
                value.float()?;
                binary("*", &Value::Int(if *sign == "-" { -1 } else { 1 }), &value)
            }
            Tree::Comparisons(first, others) => {
                let mut left = self.operand(first)?;
                for (sign, right) in others {
                    let right = self.operand(right)?;
                    if !compare(sign, &left, &right)? {
                        return Ok(Value::Bool(false));
                    }
                    left = right;
                }
                Ok(Value::Bool(true))
            }
            Tree::Collection(bracket, items) => {
                let items = items.iter().map(|item| self.value(item)).collect::<Outcome<_>>()?;
                match *bracket {
                    "(" => Value::tuple(items),
                    "[" => Value::list(items),
                    _ => Value::dict(items),
                }
            }
            Tree::Slice(parts) => {
                let [whole, start, end, step] = parts.each_ref().map(|part| self.operand(part));
                slice(&whole?, [&start?, &end?, &step?])
            }
            Tree::Call(function, arguments) => self.call(function, arguments),
            Tree::Comprehension(names, parts) => self.comprehension(names, parts),
        };
        self.paid(made?)
    }

    fn member(&mut self, owner: &Tree, name: &str) -> Outcome<Value> {
        if self.is_module(owner)? {
            return functions::constant(name).ok_or_else(|| self.host.unknown(self.scope, name));
        }
        match self.value(owner)? {
            Value::Namespace(scope) => {
                self.host.property(scope, name)?.ok_or_else(|| self.host.unknown(scope, name))
            }
            whole @ Value::Dict(_) => self.item(whole, name.into()),
            other => Err(other.is_not(&format!("a dictionary, so it has no `{name}`"))),
        }
    }

    fn call(&mut self, function: &Tree, arguments: &[(Option<&str>, Tree)]) -> Outcome<Value> {
        let (name, owner) = match function {
            Tree::Name(name) => (name, None),
            Tree::Member(owner, name) if self.is_module(owner)? => (name, None),
            Tree::Member(owner, name) => (name, Some(self.operand(owner)?)),
            other => return Err(self.value(other)?.is_not("a function")),
        };
        let (mut values, mut keywords) = (Vec::new(), Vec::new());
        for (keyword, tree) in arguments {
            match keyword {
                Some(keyword) => keywords.extend([(*keyword).into(), self.operand(tree)?]),
                None => values.push(self.operand(tree)?),
            }
        }
        match owner {
            Some(owner) if keywords.is_empty() => methods::call(&owner, name, &values),
            Some(_) => Err(keywords[0].is_not("a keyword of this method")),
            None => self
                .host
                .function(name, &values)?
                .map_or_else(|| functions::call(name, &values, keywords), Ok),
        }
    }

    fn comprehension(
        &mut self,
        names: &[&str],
        [item, over, condition]: &[Tree; 3],
    ) -> Outcome<Value> {
        let (mut all, outer) = (Vec::new(), self.locals.len());
        for member in self.operand(over)?.members()? {
            let values = if names.len() == 1 { vec![member.clone()] } else { member.members()? };
            if values.len() != names.len() {
                return Err(member.is_not(&format!("a list of {}", names.len())));
            }
            self.locals.extend(names.iter().map(|name| (*name).to_owned()).zip(values));
            if self.value(condition)?.is_true() {
                all.push(self.value(item)?);
            }
            self.locals.truncate(outer);
        }
        Value::list(all)
    }
}
