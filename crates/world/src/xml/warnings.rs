//! What a robot's files ask for that is not simulated.

use std::collections::{BTreeMap, BTreeSet};

use super::Place;

/// By their kinds, of each of which only the first is shown. Those that are only cosmetic come last.
#[derive(Default)]
pub(crate) struct Warnings(BTreeMap<(bool, String), Warning>);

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

    /// For warnings that differ only in a name or a value.
    pub fn add_of_kind(&mut self, kind: String, at: &Place, message: String) {
        self.insert((false, kind), at, message);
    }

    /// For what changes the robot's looks and not its motion.
    pub fn add_cosmetic(&mut self, kind: String, at: &Place, message: String) {
        self.insert((true, kind), at, message);
    }

    /// Takes over the warnings about a part that is only drawn.
    pub fn add_all_as_cosmetic(&mut self, others: Self) {
        for ((_, kind), Warning { message, at, places }) in others.0 {
            let first = Warning { message, at, places: BTreeSet::new() };
            self.0.entry((true, kind)).or_insert(first).places.extend(places);
        }
    }

    fn insert(&mut self, key: (bool, String), at: &Place, message: String) {
        let first = Warning { message, at: at.clone(), places: BTreeSet::new() };
        self.0.entry(key).or_insert(first).places.insert((at.source.number, at.offset));
    }

    /// How many of [`Warnings::placed`] are only cosmetic.
    pub fn cosmetic(&self) -> usize {
        self.0.keys().filter(|(is_cosmetic, _)| *is_cosmetic).count()
    }

    /// Each as `file:line: message`: first those that change the motion, each group in the files' order.
    pub fn placed(self) -> Vec<String> {
        let mut all: Vec<_> = self.0.into_iter().collect();
        all.sort_by_key(|(_, Warning { at, .. })| (at.source.number, at.offset));
        let (mut file, mut line, mut counted) = (0, 1, 0);
        let mut groups = [Vec::new(), Vec::new()];
        for ((is_cosmetic, _), Warning { message, at: Place { source, offset }, places }) in all {
            if file != source.number {
                (file, line, counted) = (source.number, 1, 0);
            }
            line += source.text[counted..offset].matches('\n').count();
            counted = offset;
            let origin = source.expansion.as_ref().map(|expansion| expansion.line(offset));
            let place = origin.unwrap_or_else(|| format!("{}:{line}", source.file));
            groups[usize::from(is_cosmetic)].push(match places.len() - 1 {
                0 => format!("{place}: {message}"),
                more => format!("{place}: {message} ({more} more like this)"),
            });
        }
        groups.concat()
    }
}
