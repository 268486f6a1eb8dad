//! The time that targets take from the controller to the motors.

use homeon_math::Real;

/// The last few steps' targets.
#[derive(Clone, Debug)]
pub(super) struct Latency<R> {
    /// Newest first. Empty if there is no latency.
    sent: Vec<Vec<R>>,
    /// The share of a period for which the oldest of them still holds.
    overlap: f32,
    arriving: Vec<R>,
}

impl<R: Real> Latency<R> {
    /// A delay of so many control `periods`. Until the first targets arrive, the `initial` ones hold.
    pub fn new(periods: f64, initial: &[R]) -> Self {
        let kept = if periods > 0.0 { periods as usize + 2 } else { 0 };
        Self {
            sent: vec![initial.to_vec(); kept],
            overlap: periods.fract() as f32,
            arriving: initial.to_vec(),
        }
    }

    /// Sends `targets`, and returns those that the motors see, as their mean over the period.
    #[inline(always)]
    pub fn pass<'a>(&'a mut self, targets: &'a [R]) -> &'a [R] {
        let Some(oldest) = self.sent.len().checked_sub(1) else { return targets };
        self.sent.rotate_right(1);
        self.sent[0].copy_from_slice(targets);
        let due = self.sent[oldest - 1].iter().zip(&self.sent[oldest]);
        for (arriving, (&newer, &older)) in self.arriving.iter_mut().zip(due) {
            *arriving = (older - newer).mul_add(R::splat(self.overlap), newer);
        }
        &self.arriving
    }
}

#[cfg(test)]
mod tests {
    use super::Latency;

    #[test]
    fn a_step_in_the_target_arrives_late_by_whole_and_partial_periods() {
        for (periods, expected) in [
            (0.0, [5.0, 5.0, 5.0, 5.0]),
            (2.0, [1.0, 1.0, 5.0, 5.0]),
            (0.25, [4.0, 5.0, 5.0, 5.0]),
            (1.5, [1.0, 3.0, 5.0, 5.0]),
        ] {
            let mut latency = Latency::new(periods, &[1.0_f32]);
            assert_eq!([(); 4].map(|()| latency.pass(&[5.0])[0]), expected, "{periods}");
        }
    }
}
