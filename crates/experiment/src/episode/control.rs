//! A network attached to a robot: noisy sensors in, motor targets out.

use homeon_math::{Real, Seed, Stream, normal};
use homeon_neuro::{Dynamics, Network, Port};
use homeon_physics::RobotState;
use homeon_world::{Servo, World};

use super::memory::Memory;
use crate::Scene;
use crate::controller::Source;

#[derive(Clone, Debug)]
pub(super) struct Control<R> {
    pub dynamics: Dynamics<R>,
    pub memory: Memory<R>,
    /// One for each of the robot's motors. Those without a neuron stay at zero.
    pub targets: Vec<R>,
    sensors: Vec<Sensor>,
    motors: Vec<Motor>,
    sensed: Vec<R>,
}

#[derive(Clone, Debug)]
struct Sensor {
    source: Source,
    offset: f32,
    inverse_scale: f32,
    noise: Noise,
}

#[derive(Clone, Debug)]
struct Motor {
    slot: usize,
    index: usize,
    offset: f32,
    scale: f32,
    /// The most that the target moves in one step.
    max_change: f32,
    noise: Noise,
}

/// Each sensor and motor has a stream of its own, so adding one leaves the others' noise alone.
/// All lanes get the same draws: candidates are compared under equal conditions.
#[derive(Clone, Debug)]
struct Noise {
    spread: f64,
    stream: Stream,
}

impl Noise {
    #[inline(always)]
    fn draw<R: Real>(&mut self) -> R {
        if self.spread == 0.0 {
            R::zero()
        } else {
            R::constant(self.spread * normal(&mut self.stream))
        }
    }
}

impl<R: Real> Control<R> {
    pub fn new(scene: &Scene, world: &World, networks: &[&Network], seed: Seed) -> Self {
        let binding = scene.sockets.bind(networks[0]).expect("a checked controller");
        let spreads = scene.settings.noise;
        let [sensor_seed, motor_seed, activation_seed] =
            ["sensor", "motor", "activation"].map(|purpose| seed.named(purpose));

        let sensors: Vec<_> = (binding.sensors.iter())
            .map(|&(neuron, port, source)| Sensor {
                source,
                offset: port.offset as f32,
                inverse_scale: port.scale.recip() as f32,
                noise: Noise {
                    // A readout is part of the controller, and no sensor stands between.
                    spread: if matches!(source, Source::Readout(_)) { 0.0 } else { spreads.sensor },
                    stream: sensor_seed.named(&neuron.name).stream(),
                },
            })
            .collect();

        let mut targets = vec![R::zero(); world.robot.motors.len()];
        let motor = |&(slot, port, index): &(usize, &Port, usize)| {
            let motor = &world.robot.motors[index];
            let mut max_speed = None;
            if matches!(motor.servo, Servo::Position { .. }) {
                targets[index] = R::constant(world.start.angles[motor.joint]);
                max_speed = scene.settings.motors.max_speed;
            }
            Motor {
                slot,
                index,
                offset: port.offset as f32,
                scale: port.scale as f32,
                max_change: max_speed.map_or(f32::INFINITY, |speed| (speed * world.period) as f32),
                noise: Noise {
                    spread: spreads.motor,
                    stream: motor_seed.named(&port.signal).stream(),
                },
            }
        };
        let motors = binding.motors.iter().map(motor).collect();

        let dynamics = Dynamics::new(networks, |neuron| {
            spreads.activation * normal(&mut activation_seed.named(&neuron.name).stream())
        });
        let memory = Memory::new(&networks[0].blocks, true);
        Self { dynamics, memory, targets, sensed: vec![R::zero(); sensors.len()], sensors, motors }
    }

    #[inline(always)]
    pub fn step(&mut self, state: &RobotState<R>, pulses: &[f64]) {
        self.memory.step(self.dynamics.states());
        for (sensor, sensed) in self.sensors.iter_mut().zip(&mut self.sensed) {
            let signal = match sensor.source {
                Source::Robot(signal) => state.read(signal),
                Source::Pulse(index) => R::constant(pulses[index]),
                Source::Readout(index) => self.memory.readouts[index],
            };
            let reading = signal - R::splat(sensor.offset);
            *sensed = reading.mul_add(R::splat(sensor.inverse_scale), sensor.noise.draw());
        }
        self.dynamics.step(&self.sensed);
        for motor in &mut self.motors {
            let output = self.dynamics.states()[motor.slot].output + motor.noise.draw();
            let wanted = output.mul_add(R::splat(motor.scale), R::splat(motor.offset));
            let (target, reach) = (&mut self.targets[motor.index], R::splat(motor.max_change));
            *target = (*target + reach).min((*target - reach).max(wanted));
        }
    }
}
