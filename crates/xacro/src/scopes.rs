//! Which properties and macros can be seen from where.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::fault::Spot;
use crate::parameters::Parameter;
use crate::python::Value;
use crate::tree::Element;

/// The scope of the whole file. Scope 0 is empty, for expressions that may see no properties.
pub(crate) const GLOBAL: usize = 1;

#[derive(Clone)]
pub(crate) enum Symbol {
    Value(Value),
    /// Text that is evaluated when it is first used.
    Lazy(Rc<str>, Spot),
    /// A lazy property that is being evaluated.
    Pending,
    /// Under its name behind `*`, or behind `**` if only its contents are inserted.
    Block(Rc<Element>),
    /// Under its name behind `<`.
    Macro(Rc<Element>, Rc<[Parameter]>),
}

#[derive(Default)]
pub(crate) struct Scope {
    pub parent: Option<usize>,
    pub is_namespace: bool,
    pub symbols: BTreeMap<String, Symbol>,
}

pub(crate) struct Scopes(pub Vec<Scope>);

impl Scopes {
    pub fn new() -> Self {
        Self(vec![Scope::default(), Scope::default()])
    }

    pub fn add(&mut self, parent: usize, is_namespace: bool) -> usize {
        self.0.push(Scope { parent: Some(parent), is_namespace, ..Scope::default() });
        self.0.len() - 1
    }

    /// A scope and those around it.
    pub fn outwards(&self, scope: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(scope), |scope| self.0[*scope].parent)
    }

    /// The symbol, and the scope that has it.
    pub fn find(&self, scope: usize, name: &str) -> Option<(usize, Symbol)> {
        self.outwards(scope)
            .find_map(|scope| Some((scope, self.0[scope].symbols.get(name)?.clone())))
    }

    pub fn set(&mut self, scope: usize, name: &str, symbol: Symbol) {
        self.0[scope].symbols.insert(name.to_owned(), symbol);
    }

    /// Advice for a `name` that is not among those with this `mark` before them.
    pub fn nearest(&self, scope: usize, mark: &str, name: &str) -> String {
        let names = self.outwards(scope).flat_map(|scope| self.0[scope].symbols.keys());
        let names = names.filter_map(|known| known.strip_prefix(mark));
        let names = names.filter(|known| !known.starts_with(['*', '<']) && known.len() < 100);
        let names = Vec::from_iter(names.take(1000));
        match names.is_empty() || name.len() >= 100 {
            true => "define it, or include the file that does".to_owned(),
            false => homeon_input::suggest(name, names),
        }
    }
}
