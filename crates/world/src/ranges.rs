//! Limits as files write them: huge for "none", and now and then in the wrong unit.

use crate::xml::MAX_NUMBER;

/// No joint travels this far, in radians or metres.
const ENDLESS: f64 = 1e6;

/// A limit on a force, a speed or a target, which is infinite if it is huge.
pub(crate) fn bound(value: f64) -> f64 {
    if value.abs() > MAX_NUMBER { f64::INFINITY.copysign(value) } else { value }
}

/// A joint's limits, unless both are too far away to be meant.
pub(crate) fn travel([low, high]: [f64; 2]) -> Option<[f64; 2]> {
    (low > -ENDLESS || high < ENDLESS).then(|| [low, high].map(|end| end.clamp(-ENDLESS, ENDLESS)))
}

/// Whether a hinge's limits, which are read as radians, are the round numbers of degrees.
pub(crate) fn looks_like_degrees(limits: [f64; 2]) -> bool {
    let farthest = limits[0].abs().max(limits[1].abs());
    (30.0..=360.0).contains(&farthest) && limits.iter().all(|end| end % 15.0 == 0.0)
}
