//! What a robot's files ask for that is not simulated.

use std::collections::{BTreeMap, BTreeSet};

use super::Place;

/// By their kinds, of each of which only the first is shown.
#[derive(Default)]
pub(crate) struct Warnings(BTreeMap<String, Warning>);

struct Warning {
    message: String,
    at: Place,
    /// The file and byte of each of its kind.
    places: BTreeSet<(usize, usize)>,
}

impl Warnings {
    pub fn add(&mut self, at: &Place, message: impl Into<String>) {
        let message = message.into();
        self.add_of_kind(message.clone(), at, message);
    }

    /// For warnings that differ only in a name.
    pub fn add_of_kind(&mut self, kind: String, at: &Place, message: String) {
        let first = Warning { message, at: at.clone(), places: BTreeSet::new() };
        self.0.entry(kind).or_insert(first).places.insert((at.source.number, at.offset));
    }

    /// Each as `file:line: message`, in the files' order.
    pub fn placed(self) -> Vec<String> {
        let mut all: Vec<_> = self.0.into_values().collect();
        all.sort_by_key(|Warning { at, .. }| (at.source.number, at.offset));
        let (mut file, mut line, mut counted) = (0, 1, 0);
        let place = |Warning { message, at: Place { source, offset }, places }| {
            if file != source.number {
                (file, line, counted) = (source.number, 1, 0);
            }
            line += source.text[counted..offset].matches('\n').count();
            counted = offset;
            match places.len() - 1 {
                0 => format!("{}:{line}: {message}", source.file),
                more => format!("{}:{line}: {message} ({more} more like this)", source.file),
            }
        };
        all.into_iter().map(place).collect()
    }
}
