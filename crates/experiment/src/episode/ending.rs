//! How a try ends before its time is up.

use homeon_math::Real;
use homeon_physics::Engine;

use super::{Episode, Failure, Outcome};

impl<E: Engine> Episode<E> {
    /// A try with a single cue is over once the robot has made its choice.
    pub(super) fn judge_cues(&mut self) {
        let Some(cueing) = &self.cueing else { return };
        for lane in 0..self.ended.len() {
            let meter = &mut self.meters.cues[lane];
            meter.observe(cueing, self.steps - 1, self.engine.state(), lane);
            if meter.has_chosen() && cueing.cues().gap.is_none() {
                self.ended[lane] = Some(self.outcome(lane));
            }
        }
    }

    #[inline(always)]
    pub(super) fn note_failures(&mut self) {
        let state = self.engine.state();
        let sound = state.is_sound();
        let fallen = state.root.rotation.z.z.is_less(E::Real::splat(self.min_uprightness));
        if (sound - fallen).any_less(E::Real::one()) {
            self.end_lanes(sound, fallen);
        }
    }

    #[cold]
    fn end_lanes(&mut self, sound: E::Real, fallen: E::Real) {
        for lane in 0..self.ended.len() {
            let failure = match (sound.lane(lane), fallen.lane(lane)) {
                _ if self.ended[lane].is_some() => continue,
                (0.0, _) => Failure::Diverged,
                (_, 1.0) => Failure::Fell,
                _ => continue,
            };
            self.fail(lane, failure);
        }
    }

    pub(super) fn fail(&mut self, lane: usize, failure: Failure) {
        self.ended[lane] = Some(Outcome { failure: Some(failure), ..self.outcome(lane) });
    }

    /// Ends each try that is still going on and `is_hopeless` by its result so far.
    pub(crate) fn stop_where(&mut self, is_hopeless: impl Fn(&Outcome) -> bool) {
        for lane in 0..self.ended.len() {
            if self.ended[lane].is_none() && is_hopeless(&self.outcome(lane)) {
                self.fail(lane, Failure::Stopped);
            }
        }
    }
}
