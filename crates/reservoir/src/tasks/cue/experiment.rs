//! What each experiment feeds in, feeds back and asks for.

use std::ops::RangeInclusive;

use homeon_math::Seed;

use super::signals::{Cues, SmoothNoise};

/// The feedback after u₋, and the foot of a ramp.
pub(super) const LOW: f64 = 5.0;
/// The feedback after u₊, and the top of a ramp.
pub(super) const HIGH: f64 = 9.0;
/// How many steps the fast and the slow ramp take.
const RAMPS: [f64; 2] = [300.0, 600.0];
/// The steps between cues, except in teacher forcing.
pub(super) const GAPS: RangeInclusive<u64> = 100..=800;

/// The paper's experiments 1 to 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Experiment {
    Switch,
    Concurrent,
    Ramps,
    Hold,
}

impl Experiment {
    pub fn inputs(self) -> usize {
        match self {
            Self::Ramps => 2,
            Self::Switch | Self::Hold => 3,
            Self::Concurrent => 4,
        }
    }

    /// The feedback long after a u₊, where every try starts.
    pub fn initial_feedback(self) -> Vec<f64> {
        vec![HIGH; if self == Self::Ramps { RAMPS.len() } else { 1 }]
    }

    /// Each output's metric and the title of its chart.
    pub fn outputs(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Switch => &[("correlation_switched", "A sine after u+, and 5 after u−")],
            Self::Concurrent => &[
                ("correlation_linear", "u1 after u+, and 2 u2 after u−"),
                ("correlation_nonlinear", "u1 + u2 after u+, and |u1 − u2| after u−"),
                ("correlation_uncued", "0.1 u1³ + 0.2 u1 u2, whatever the cue"),
            ],
            Self::Ramps => &[
                ("correlation_sum", "The sum of the ramps"),
                ("correlation_difference", "The difference of the ramps"),
                ("correlation_product", "The fast ramp times |u|"),
            ],
            Self::Hold => &[],
        }
    }

    /// Short gaps show the teacher more cues, but it must also show the ramps' flat tops.
    pub fn teacher_gaps(self) -> RangeInclusive<u64> {
        if self == Self::Ramps { GAPS } else { 50..=400 }
    }
}

/// One step's values. Each list is as long as the largest experiment needs, and ends in zeros.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moment {
    pub inputs: [f64; 4],
    pub feedback: [f64; 2],
    pub targets: [f64; 3],
}

/// An experiment's signals as time goes on.
#[derive(Clone, Debug)]
pub(super) struct Script {
    experiment: Experiment,
    pub cues: Cues,
    noises: [SmoothNoise; 2],
    step: u64,
}

impl Script {
    /// At the start of teacher forcing.
    pub fn new(experiment: Experiment, seed: Seed) -> Self {
        let mut cues = Cues::new(seed.named("cues"));
        cues.set_gaps(Some(experiment.teacher_gaps()));
        let noises = [0, 1].map(|index| SmoothNoise::new(seed.named("noise").nth(index)));
        Self { experiment, cues, noises, step: 0 }
    }

    #[inline(always)]
    pub fn advance(&mut self) -> Moment {
        self.step += 1;
        self.cues.advance();
        let ([plus, minus], is_plus) = (self.cues.channels(), self.cues.is_plus);
        let cued =
            |after_plus: f64, after_minus: f64| if is_plus { after_plus } else { after_minus };
        let feedback = [cued(HIGH, LOW), 0.0];
        match self.experiment {
            Experiment::Switch => {
                let sine = 5.0 * libm::sin(self.step as f64 / 10.0);
                let targets = [cued(sine, 5.0), 0.0, 0.0];
                Moment { inputs: [plus, minus, sine, 0.0], feedback, targets }
            }
            Experiment::Concurrent => {
                let [a, b] = self.noises.each_mut().map(SmoothNoise::advance);
                let uncued = 0.1 * a * a * a + 0.2 * a * b;
                let targets = [cued(a, 2.0 * b), cued(a + b, (a - b).abs()), uncued];
                Moment { inputs: [plus, minus, a, b], feedback, targets }
            }
            Experiment::Ramps => {
                let (noise, age) = (self.noises[0].advance(), self.cues.age as f64);
                let [fast, slow] = RAMPS.map(|steps| LOW + (HIGH - LOW) * (age / steps).min(1.0));
                Moment {
                    inputs: [self.cues.pulse(), noise, 0.0, 0.0],
                    feedback: [fast, slow],
                    targets: [fast + slow, fast - slow, fast * noise.abs()],
                }
            }
            Experiment::Hold => {
                let inputs = [plus, minus, self.noises[0].advance(), 0.0];
                Moment { inputs, feedback, targets: [0.0; 3] }
            }
        }
    }
}
