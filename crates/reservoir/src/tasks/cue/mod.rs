//! The feedback paper's four experiments, on memory that does not fade.

mod compute;
mod experiment;
mod hold;
mod signals;
mod trial;

use self::experiment::Experiment;
use super::benchmark::Entry;

pub(super) const SWITCH: Entry = Entry {
    name: "cue-switch",
    summary: "Switch between a sine and a constant on brief cues",
    default_model: "fdcr",
    read: |document| compute::read(Experiment::Switch, document),
};

pub(super) const CONCURRENT: Entry = Entry {
    name: "cue-concurrent",
    summary: "Compute two cued functions and an uncued one at once",
    default_model: "fdcr",
    read: |document| compute::read(Experiment::Concurrent, document),
};

pub(super) const RAMPS: Entry = Entry {
    name: "cue-ramps",
    summary: "Compute with the time since the last cue",
    default_model: "fdcr",
    read: |document| compute::read(Experiment::Ramps, document),
};

pub(super) const HOLD: Entry = Entry {
    name: "cue-hold",
    summary: "Keep the last cue through a long stretch of noise",
    default_model: "fdcr",
    read: hold::read,
};
