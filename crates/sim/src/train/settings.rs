//! A scene's `[train]` table: what is to be remembered, and how it is taught.

use homeon_input::{Key, Problem, suggest};
use homeon_neuro::Block;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::time::steps_within;
use crate::{CueState, Cues};

const MAX_STEPS: u64 = 1_000_000;

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct TrainSettings {
    remember: IndexMap<String, Teacher>,
    pub steps: u64,
    pub lesson_seconds: f64,
    #[serde(deserialize_with = "homeon_input::exact_list")]
    gap: [f64; 2],
    pub teacher_noise: f64,
    pub ridge: f64,
    pub tries: u64,
    pub min_correct: f64,
}

impl Default for TrainSettings {
    fn default() -> Self {
        Self {
            remember: IndexMap::new(),
            steps: 20_000,
            lesson_seconds: 20.0,
            gap: [0.4, 2.0],
            teacher_noise: 0.2,
            ridge: 1e-8,
            tries: 10,
            min_correct: 0.95,
        }
    }
}

/// What one readout should give.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "lowercase")]
pub(super) enum Teacher {
    /// The last cue's value, and `initial` before any.
    Latch { initial: f64 },
    /// −1 while a cue is shown, then a straight rise to +1 at `seconds` after the cue began.
    Ramp { seconds: f64 },
}

impl TrainSettings {
    pub fn check(&self, cues: Option<&Cues>, period: f64) -> Result<(), Problem> {
        let key = Key::new("train");
        let Some(cues) = cues else {
            return Err(key.problem("there are no cues to remember", "add a [cues] table"));
        };
        self.lessons_from(cues, period)?;
        key.child("steps").within(self.steps, 2000..=MAX_STEPS)?;
        key.child("lesson_seconds").within(self.lesson_seconds, 10.0 * period..=1000.0)?;
        key.child("teacher_noise").within(self.teacher_noise, 0.0..=1.0)?;
        key.child("ridge").within(self.ridge, 1e-30..=1e3)?;
        key.child("tries").within(self.tries, 1..=10_000)?;
        key.child("min_correct").within(self.min_correct, 0.0..=1.0)?;
        for (readout, teacher) in &self.remember {
            let key = key.child("remember").child(readout);
            match *teacher {
                Teacher::Latch { initial } => {
                    key.child("latch").child("initial").within(initial, -1.0..=1.0)
                }
                Teacher::Ramp { seconds } => {
                    let shortest = (cues.duration + 1) as f64 / period.recip();
                    key.child("ramp").child("seconds").within(seconds, shortest..=1000.0)
                }
            }?;
        }
        Ok(())
    }

    /// The scene's cues in quick succession and in random order, with distractors as often.
    pub(super) fn lessons_from(&self, cues: &Cues, period: f64) -> Result<Cues, Problem> {
        let gap =
            steps_within(self.gap, period, cues.duration + 1, &Key::new("train").child("gap"))?;
        let mut lessons = cues.clone();
        (lessons.first, lessons.gap, lessons.distractor_gap) = (gap, Some(gap), gap);
        lessons.alternate = false;
        Ok(lessons)
    }

    /// One for each readout of these blocks, in their order.
    pub(super) fn teachers(&self, blocks: &[Block]) -> Result<Vec<Teacher>, Problem> {
        let key = Key::new("train").child("remember");
        let readouts: Vec<String> = blocks.iter().flat_map(Block::signals).collect();
        if let Some(name) = self.remember.keys().find(|name| !readouts.contains(name)) {
            let message = format!("the controller has no readout {name:?}");
            return Err(key.child(name).problem(message, suggest(name, &readouts)));
        }
        let teacher = |readout: &String| {
            self.remember.get(readout).copied().ok_or_else(|| {
                key.problem(
                    format!("the scene does not say what {readout:?} is to remember"),
                    format!(
                        "add {readout:?} = {{ latch = {{ initial = -1 }} }} under [train.remember]"
                    ),
                )
            })
        };
        readouts.iter().map(teacher).collect()
    }
}

impl Teacher {
    pub fn initial(self) -> f64 {
        match self {
            Self::Latch { initial } => initial,
            Self::Ramp { .. } => 1.0,
        }
    }

    /// What the readout should give in the coming `step`, after it gave `before`.
    ///
    /// Each step moves it by a fixed amount, even against the clip at ±1. A linear readout can
    /// follow that rule exactly, whereas it takes a jump for an outlier and learns too weak a cue.
    pub fn next(self, before: f64, step: u64, cueing: &CueState, period: f64) -> f64 {
        let duration = cueing.cues().duration as f64;
        let is_seen = cueing.last.is_some_and(|(cue, onset)| {
            // A block reads the neurons of the step before, and a light takes one more to be seen.
            let lag = 1 + u64::from(cueing.cues().stimuli[cue].pulses.is_empty());
            (lag..lag + cueing.cues().duration).contains(&(step - onset))
        });
        // A cue carries it from end to end in half its duration.
        let pace = (4.0 / duration).min(2.0);
        match (self, is_seen, cueing.last_value()) {
            (Self::Latch { .. }, true, end @ (1.0 | -1.0)) => before + pace * end,
            (Self::Latch { .. }, true, value) => before + (value - before).clamp(-pace, pace),
            (Self::Latch { .. }, false, _) => before,
            (Self::Ramp { .. }, true, _) => before - pace,
            (Self::Ramp { seconds }, false, _) => before + 2.0 / (seconds / period - duration),
        }
    }
}
