//! Cues with their names resolved.

use homeon_world::Light;

use super::behaviour::Behaviour;

/// A scene's checked `[cues]`. Times are in control steps.
#[derive(Clone, Debug)]
pub struct Cues {
    /// The cues, then the distractors.
    pub(crate) stimuli: Vec<Stimulus>,
    /// One for each cue.
    pub(crate) kinds: Vec<CueKind>,
    /// The inputs that stimuli raise.
    pub(super) pulses: Vec<usize>,
    pub(crate) first: [u64; 2],
    /// Without it there is one cue.
    pub(crate) gap: Option<[u64; 2]>,
    pub(crate) distractor_gap: [u64; 2],
    pub(crate) duration: u64,
    pub(crate) alternate: bool,
    pub(super) behaviour: Behaviour,
}

/// What the robot can sense of a cue or a distractor.
#[derive(Clone, Debug)]
pub(crate) struct Stimulus {
    pub name: String,
    /// The index of each pulse among the inputs, and its height.
    pub pulses: Vec<(usize, f64)>,
    /// Placed from the root: x ahead, y to the left, z up.
    pub lights: Vec<Light>,
}

#[derive(Clone, Debug)]
pub(crate) struct CueKind {
    pub value: f64,
    pub(super) demand: Demand,
}

/// What obeying a cue means.
#[derive(Clone, Debug)]
pub(super) enum Demand {
    /// The behaviour gets within these bounds before it gets within another cue's.
    Reach([f64; 2]),
    /// It stays within the bounds of each phase, which are in order of time.
    Keep(Vec<Phase>),
}

#[derive(Clone, Debug)]
pub(super) struct Phase {
    pub ages: std::ops::Range<u64>,
    pub bounds: [f64; 2],
}

impl Cues {
    /// The names of the cues, then those of the distractors.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.stimuli.iter().map(|stimulus| stimulus.name.as_str())
    }

    /// How many of [`Cues::names`] are cues.
    pub fn count(&self) -> usize {
        self.kinds.len()
    }

    /// What is judged, in words and with its unit.
    pub fn behaviour(&self) -> &str {
        &self.behaviour.label
    }
}

impl Demand {
    pub fn goal(&self) -> [f64; 2] {
        match self {
            Self::Reach(bounds) => *bounds,
            Self::Keep(phases) => phases.last().expect("a checked cue has a phase").bounds,
        }
    }
}
