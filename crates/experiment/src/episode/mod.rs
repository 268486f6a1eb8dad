//! One try of a scene, on either engine.

mod control;
mod fingerprint;
mod latency;
mod outcome;

use std::sync::Arc;

use homeon_math::{Real, Seed};
use homeon_neuro::{Dynamics, Network};
use homeon_physics::Engine;

use self::control::Control;
use self::fingerprint::Fingerprints;
use self::latency::Latency;
pub use self::outcome::{Failure, Outcome};
use crate::Scene;
use crate::metrics::Meters;
use crate::scene::Push;

/// One try of a scene for one network per lane. A clone goes on with the same bits.
#[derive(Clone)]
pub struct Episode<E: Engine> {
    engine: E,
    control: Control<E::Real>,
    latency: Latency<E::Real>,
    meters: Meters<E::Real>,
    fingerprints: Fingerprints,
    pushes: Arc<[Push]>,
    seed: u64,
    period: f64,
    steps: u64,
    settle_steps: u64,
    /// The cosine of the tilt at which the robot has fallen.
    min_uprightness: f32,
    /// For each network, its outcome if it has failed. Its lane runs on, but nothing reads it.
    failed: Vec<Option<Outcome>>,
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
            meters: Meters::new(&scene.metrics, &world, engine.state(), networks.len()),
            pushes: scene.pushes.clone(),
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
            failed: vec![None; networks.len()],
        };
        if !is_free {
            (0..networks.len()).for_each(|lane| episode.fail(lane, Failure::Blocked));
        }
        episode
    }

    /// Advances one control period.
    pub fn step(&mut self) {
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
                self.control.step(self.engine.state());
                self.engine.advance(self.latency.pass(&self.control.targets));
                self.note_failures();
                self.meters.observe(self.engine.state());
                self.fingerprints.absorb(self.engine.state());
                self.steps += 1;
            },
        );
    }

    #[inline(always)]
    fn note_failures(&mut self) {
        let state = self.engine.state();
        let sound = state.is_sound();
        let fallen = state.root.rotation.z.z.is_less(E::Real::splat(self.min_uprightness));
        if (sound - fallen).any_less(E::Real::one()) {
            self.end_lanes(sound, fallen);
        }
    }

    #[cold]
    fn end_lanes(&mut self, sound: E::Real, fallen: E::Real) {
        for lane in 0..self.failed.len() {
            let failure = match (sound.lane(lane), fallen.lane(lane)) {
                _ if self.failed[lane].is_some() => continue,
                (0.0, _) => Failure::Diverged,
                (_, 1.0) => Failure::Fell,
                _ => continue,
            };
            self.fail(lane, failure);
        }
    }

    fn fail(&mut self, lane: usize, failure: Failure) {
        self.failed[lane] = Some(Outcome { failure: Some(failure), ..self.outcome(lane) });
    }

    /// Gives a link's centre of mass an impulse in N·s, in world axes, during the next step.
    pub fn push(&mut self, link: usize, impulse: [f64; 3]) {
        self.engine.push(link, impulse);
    }

    /// Goes on with other synapses and parameters, from the neurons' present state.
    ///
    /// # Panics
    /// Unless the networks have as many neurons as before. They should be the same ones.
    pub fn rewire(&mut self, networks: &[&Network]) {
        let mut dynamics = Dynamics::new(networks, |_| 0.0);
        assert_eq!(dynamics.states().len(), self.dynamics().states().len(), "the neurons stay");
        dynamics.carry_on_from(self.dynamics());
        self.control.dynamics = dynamics;
    }

    /// Whether every network's try has failed.
    pub fn has_failed(&self) -> bool {
        self.failed.iter().all(Option::is_some)
    }

    /// The result so far for the network with this index.
    pub fn outcome(&self, network: usize) -> Outcome {
        self.failed[network].clone().unwrap_or_else(|| Outcome {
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

    pub(crate) fn dynamics_mut(&mut self) -> &mut Dynamics<E::Real> {
        &mut self.control.dynamics
    }
}
