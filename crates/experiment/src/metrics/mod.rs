//! Measuring behaviour while an episode runs.

mod gait;
mod swing;
mod travel;
mod values;

use homeon_input::{Key, Problem};
use homeon_math::Real;
use homeon_physics::RobotState;
use homeon_world::{Robot, World};
use schemars::JsonSchema;
use serde::Deserialize;

pub use self::gait::GaitSettings;
use self::gait::{Feet, GaitMeter};
use self::swing::SwingMeter;
pub use self::swing::SwingSettings;
use self::travel::{TravelMeter, TravelSettings};
pub use self::values::Metrics;
use crate::Scene;
use crate::cues::{self, CueMeter};

/// A scene's `[metrics]` table.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct MetricsSpec {
    /// The opening seconds that measures of steady behaviour leave out.
    pub settle: f64,
    pub gait: Option<GaitSettings>,
    pub swing: Option<SwingSettings>,
    pub travel: Option<TravelSettings>,
}

impl Default for MetricsSpec {
    fn default() -> Self {
        Self { settle: 2.0, gait: None, swing: None, travel: None }
    }
}

impl MetricsSpec {
    pub fn plan(&self, robot: &Robot, period: f64, has_cues: bool) -> Result<MetricsPlan, Problem> {
        let key = Key::new("metrics");
        let settle = key.child("settle").within(self.settle, 0.0..=1000.0)?;
        Ok(MetricsPlan {
            has_cues,
            settle_steps: (settle / period).round() as u64,
            feet: self
                .gait
                .as_ref()
                .map(|gait| gait.feet(robot, &key.child("gait")))
                .transpose()?,
            swing: self
                .swing
                .as_ref()
                .map(|swing| swing.joints(robot, &key.child("swing")))
                .transpose()?,
            travel: self.travel.map(|travel| travel.checked(&key.child("travel"))).transpose()?,
        })
    }
}

/// What to measure, with names resolved.
#[derive(Clone, Debug)]
pub(crate) struct MetricsPlan {
    pub settle_steps: u64,
    has_cues: bool,
    feet: Option<Feet>,
    swing: Option<[usize; 2]>,
    travel: Option<TravelSettings>,
}

impl MetricsPlan {
    pub fn names(&self) -> Vec<&'static str> {
        let gait = self.feet.iter().flat_map(|_| gait::NAMES);
        let swing = self.swing.iter().flat_map(|_| swing::NAMES);
        let cues = cues::NAMES.into_iter().filter(|_| self.has_cues);
        cues.chain(gait)
            .chain(swing)
            .chain(self.travel.iter().flat_map(|_| travel::NAMES))
            .collect()
    }
}

/// The running measurements of one episode per lane.
#[derive(Clone, Debug)]
pub(crate) struct Meters<R> {
    gait: Option<GaitMeter<R>>,
    /// One for each network, or none. Unlike gaits, these are not measured in bulk.
    swing: Vec<SwingMeter>,
    travel: Vec<TravelMeter>,
    pub cues: Vec<CueMeter>,
}

impl<R: Real> Meters<R> {
    pub fn new(scene: &Scene, world: &World, state: &RobotState<R>, networks: usize) -> Self {
        let plan = &scene.metrics;
        let cues = |cues| vec![CueMeter::new(cues, world.period); networks];
        let swing = |joints| vec![SwingMeter::new(joints, world.period); networks];
        let travel = |settings| vec![TravelMeter::new(settings, world); networks];
        Self {
            gait: plan.feet.as_ref().map(|feet| GaitMeter::new(feet, world, state)),
            swing: plan.swing.map(swing).unwrap_or_default(),
            travel: plan.travel.map(travel).unwrap_or_default(),
            cues: scene.cues().map(cues).unwrap_or_default(),
        }
    }

    /// Forgets the settling time. An episode that ends sooner is measured whole.
    pub fn settle(&mut self) {
        self.gait.iter_mut().for_each(GaitMeter::settle);
        self.swing.iter_mut().for_each(SwingMeter::settle);
        self.travel.iter_mut().for_each(TravelMeter::settle);
    }

    #[inline(always)]
    pub fn observe(&mut self, state: &RobotState<R>) {
        if let Some(gait) = &mut self.gait {
            gait.observe(state);
        }
        for (lane, swing) in self.swing.iter_mut().enumerate() {
            swing.observe(state, lane);
        }
        for (lane, travel) in self.travel.iter_mut().enumerate() {
            travel.observe(state, lane);
        }
    }

    pub fn report(&self, lane: usize) -> Metrics {
        let gait = self.gait.as_ref().map(|gait| gait::NAMES.into_iter().zip(gait.report(lane)));
        let swing = self.swing.get(lane).map(|swing| swing::NAMES.into_iter().zip(swing.report()));
        let travel =
            self.travel.get(lane).map(|travel| travel::NAMES.into_iter().zip(travel.report()));
        let cues = self.cues.get(lane).map(|meter| cues::NAMES.into_iter().zip(meter.report()));
        (cues.into_iter().flatten())
            .chain(gait.into_iter().flatten())
            .chain(swing.into_iter().flatten())
            .chain(travel.into_iter().flatten())
            .collect()
    }
}
