//! Lines of a controller file that stand for many neurons or many synapses.

use std::borrow::Cow;

use homeon_input::{Key, Problem, fits, suggest};
use indexmap::{IndexMap, IndexSet};

use crate::ends::listed;
use crate::name::{MAX_NAME_LENGTH, check_name};
use crate::{Blueprint, NeuronSpec, SynapseSpec};

pub(crate) const MAX_NEURONS: usize = 10_000;
pub(crate) const MAX_SYNAPSES: usize = 200_000;
/// Each is tried on every neuron.
const MAX_PATTERNS: usize = 500;

/// A module, or all that is outside the modules, with each neuron and synapse on its own.
pub(crate) struct Part<'a> {
    /// Each with the name that its line has in the file.
    pub neurons: IndexMap<String, (&'a str, &'a NeuronSpec)>,
    pub synapses: Vec<Single<'a>>,
    key: Key,
    instances: &'a [String],
}

/// One synapse of a line.
pub(crate) struct Single<'a> {
    pub from: Cow<'a, str>,
    pub to: Cow<'a, str>,
    pub line: usize,
    pub spec: &'a SynapseSpec,
    /// Whether the line has a pattern or a list.
    pub is_bundled: bool,
}

/// One for each module, and then one for what is outside them.
pub(crate) fn parts(blueprint: &Blueprint) -> Result<Vec<Part<'_>>, Problem> {
    let modules = blueprint.modules.iter().map(|(name, module)| {
        (Key::new("modules").child(name), &module.instances[..], &module.neurons, &module.synapses)
    });
    let outside = (Key::default(), &[][..], &blueprint.neurons, &blueprint.synapses);
    let (mut parts, mut lines, mut room) = (Vec::new(), Vec::new(), MAX_NEURONS);
    for (key, instances, neurons, synapses) in modules.chain([outside]) {
        let mut part = Part { neurons: IndexMap::new(), synapses: Vec::new(), key, instances };
        part.add_neurons(neurons, &mut room)?;
        parts.push(part);
        lines.push(synapses);
    }
    let everyone = parts.iter().flat_map(Part::full_names).collect();
    let mut finder = Finder { everyone, patterns: 0, room: MAX_SYNAPSES };
    for (part, lines) in parts.iter_mut().zip(lines) {
        part.synapses = finder.singles(part, lines)?;
    }
    Ok(parts)
}

impl<'a> Part<'a> {
    pub fn copies(&self) -> usize {
        self.instances.len().max(1)
    }

    fn add_neurons(
        &mut self,
        lines: &'a IndexMap<String, NeuronSpec>,
        room: &mut usize,
    ) -> Result<(), Problem> {
        for (written, spec) in lines {
            let key = self.key.child("neurons").child(written);
            for name in numbered(written, &key)? {
                check_name(&name, &key)?;
                *room = room.checked_sub(self.copies()).ok_or_else(|| too_many_neurons(&key))?;
                if self.neurons.contains_key(&name) {
                    let message = format!("there are two neurons named {name:?}");
                    return Err(key.problem(message, "rename one, or number them differently"));
                }
                self.neurons.insert(name, (written, spec));
            }
        }
        Ok(())
    }

    fn full_names(&self) -> Vec<(String, &'a NeuronSpec)> {
        let prefixes = (0..self.copies()).map(|index| {
            self.instances.get(index).map_or(String::new(), |name| format!("{name}."))
        });
        let within = |prefix: String| {
            self.neurons.iter().map(move |(name, &(_, spec))| (format!("{prefix}{name}"), spec))
        };
        prefixes.flat_map(within).collect()
    }
}

/// The names that one such as `h{1..16}` stands for. It is no name itself, since it has dots.
fn numbered(name: &str, key: &Key) -> Result<Vec<String>, Problem> {
    let pieces = name
        .split_once("..")
        .and_then(|(before, after)| Some((before.rsplit_once('{')?, after.split_once('}')?)));
    let Some(((head, first), (last, tail))) = pieces else { return Ok(vec![name.to_owned()]) };
    check_name(&format!("{head}0{tail}"), key)?;
    match (first.parse::<usize>(), last.parse::<usize>()) {
        (Ok(first), Ok(last)) if first <= last && last - first < MAX_NEURONS => {
            Ok((first..=last).map(|number| format!("{head}{number}{tail}")).collect())
        }
        (Ok(first), Ok(last)) if first <= last => Err(too_many_neurons(key)),
        _ => Err(key.problem(
            "these neurons cannot be numbered",
            "give two whole numbers, the lower first, as in \"hidden{1..16}\"",
        )),
    }
}

fn too_many_neurons(key: &Key) -> Problem {
    key.problem("this makes too many neurons", format!("keep to {MAX_NEURONS} in all"))
}

struct Finder<'a> {
    /// By full name.
    everyone: IndexMap<String, &'a NeuronSpec>,
    patterns: usize,
    /// For more synapses.
    room: usize,
}

impl Finder<'_> {
    fn singles<'a>(
        &mut self,
        part: &Part,
        lines: &'a [SynapseSpec],
    ) -> Result<Vec<Single<'a>>, Problem> {
        let mut singles = Vec::with_capacity(lines.len());
        for (line, spec) in lines.iter().enumerate() {
            let key = || part.key.child("synapses").child(line);
            let is_many = |end: &str| listed(end).is_some() || self.is_pattern(part, end);
            if !is_many(&spec.from) && !is_many(&spec.to) {
                self.reserve(part.copies(), key)?;
                let (from, to) = (Cow::from(&spec.from), Cow::from(&spec.to));
                singles.push(Single { from, to, line, spec, is_bundled: false });
                continue;
            }
            let sources = self.names(part, &spec.from, false, &key().child("from"))?;
            let targets = self.names(part, &spec.to, true, &key().child("to"))?;
            self.reserve((sources.len() * targets.len()).saturating_mul(part.copies()), key)?;
            for to in &targets {
                singles.extend(sources.iter().map(|from| {
                    let (from, to) = (from.clone().into(), to.clone().into());
                    Single { from, to, line, spec, is_bundled: true }
                }));
            }
        }
        Ok(singles)
    }

    fn reserve(&mut self, count: usize, key: impl Fn() -> Key) -> Result<(), Problem> {
        self.room = self.room.checked_sub(count).ok_or_else(|| {
            let message = format!("with the {count} of this line, there are too many synapses");
            key().problem(message, format!("keep to {MAX_SYNAPSES} in all"))
        })?;
        Ok(())
    }

    fn exists(&self, part: &Part, name: &str) -> bool {
        part.neurons.contains_key(name) || self.everyone.contains_key(name)
    }

    /// A neuron's own name may have a star in it.
    fn is_pattern(&self, part: &Part, entry: &str) -> bool {
        entry.contains('*') && !self.exists(part, entry)
    }

    /// The neurons at one end of a line.
    fn names(
        &mut self,
        part: &Part,
        end: &str,
        is_target: bool,
        key: &Key,
    ) -> Result<IndexSet<String>, Problem> {
        let mut names = IndexSet::new();
        for entry in listed(end).map_or_else(|| vec![end], Vec::from_iter) {
            if self.is_pattern(part, entry) {
                names.extend(self.fitting(part, entry, is_target, key)?);
            } else if self.exists(part, entry) {
                names.insert(entry.to_owned());
            } else {
                let known = part.neurons.keys().chain(self.everyone.keys());
                return Err(
                    key.problem(format!("there is no neuron {entry:?}"), suggest(entry, known))
                );
            }
        }
        Ok(names)
    }

    /// As with a name, a module looks outside itself only if none of its own neurons fits.
    fn fitting(
        &mut self,
        part: &Part,
        pattern: &str,
        is_target: bool,
        key: &Key,
    ) -> Result<Vec<String>, Problem> {
        self.patterns += 1;
        if self.patterns > MAX_PATTERNS {
            let help = format!("keep to {MAX_PATTERNS} names with a * in a controller");
            return Err(key.problem("there are too many patterns", help));
        }
        let longest = 2 * MAX_NAME_LENGTH + 1;
        if pattern.chars().count() > longest {
            let help = format!("keep to {longest} characters");
            return Err(key.problem("the pattern is too long", help));
        }
        let own = part.neurons.iter().filter(|_| !part.instances.is_empty());
        let own = own.map(|(name, &(_, spec))| (name, spec));
        let mut found = Vec::from_iter(own.filter(|(name, _)| fits(pattern, name)));
        if found.is_empty() {
            let all = self.everyone.iter().map(|(name, &spec)| (name, spec));
            found.extend(all.filter(|(name, _)| fits(pattern, name)));
        }
        if found.is_empty() {
            let known = part.neurons.keys().chain(self.everyone.keys());
            let help = format!("a * stands for any text; {}", suggest(pattern, known));
            return Err(key.problem(format!("no neuron fits {pattern:?}"), help));
        }
        found.retain(|(_, spec)| !is_target || spec.sensor.is_none());
        if found.is_empty() {
            let message = format!("only sensor neurons fit {pattern:?}, and they take no synapses");
            return Err(key.problem(message, "lead it to hidden or motor neurons"));
        }
        Ok(found.into_iter().map(|(name, _)| name.clone()).collect())
    }
}
