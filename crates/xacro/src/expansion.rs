//! A whole file, expanded.

use std::collections::BTreeSet;
use std::thread;

use homeon_input::{Error, File};

use crate::budget::{Budget, STACK};
use crate::context::Context;
use crate::elements::Expander;
use crate::fault::{Outcome, Spot};
use crate::packages::Packages;
use crate::scopes::{GLOBAL, Scopes};
use crate::sources::Sources;
use crate::tree::{self, Element};
use crate::write::Writer;

/// The plain XML that a xacro file stands for, and where each part of it was written.
#[derive(Debug)]
pub struct Expansion {
    text: String,
    origins: Vec<(usize, Spot)>,
    sources: Sources,
    arguments: BTreeSet<String>,
}

impl Expansion {
    /// Expands the `text` of `file`, with the file's [arguments](File::arguments).
    pub fn of(file: &File, text: &str, packages: &Packages) -> Result<Self, Error> {
        // Macros recurse, and the caller's stack may be small.
        thread::scope(|scope| {
            let thread = thread::Builder::new().stack_size(STACK);
            let thread = thread.spawn_scoped(scope, || expand(file, text, packages));
            let thread = thread.map_err(|error| {
                Error::new(format!("cannot start to expand it: {error}"))
                    .at(file)
                    .help("free some memory")
            })?;
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// The XML.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The names of the arguments that the file declares or reads.
    pub fn arguments(&self) -> impl Iterator<Item = &str> {
        self.arguments.iter().map(String::as_str)
    }

    /// Places an error where the byte at `offset` of the text came from.
    pub fn place(&self, error: Error, offset: usize) -> Error {
        self.sources.place(error, self.origin(offset))
    }

    /// Where the byte at `offset` of the text came from, as `file:line`.
    pub fn line(&self, offset: usize) -> String {
        self.sources.line(self.origin(offset))
    }

    fn origin(&self, offset: usize) -> Spot {
        let after = self.origins.partition_point(|(start, _)| *start <= offset);
        self.origins[after.saturating_sub(1)].1
    }
}

fn expand(file: &File, text: &str, packages: &Packages) -> Result<Expansion, Error> {
    let context = Context {
        budget: Budget::default(),
        scopes: Scopes::new(),
        sources: Sources(vec![(file.clone(), text.to_owned())]),
        packages,
        including: Vec::new(),
        arguments: file.arguments().iter().cloned().collect(),
        known_arguments: BTreeSet::new(),
    };
    let mut expander = Expander { context, is_gathering: false, calling: Vec::new() };
    let mut outcome = pass(&mut expander, text, false);
    // Early ROS read all definitions first, so old files may use a name above its definition.
    if outcome.as_ref().map_or_else(|fault| fault.is_undefined, |root| expander.has_calls(root))
        && pass(&mut expander, text, true).is_ok()
    {
        outcome = pass(&mut expander, text, false);
    }
    let Context { sources, known_arguments: arguments, .. } = expander.context;
    match outcome.and_then(written) {
        Ok(Writer { text, origins }) => Ok(Expansion { text, origins, sources, arguments }),
        Err(fault) => {
            Err(sources
                .place(Error::new(fault.message).help(fault.help), fault.at.unwrap_or_default()))
        }
    }
}

fn pass(expander: &mut Expander, text: &str, is_gathering: bool) -> Outcome<Element> {
    expander.is_gathering = is_gathering;
    expander.calling.clear();
    expander.context.including = vec![0];
    expander.context.budget.depth = 0;
    let root = tree::read(text, 0, &mut expander.context.budget)?;
    expander.plain(&root, &root.tag, GLOBAL)
}

fn written(root: Element) -> Outcome<Writer> {
    let mut writer = Writer { text: "<?xml version=\"1.0\"?>\n".to_owned(), ..Writer::default() };
    writer.element(&root, 0)?;
    Ok(writer)
}
