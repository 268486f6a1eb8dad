//! Whether each cue was obeyed.

use homeon_math::Real;

use super::behaviour::Window;
use super::plan::Demand;
use super::{CueState, Cues};
use crate::terms::View;

pub(super) const NAMES: [&str; 5] = ["correct", "delay_steps", "response_s", "answered", "cues"];

/// Follows one lane, from time zero.
#[derive(Clone, Debug)]
pub(super) struct CueMeter {
    period: f64,
    window: Window,
    pub behaviour: f64,
    /// How the last cue has fared so far.
    open: Option<Answer>,
    /// Over the cues before it, in the order of [`NAMES`].
    sums: [f64; NAMES.len()],
}

#[derive(Clone, Copy, Debug, Default)]
struct Answer {
    /// The step at which its cue began.
    onset: u64,
    /// A cue does not count if the try ends, or the next cue comes, before its last phase.
    counts: bool,
    is_wrong: bool,
    /// Whether the behaviour is, or for a choice has been, within some cue's goal.
    is_answered: bool,
    is_choice: bool,
    /// The age at which it was last judged.
    delay: u64,
    /// The age at which the behaviour was last outside the goal.
    response: u64,
}

impl CueMeter {
    pub fn new(cues: &Cues, period: f64) -> Self {
        let window = Window::new(&cues.behaviour);
        Self { period, window, behaviour: 0.0, open: None, sums: [0.0; NAMES.len()] }
    }

    pub fn observe<R: Real>(&mut self, cueing: &CueState, view: &View<R>, lane: usize) {
        let cues = cueing.cues();
        let behaviour = self.window.observe(&cues.behaviour, view.signals, lane);
        self.behaviour = behaviour;
        let Some((cue, onset)) = cueing.last else { return };
        if self.open.is_some_and(|open| open.onset != onset) {
            self.sums = self.totals();
            self.open = None;
        }
        let answer = self.open.get_or_insert(Answer { onset, ..Answer::default() });
        if answer.is_choice && answer.is_answered {
            return;
        }
        let within = |[low, high]: [f64; 2]| (low..=high).contains(&behaviour);
        let (age, demand) = (view.step + 1 - onset, &cues.kinds[cue].demand);
        answer.is_answered = cues.kinds.iter().any(|kind| within(kind.demand.goal()));
        match demand {
            Demand::Reach(goal) => {
                (answer.is_choice, answer.counts, answer.is_wrong) = (true, true, !within(*goal));
                (answer.delay, answer.response) = (age, age);
            }
            Demand::Keep(phases) => {
                if let Some(index) = phases.iter().position(|phase| phase.ages.contains(&age)) {
                    answer.is_wrong |= !within(phases[index].bounds);
                    answer.counts |= index + 1 == phases.len();
                    answer.delay = age;
                }
                if !within(demand.goal()) {
                    answer.response = age;
                }
            }
        }
    }

    /// Whether the last cue asked for a choice, and the robot has made one.
    pub fn has_chosen(&self) -> bool {
        self.open.is_some_and(|answer| answer.is_choice && answer.is_answered)
    }

    fn totals(&self) -> [f64; NAMES.len()] {
        let Some(answer) = self.open.filter(|answer| answer.counts) else { return self.sums };
        let values = [
            f64::from(!answer.is_wrong),
            answer.delay as f64,
            answer.response as f64 * self.period,
            f64::from(answer.is_answered),
            1.0,
        ];
        std::array::from_fn(|index| self.sums[index] + values[index])
    }

    /// In the order of [`NAMES`].
    pub fn report(&self) -> [f64; NAMES.len()] {
        let [correct, delay, response, answered, cues] = self.totals();
        let mean = |sum: f64| sum / cues.max(1.0);
        [mean(correct), mean(delay), mean(response), mean(answered), cues]
    }
}
