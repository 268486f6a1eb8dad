//! What a robot's files ask for that is not simulated.

use std::collections::{BTreeMap, BTreeSet};

use super::Place;

/// Each message with the first place that it was given for, and all of them as file and byte.
#[derive(Default)]
pub(crate) struct Warnings(BTreeMap<String, (Place, BTreeSet<(usize, usize)>)>);

impl Warnings {
    pub fn add(&mut self, at: &Place, message: impl Into<String>) {
        let (_, places) = self.0.entry(message.into()).or_insert((at.clone(), BTreeSet::new()));
        places.insert((at.source.number, at.offset));
    }

    /// Each as `file:line: message`, in the files' order.
    pub fn placed(self) -> Vec<String> {
        let mut all: Vec<_> = self.0.into_iter().collect();
        all.sort_by_key(|(_, (at, _))| (at.source.number, at.offset));
        let (mut file, mut line, mut counted) = (0, 1, 0);
        let place = |(message, (Place { source, offset }, places)): (String, (_, BTreeSet<_>))| {
            if file != source.number {
                (file, line, counted) = (source.number, 1, 0);
            }
            line += source.text[counted..offset].matches('\n').count();
            counted = offset;
            match places.len() {
                1 => format!("{}:{line}: {message}", source.file),
                count => format!("{}:{line}: {message} (in {count} places)", source.file),
            }
        };
        all.into_iter().map(place).collect()
    }
}
