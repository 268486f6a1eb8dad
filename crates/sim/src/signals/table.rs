//! The table from a signal's name to its source.

use homeon_input::{Key, Problem, suggest};
use homeon_world::Robot;
use indexmap::IndexMap;

use super::family::Moment;
use super::inputs::Input;
use super::source::Source;

/// The names of all that can be sensed, traced or measured in a scene.
#[derive(Clone, Debug)]
pub struct Signals {
    sources: IndexMap<String, Source>,
    /// How many stand before the inputs.
    leading: usize,
    inputs: usize,
}

impl Signals {
    /// Those that `robot` has in any scene.
    pub fn of(robot: &Robot) -> Self {
        let mut sources = IndexMap::new();
        for (name, source) in Source::list(robot) {
            // Where two would share a name, such as `root.x` for a site "root", the first keeps it.
            sources.entry(name).or_insert(source);
        }
        let last = sources.values().position(|source| matches!(source, Source::Collision(_)));
        Self { leading: last.map_or(0, |last| last + 1), sources, inputs: 0 }
    }

    /// All of them, in the order of a trace's columns.
    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.sources.keys().map(String::as_str)
    }

    /// The [sensors](Robot::signals) and the pulses, and then the others.
    pub fn names_with_sensors_first(&self) -> impl Iterator<Item = &str> + Clone {
        self.sensors().chain(self.names().filter(|name| !self.is_sensor(name)))
    }

    /// Whether there is one of this name.
    pub fn has(&self, name: &str) -> bool {
        self.sources.contains_key(name)
    }

    /// The robot's sensors and the terms' inputs: what a policy observes unless it asks for more.
    pub(crate) fn sensors(&self) -> impl Iterator<Item = &str> + Clone {
        self.names().filter(|name| self.is_sensor(name))
    }

    pub(crate) fn is_sensor(&self, name: &str) -> bool {
        matches!(self.sources.get(name), Some(Source::Sensor(_) | Source::Input(_)))
    }

    /// Adds a signal that a term sets, and returns its index among the inputs.
    pub(crate) fn add_input(&mut self, name: String) -> usize {
        let index = self.inputs;
        self.sources.shift_insert(self.leading + index, name, Source::Input(Input(index)));
        self.inputs += 1;
        index
    }

    pub(crate) fn inputs(&self) -> usize {
        self.inputs
    }

    /// How many of the [names](Self::names) a trace has before the controller's columns.
    pub(crate) fn leading(&self) -> usize {
        self.leading
    }

    /// When a trace reads each of the [names](Self::names).
    pub(crate) fn moments(&self) -> impl Iterator<Item = Moment> {
        self.sources.values().map(Source::moment)
    }

    pub(super) fn source(&self, name: &str) -> Option<&Source> {
        self.sources.get(name)
    }

    /// The problem with a `name` at `key` that is not in the table.
    pub(crate) fn unknown(&self, name: &str, key: &Key) -> Problem {
        let help = suggest(name, self.names_with_sensors_first());
        key.problem(format!("the robot has no signal {name:?}"), help)
    }
}
