//! Which tries end in the present step, and why.

use homeon_math::Real;

use crate::{Failure, Readings};

/// The first reason that a term gives for a lane is the one that counts.
#[derive(Clone, Debug)]
pub(crate) struct Endings {
    has_ended: Vec<bool>,
    /// Those that the episode has yet to take up. No failure means that the task is over.
    fresh: Vec<(usize, Option<Failure>)>,
}

impl Endings {
    pub fn new(lanes: usize) -> Self {
        Self { has_ended: vec![false; lanes], fresh: Vec::with_capacity(lanes) }
    }

    /// Ends the try in one lane.
    pub fn end(&mut self, lane: usize, failure: Option<Failure>) {
        if !std::mem::replace(&mut self.has_ended[lane], true) {
            self.fresh.push((lane, failure));
        }
    }

    /// Ends the tries in the lanes where `mask` is 1 and not 0.
    #[inline(always)]
    pub fn end_where<R: Real>(&mut self, mask: R, failure: Option<Failure>) {
        if R::zero().any_less(mask) {
            self.end_masked(mask, failure);
        }
    }

    /// Ends the tries in which a formula of these `readings` has no finite value.
    #[inline(always)]
    pub fn end_faulty<R: Real>(&mut self, readings: &Readings<R>) {
        readings.faults(
            #[inline(always)]
            |key, mask| self.end_where(mask, Some(Failure::NotFinite(key))),
        );
    }

    #[cold]
    fn end_masked<R: Real>(&mut self, mask: R, failure: Option<Failure>) {
        for lane in (0..self.has_ended.len()).filter(|&lane| mask.lane(lane) > 0.0) {
            self.end(lane, failure);
        }
    }

    /// The next ending that has not been taken up.
    #[inline(always)]
    pub fn take(&mut self) -> Option<(usize, Option<Failure>)> {
        self.fresh.pop()
    }
}
