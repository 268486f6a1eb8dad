//! Ending a try whose robot has fallen, or whose physics has run away.

use homeon_input::{Key, Problem};
use homeon_math::Real;

use super::{Binding, Endings, Live, Start, Term, View};
use crate::Failure;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Falls {
    /// The cosine of the tilt at which the robot has fallen.
    min_uprightness: f32,
}

impl Term for Falls {
    type Settings = f64;
    type Live<R: Real> = Self;

    fn bind(max_tilt_deg: &f64, key: &Key, _: &mut Binding) -> Result<Self, Problem> {
        let tilt = key.within(*max_tilt_deg, 1.0..=180.0)?;
        // Rounding must not make a robot fall that may tilt all the way.
        let min_uprightness = if tilt < 180.0 { libm::cos(tilt.to_radians()) as f32 } else { -2.0 };
        Ok(Self { min_uprightness })
    }

    fn start<R: Real>(&self, _: &Start<R>) -> Self {
        *self
    }
}

impl<R: Real> Live<R> for Falls {
    #[inline(always)]
    fn check(&self, View { state, .. }: &View<R>, endings: &mut Endings) {
        endings.end_where(R::one() - state.is_sound(), Some(Failure::Diverged));
        let has_fallen = state.root.rotation.z.z.is_less(R::splat(self.min_uprightness));
        endings.end_where(has_fallen, Some(Failure::Fell));
    }
}
