//! Cues as a term: shown by their schedule, judged in each lane, and ended by a choice.

use std::sync::Arc;

use homeon_input::{Key, Problem};
use homeon_math::Real;
use homeon_physics::Engine;

use super::judge::{CueMeter, NAMES};
use super::{CueSettings, CueState, Cues};
use crate::Signals;
use crate::terms::{Binding, Endings, Live, Start, Term, View};

impl Term for Arc<Cues> {
    type Settings = CueSettings;
    type Live<R: Real> = Cueing;

    fn offer(settings: &CueSettings, _: &Key, signals: &mut Signals) -> Result<(), Problem> {
        settings.pulses().for_each(|pulse| _ = signals.input(&format!("{pulse}.pulse")));
        Ok(())
    }

    fn bind(settings: &CueSettings, key: &Key, binding: &mut Binding) -> Result<Self, Problem> {
        settings.check(key, binding).map(Arc::new)
    }

    fn metrics(&self) -> Vec<&'static str> {
        NAMES.into()
    }

    fn start<R: Real>(&self, start: &Start<R>) -> Cueing {
        Cueing {
            state: CueState::new(self, &start.world.arena.lights, start.seed),
            meters: vec![CueMeter::new(self, start.world.period); start.lanes],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Cueing {
    pub state: CueState,
    /// One for each lane.
    meters: Vec<CueMeter>,
}

impl Cueing {
    /// What the first lane's cues are judged by.
    pub fn behaviour(&self) -> f64 {
        self.meters[0].behaviour
    }
}

impl<R: Real> Live<R> for Cueing {
    fn prepare<E: Engine<Real = R>>(&mut self, step: u64, engine: &mut E, inputs: &mut [f64]) {
        self.state.advance(step, engine, inputs);
    }

    fn observe(&mut self, view: &View<R>) {
        for (lane, meter) in self.meters.iter_mut().enumerate() {
            meter.observe(&self.state, view, lane);
        }
    }

    /// A try with a single cue is over once the robot has made its choice.
    fn conclude(&self, _: &View<R>, endings: &mut Endings) {
        for (lane, meter) in self.meters.iter().enumerate() {
            if meter.has_chosen() && self.state.cues().gap.is_none() {
                endings.end(lane, None);
            }
        }
    }

    fn report(&self, lane: usize, values: &mut Vec<f64>) {
        values.extend(self.meters[lane].report());
    }
}
