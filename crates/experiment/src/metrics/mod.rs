//! Measuring behaviour while an episode runs.

mod gait;
mod values;

use homeon_input::{Key, Problem};
use homeon_math::Real;
use homeon_physics::RobotState;
use homeon_world::{Robot, World};
use serde::Deserialize;

pub use self::gait::GaitSettings;
use self::gait::{Feet, GaitMeter};
pub use self::values::Metrics;

/// A scene's `[metrics]` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct MetricsSpec {
    /// The opening seconds that measures of steady behaviour leave out.
    pub settle: f64,
    pub gait: Option<GaitSettings>,
}

impl Default for MetricsSpec {
    fn default() -> Self {
        Self { settle: 2.0, gait: None }
    }
}

impl MetricsSpec {
    pub fn plan(&self, robot: &Robot, period: f64) -> Result<MetricsPlan, Problem> {
        let key = Key::new("metrics");
        let settle = key.child("settle").within(self.settle, 0.0..=1000.0)?;
        Ok(MetricsPlan {
            settle_steps: (settle / period).round() as u64,
            feet: self
                .gait
                .as_ref()
                .map(|gait| gait.feet(robot, &key.child("gait")))
                .transpose()?,
        })
    }
}

/// What to measure, with names resolved.
#[derive(Clone, Debug)]
pub(crate) struct MetricsPlan {
    pub settle_steps: u64,
    feet: Option<Feet>,
}

impl MetricsPlan {
    pub fn names(&self) -> Vec<&'static str> {
        self.feet.iter().flat_map(|_| gait::NAMES).collect()
    }
}

/// The running measurements of one episode per lane.
#[derive(Clone, Debug)]
pub(crate) struct Meters<R> {
    gait: Option<GaitMeter<R>>,
}

impl<R: Real> Meters<R> {
    pub fn new(plan: &MetricsPlan, world: &World, state: &RobotState<R>) -> Self {
        Self { gait: plan.feet.as_ref().map(|feet| GaitMeter::new(feet, world, state)) }
    }

    /// Forgets the settling time. An episode that ends sooner is measured whole.
    pub fn settle(&mut self) {
        if let Some(gait) = &mut self.gait {
            gait.settle();
        }
    }

    #[inline(always)]
    pub fn observe(&mut self, state: &RobotState<R>) {
        if let Some(gait) = &mut self.gait {
            gait.observe(state);
        }
    }

    pub fn report(&self, lane: usize) -> Metrics {
        let gait = self.gait.iter().flat_map(|gait| gait::NAMES.into_iter().zip(gait.report(lane)));
        gait.collect()
    }
}
