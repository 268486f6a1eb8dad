//! The input streams of the cue experiments, made step by step so that they can run for ever.

use std::ops::RangeInclusive;

use homeon_math::{Seed, Stream};
use rand::Rng;

/// How many steps a cue lasts.
pub(super) const CUE_STEPS: u64 = 5;
/// The standard deviation of the noise's filter, in steps.
const FILTER_WIDTH: usize = 5;
/// The filter reaches four standard deviations each way.
const TAPS: usize = 8 * FILTER_WIDTH + 1;

/// Cues at random times, on two channels in turn.
#[derive(Clone, Debug)]
pub(super) struct Cues {
    stream: Stream,
    /// The steps from one onset to the next. Without them no more cues come.
    gaps: Option<RangeInclusive<u64>>,
    until_next: u64,
    /// Steps since the last onset.
    pub age: u64,
    /// Whether the last cue was u₊.
    pub is_plus: bool,
}

impl Cues {
    /// Long after a u₊, and with none to come.
    pub fn new(seed: Seed) -> Self {
        Self { stream: seed.stream(), gaps: None, until_next: 0, age: 1000, is_plus: true }
    }

    /// Draws the next cue's time anew.
    pub fn set_gaps(&mut self, gaps: Option<RangeInclusive<u64>>) {
        self.gaps = gaps;
        self.schedule();
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        self.age += 1;
        self.until_next -= 1;
        if self.until_next == 0 {
            (self.age, self.is_plus) = (0, !self.is_plus);
            self.schedule();
        }
    }

    /// 1 while a cue lasts, and else 0.
    pub fn pulse(&self) -> f64 {
        f64::from(self.age < CUE_STEPS)
    }

    /// u₊ and u₋.
    pub fn channels(&self) -> [f64; 2] {
        if self.is_plus { [self.pulse(), 0.0] } else { [0.0, self.pulse()] }
    }

    fn schedule(&mut self) {
        self.until_next = self.gaps.clone().map_or(u64::MAX, |gaps| self.stream.random_range(gaps));
    }
}

/// Uniform noise from −5 to 15 through a Gaussian filter.
#[derive(Clone, Debug)]
pub(super) struct SmoothNoise {
    stream: Stream,
    kernel: [f64; TAPS],
    draws: [f64; TAPS],
}

impl SmoothNoise {
    pub fn new(seed: Seed) -> Self {
        let bell: [f64; TAPS] = std::array::from_fn(|tap| {
            let distance = (tap as f64 - (TAPS / 2) as f64) / FILTER_WIDTH as f64;
            libm::exp(-0.5 * distance * distance)
        });
        let (area, mut stream) = (bell.iter().sum::<f64>(), seed.stream());
        let draws = std::array::from_fn(|_| draw(&mut stream));
        Self { stream, kernel: bell.map(|height| height / area), draws }
    }

    #[inline(always)]
    pub fn advance(&mut self) -> f64 {
        self.draws.copy_within(1.., 0);
        self.draws[TAPS - 1] = draw(&mut self.stream);
        self.kernel.iter().zip(&self.draws).map(|(weight, draw)| weight * draw).sum()
    }
}

#[inline(always)]
fn draw(stream: &mut Stream) -> f64 {
    20.0 * stream.random::<f64>() - 5.0
}
