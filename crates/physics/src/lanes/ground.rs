//! The ground under each lane's robot.

use homeon_math::{Real, Vec3};
use homeon_world::Bumps;

/// The plane that the ground follows under a point.
pub(super) struct Patch<R> {
    pub normal: Vec3<R>,
    /// How far the point is from the plane, along the normal.
    pub clearance: R,
}

impl<R: Real> Patch<R> {
    /// The ground under a `point` of the world. It is nowhere above z = 0.
    #[inline(always)]
    pub fn under(point: Vec3<R>, bumps: Option<&Bumps>) -> Self {
        let Some(bumps) = bumps else {
            return Self { normal: Vec3::splat([0.0, 0.0, 1.0]), clearance: point.z };
        };
        let mut found = [[0.0; 3]; 16];
        for (lane, found) in found[..R::LANES].iter_mut().enumerate() {
            *found = bumps.at(point.x.lane(lane) as f32, point.y.lane(lane) as f32);
        }
        let height = R::from_lanes(|lane| found[lane][0].into());
        let slope_x = R::from_lanes(|lane| found[lane][1].into());
        let slope_y = R::from_lanes(|lane| found[lane][2].into());
        let upward = Vec3::new(-slope_x, -slope_y, R::one());
        let normal = upward * (R::one() / upward.length());
        Self { normal, clearance: (point.z - height) * normal.z }
    }
}
