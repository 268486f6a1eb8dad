//! Turning the time between frames into whole control steps.

use std::time::{Duration, Instant};

use crate::Timeline;

/// The longest that a frame steps at speeds that the computer cannot keep up with.
const FRAME_BUDGET: Duration = Duration::from_millis(14);
/// A longer pause between frames, in seconds, is not made up for.
const LONGEST_FRAME: f64 = 0.5;

/// Whether and how fast time runs.
#[derive(Clone, Debug)]
pub struct Player {
    /// Whether it runs.
    pub is_playing: bool,
    /// Simulated seconds for each real one. Infinity is as fast as possible.
    pub speed: f64,
    /// A step at which it pauses.
    pub stop_at: Option<u64>,
    /// The part of a step that has passed since the last.
    owed: f64,
}

impl Default for Player {
    fn default() -> Self {
        Self { is_playing: true, speed: 1.0, stop_at: None, owed: 0.0 }
    }
}

impl Player {
    /// The speeds that [`Player::shift`] goes through.
    pub const SPEEDS: [f64; 8] = [0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 20.0, f64::INFINITY];

    /// Goes up or down by this many of [`Player::SPEEDS`].
    pub fn shift(&mut self, notches: isize) {
        let notch = Self::SPEEDS.partition_point(|&speed| speed < self.speed);
        self.speed = Self::SPEEDS[notch.saturating_add_signed(notches).min(Self::SPEEDS.len() - 1)];
    }

    /// How far to draw the robot from its earlier poses towards its present ones, from 0 to 1.
    pub fn blend(&self) -> f32 {
        if self.is_playing && self.speed.is_finite() { self.owed as f32 } else { 1.0 }
    }

    /// Takes the steps that are due after a frame of `seconds`.
    pub fn play(&mut self, timeline: &mut Timeline, seconds: f64) {
        let started = Instant::now();
        if self.is_playing && seconds > 0.0 {
            self.owed += seconds.min(LONGEST_FRAME) * self.speed / timeline.world().period;
        }
        // A slow renderer leaves the processor idle, so its frames may step for longer.
        let budget =
            FRAME_BUDGET.max(Duration::from_secs_f64(seconds.clamp(0.0, LONGEST_FRAME) / 3.0));
        while self.is_playing && self.owed >= 1.0 && started.elapsed() < budget {
            if self.stop_at == Some(timeline.episode().steps()) || timeline.episode().has_ended() {
                self.is_playing = false;
            } else {
                timeline.step();
                self.owed -= 1.0;
            }
        }
        // Steps that did not fit are dropped: time runs slower instead of piling up.
        self.owed = if self.owed < 1.0 { self.owed } else { 0.0 };
    }
}
