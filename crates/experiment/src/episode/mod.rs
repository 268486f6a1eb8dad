//! One try of a scene, on either engine.

mod brain;
mod control;
mod driven;
mod ending;
mod fingerprint;
mod latency;
mod memory;
mod outcome;
mod ports;

use std::sync::Arc;

use homeon_math::{Real, Seed};
use homeon_neuro::{Dynamics, Network};
use homeon_physics::Engine;

pub use self::brain::{Brain, Terminals};
use self::control::Control;
pub use self::driven::{Driven, Interface};
use self::fingerprint::Fingerprints;
use self::latency::Latency;
use self::memory::Memory;
pub use self::outcome::{Failure, Outcome};
pub use self::ports::{MotorPort, Ports, SensorPort};
use crate::metrics::Meters;
use crate::scene::Push;
use crate::{CueState, Scene};

/// One try of a scene for one network per lane. A clone goes on with the same bits.
#[derive(Clone)]
pub struct Episode<E: Engine> {
    engine: E,
    control: Control<E::Real>,
    latency: Latency<E::Real>,
    meters: Meters<E::Real>,
    fingerprints: Fingerprints,
    pushes: Arc<[Push]>,
    cueing: Option<CueState>,
    seed: u64,
    period: f64,
    steps: u64,
    settle_steps: u64,
    /// The cosine of the tilt at which the robot has fallen.
    min_uprightness: f32,
    /// For each network, its outcome if its try has ended early. Its lane runs on, but nothing reads it.
    ended: Vec<Option<Outcome>>,
}

impl<E: Engine> Episode<E> {
    /// The try with this `seed`, at time zero.
    ///
    /// # Panics
    /// Unless there are from one network to one per lane, all with the same neurons, and those have
    /// passed [`Scene::check_controller`].
    pub fn new(scene: &Scene, networks: &[&Network], seed: u64) -> Self {
        let (world, is_free) = scene.set_up(seed);
        let engine = E::new(&world);
        let max_tilt = scene.settings.max_tilt_deg;
        let control = Control::new(scene, &world, networks, Seed(seed));
        let latency = scene.settings.variation.latency(Seed(seed)) / world.period;
        let mut episode = Self {
            latency: Latency::new(latency, &control.targets),
            control,
            meters: Meters::new(scene, &world, engine.state(), networks.len()),
            pushes: scene.pushes.clone(),
            cueing: scene
                .cues
                .as_ref()
                .map(|cues| CueState::new(cues, &world.arena.lights, Seed(seed))),
            engine,
            fingerprints: Fingerprints::new(networks.len()),
            seed,
            period: world.period,
            steps: 0,
            settle_steps: scene.metrics.settle_steps,
            min_uprightness: if max_tilt < 180.0 {
                libm::cos(max_tilt.to_radians()) as f32
            } else {
                -2.0
            },
            ended: vec![None; networks.len()],
        };
        if !is_free {
            (0..networks.len()).for_each(|lane| episode.fail(lane, Failure::Blocked));
        }
        episode
    }

    /// Advances one control period.
    pub fn step(&mut self) {
        self.show_cues();
        self.advance(None);
    }

    fn show_cues(&mut self) {
        if let Some(cueing) = &mut self.cueing {
            cueing.advance(self.steps, &mut self.engine);
        }
    }

    #[inline(always)]
    fn sense(&mut self) {
        let pulses = self.cueing.as_ref().map_or(&[][..], CueState::pulses);
        self.control.sense(self.engine.state(), pulses);
    }

    /// The rest of a step. Whoever gives `actions` has sensed already, and stands in for the network.
    fn advance(&mut self, actions: Option<&[f32]>) {
        if self.steps == self.settle_steps {
            self.meters.settle();
        }
        let coming = &self.pushes[self.pushes.partition_point(|push| push.step < self.steps)..];
        for push in coming.iter().take_while(|push| push.step == self.steps) {
            self.engine.push(push.link, push.impulse);
        }
        E::Real::vectorized(
            #[inline(always)]
            || {
                if actions.is_none() {
                    self.sense();
                    self.control.dynamics.step(&self.control.sensed);
                }
                self.control.act(actions);
                self.engine.advance(self.latency.pass(&self.control.targets));
                self.note_failures();
                self.meters.observe(self.engine.state());
                self.fingerprints.absorb(self.engine.state());
                self.steps += 1;
            },
        );
        self.judge_cues();
    }

    /// Gives a link's centre of mass an impulse in N·s, in world axes, during the next step.
    pub fn push(&mut self, link: usize, impulse: [f64; 3]) {
        self.engine.push(link, impulse);
    }

    /// Shows a cue or distractor, by its index in [`crate::Cues::names`], from the next step on. The
    /// scene's next cue then comes a whole gap later.
    ///
    /// # Panics
    /// Unless the scene has one with this index.
    pub fn cue(&mut self, stimulus: usize) {
        self.cueing.as_mut().expect("the scene has cues").request(stimulus);
    }

    /// Goes on with other synapses and parameters, from the neurons' present state.
    ///
    /// # Panics
    /// Unless the networks have as many neurons as before, which should be the same ones, and the
    /// same reservoirs.
    pub fn rewire(&mut self, networks: &[&Network]) {
        let mut dynamics = Dynamics::new(networks, |_| 0.0);
        assert_eq!(dynamics.states().len(), self.dynamics().states().len(), "the neurons stay");
        assert!(networks[0].blocks == self.control.memory.blocks, "the reservoirs stay");
        dynamics.carry_on_from(self.dynamics());
        self.control.dynamics = dynamics;
    }

    /// Whether every network's try has failed, or has ended with the choice that a cue asked for.
    pub fn has_ended(&self) -> bool {
        self.ended.iter().all(Option::is_some)
    }

    /// The result so far for the network with this index.
    pub fn outcome(&self, network: usize) -> Outcome {
        self.ended[network].clone().unwrap_or_else(|| Outcome {
            seed: self.seed,
            hash: self.fingerprints.0[network],
            seconds: self.time(),
            failure: None,
            metrics: self.meters.report(network),
        })
    }

    /// The number of control steps taken.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The simulated time in seconds.
    pub fn time(&self) -> f64 {
        // Dividing by the rate gives 0.07 where multiplying by the period gives 0.07000000000000001.
        self.steps as f64 / self.period.recip()
    }

    /// The physics.
    pub fn engine(&self) -> &E {
        &self.engine
    }

    /// The neurons.
    pub fn dynamics(&self) -> &Dynamics<E::Real> {
        &self.control.dynamics
    }

    /// Each motor's target during the last step.
    pub fn targets(&self) -> &[E::Real] {
        &self.control.targets
    }

    /// The cues, if the scene has any.
    pub fn cueing(&self) -> Option<&CueState> {
        self.cueing.as_ref()
    }

    /// The readouts of the controller's reservoirs, block by block.
    pub fn readouts(&self) -> &[E::Real] {
        &self.control.memory.readouts
    }

    /// The activity along the delay line of the block with this index. Empty if it is not trained.
    pub fn nodes(&self, block: usize) -> Vec<E::Real> {
        self.control.memory.states[block].iter().flat_map(|state| state.nodes()).collect()
    }

    /// What the first lane's cues are judged by.
    pub(crate) fn behaviour(&self) -> Option<f64> {
        self.meters.cues.first().map(|meter| meter.behaviour)
    }

    /// Sets the readouts of blocks that are not trained. Trained ones go their own way.
    pub(crate) fn teach(&mut self, values: &[f64]) {
        let readouts = self.control.memory.readouts.iter_mut();
        readouts.zip(values).for_each(|(readout, &value)| *readout = E::Real::constant(value));
    }

    /// Starts the reservoirs afresh, with nothing fed back.
    pub(crate) fn cut_feedback(&mut self) {
        self.control.memory = Memory::new(&self.control.memory.blocks, false);
    }

    pub(crate) fn dynamics_mut(&mut self) -> &mut Dynamics<E::Real> {
        &mut self.control.dynamics
    }
}
