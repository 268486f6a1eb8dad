//! Metrics and engines, as the notes of a plot name them.

use homeon_experiment::{Backend, Metrics};

/// Without the instruction set, which changes nothing, equal tries give equal files.
pub(super) fn engine_name(engine: impl Into<Backend>) -> &'static str {
    engine.into().title()
}

/// A metric's name, the words for it, its decimal places and its unit.
pub(super) type Phrase = (&'static str, &'static str, usize, &'static str);

pub(super) fn in_words(metrics: &Metrics, phrases: &[Phrase]) -> String {
    let phrase = |&(name, words, places, unit): &Phrase| {
        Some(format!("{words} {:.places$}{unit}", metrics.get(name)?))
    };
    phrases.iter().filter_map(phrase).collect::<Vec<_>>().join(", ").replace('-', "−")
}
