//! Brief cues at random times, and what a robot should do after each.

mod behaviour;
mod judge;
mod plan;
mod schedule;
mod settings;
mod term;

pub use self::plan::Cues;
pub use self::schedule::CueState;
pub(crate) use self::settings::CueSettings;
