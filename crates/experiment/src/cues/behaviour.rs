//! The one number by which obedience to cues is judged.

use std::collections::VecDeque;

use homeon_input::{Key, Problem};
use homeon_math::Real;
use homeon_physics::RobotState;
use homeon_world::{Robot, Signal};
use schemars::JsonSchema;
use serde::Deserialize;

use super::settings::steps;
use crate::scene::find;

const MAX_WINDOW: f64 = 60.0;
/// Signals that vary less than this have no correlation.
const MIN_VARIANCE: f64 = 1e-6;

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct BehaviourSettings {
    measure: Measure,
    #[serde(default)]
    of: Vec<String>,
    window: Option<f64>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Measure {
    Mean,
    Speed,
    Correlation,
}

#[derive(Clone, Copy, Debug)]
enum Quantity {
    Root(usize),
    Signal(Signal),
}

#[derive(Clone, Debug)]
pub(super) struct Behaviour {
    pub label: String,
    measure: Measure,
    of: [Quantity; 2],
    window: usize,
    period: f64,
}

impl BehaviourSettings {
    pub fn check(&self, robot: &Robot, period: f64, key: &Key) -> Result<Behaviour, Problem> {
        let root = ["root.x", "root.y", "root.z"].map(String::from).into_iter();
        let signals =
            robot.signals().into_iter().map(|(name, signal)| (name, Quantity::Signal(signal)));
        let known: Vec<_> = root.zip((0..).map(Quantity::Root)).chain(signals).collect();
        let quantity = |index: usize| {
            let names = known.iter().map(|(name, _)| name);
            find("signal", &self.of[index], names, &key.child("of").child(index))
                .map(|at| known[at].1)
        };
        let (label, of, usual_window) = match (self.measure, &self.of[..]) {
            (Measure::Mean, [name]) => (name.clone(), [quantity(0)?; 2], period),
            (Measure::Speed, []) => ("Speed (m/s)".to_owned(), [0, 1].map(Quantity::Root), 1.0),
            (Measure::Correlation, [_, _]) => {
                ("Correlation".to_owned(), [quantity(0)?, quantity(1)?], 1.0)
            }
            _ => {
                let help = "list one signal for a mean, two for a correlation and none for speed";
                return Err(key.child("of").problem("`of` does not suit the measure", help));
            }
        };
        let window =
            key.child("window").within(self.window.unwrap_or(usual_window), period..=MAX_WINDOW)?;
        let window = steps(window, period, 0, key)? as usize;
        Ok(Behaviour { label, measure: self.measure, of, window, period })
    }
}

/// The last samples of one lane.
#[derive(Clone, Debug)]
pub(super) struct Window {
    samples: VecDeque<[f64; 2]>,
    /// Of a, b, a², b² and ab.
    sums: [f64; 5],
}

impl Window {
    pub fn new(behaviour: &Behaviour) -> Self {
        Self { samples: VecDeque::with_capacity(behaviour.window + 1), sums: [0.0; 5] }
    }

    /// Takes in the present state and returns the behaviour over the window, or as much as has passed.
    pub fn observe<R: Real>(
        &mut self,
        behaviour: &Behaviour,
        state: &RobotState<R>,
        lane: usize,
    ) -> f64 {
        let newest = behaviour.of.map(|quantity| match quantity {
            Quantity::Root(axis) => state.root.position.lane(lane)[axis],
            Quantity::Signal(signal) => state.read(signal).lane(lane),
        });
        let (oldest, span) = (self.samples.front().copied().unwrap_or(newest), self.samples.len());
        self.samples.push_back(newest);
        self.add(newest, 1.0);
        if span == behaviour.window {
            self.samples.pop_front();
            self.add(oldest, -1.0);
        }
        let [a, b, aa, bb, ab] = self.sums.map(|sum| sum / self.samples.len() as f64);
        match behaviour.measure {
            Measure::Mean => a,
            Measure::Speed => {
                let distance = libm::hypot(newest[0] - oldest[0], newest[1] - oldest[1]);
                distance / (span.max(1) as f64 * behaviour.period)
            }
            Measure::Correlation => match [aa - a * a, bb - b * b] {
                [first, second] if first.min(second) < MIN_VARIANCE => 0.0,
                [first, second] => (ab - a * b) / (first * second).sqrt(),
            },
        }
    }

    fn add(&mut self, [a, b]: [f64; 2], sign: f64) {
        for (sum, term) in self.sums.iter_mut().zip([a, b, a * a, b * b, a * b]) {
            *sum += sign * term;
        }
    }
}
