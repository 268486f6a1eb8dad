//! A controller with no robot.

use homeon_math::Real;
use homeon_neuro::{Block, Dynamics, Network, Neuron, NeuronState, Port, Role};

use super::memory::Memory;

/// The neurons through which a network meets a robot, in the order of their slots.
#[derive(Clone, Debug)]
pub struct Terminals<'a> {
    /// Without those that read the network's own reservoirs.
    pub sensors: Vec<(&'a Neuron, &'a Port)>,
    /// All of its motor neurons.
    pub motors: Vec<(&'a Neuron, &'a Port)>,
}

impl<'a> Terminals<'a> {
    /// Those of `network`.
    pub fn of(network: &'a Network) -> Self {
        let mut terminals = Self { sensors: Vec::new(), motors: Vec::new() };
        for neuron in network.neurons.iter() {
            match &neuron.role {
                Role::Sensor(port) if readout_of(network, port).is_none() => {
                    terminals.sensors.push((neuron, port));
                }
                Role::Motor(port) => terminals.motors.push((neuron, port)),
                _ => {}
            }
        }
        terminals
    }
}

fn readout_of(network: &Network, port: &Port) -> Option<usize> {
    network.blocks.iter().flat_map(Block::signals).position(|name| name == port.signal)
}

/// A network with its reservoirs, stepped as in an episode but with values from anywhere.
#[derive(Clone, Debug)]
pub struct Brain {
    dynamics: Dynamics<f32>,
    memory: Memory<f32>,
    /// For each sensor neuron that reads a reservoir: the readout's index, the offset and the gain.
    readouts: Vec<Option<(usize, f32, f32)>>,
    motor_slots: Vec<usize>,
    sensed: Vec<f32>,
}

impl Brain {
    /// With every activation at zero.
    pub fn new(network: &Network) -> Self {
        let (mut readouts, mut motor_slots) = (Vec::new(), Vec::new());
        for (slot, neuron) in network.neurons.iter().enumerate() {
            match &neuron.role {
                Role::Sensor(port) => readouts.push(
                    readout_of(network, port)
                        .map(|index| (index, port.offset as f32, port.scale.recip() as f32)),
                ),
                Role::Motor(_) => motor_slots.push(slot),
                Role::Hidden => {}
            }
        }
        Self {
            dynamics: Dynamics::new(&[network], |_| 0.0),
            memory: Memory::new(&network.blocks, true),
            sensed: vec![0.0; readouts.len()],
            readouts,
            motor_slots,
        }
    }

    /// Takes a value for each of [`Terminals::sensors`], in neurons' units. Missing ones are 0.
    pub fn step(&mut self, values: impl IntoIterator<Item = f32>) {
        let mut values = values.into_iter();
        self.memory.step(self.dynamics.states());
        for (sensed, readout) in self.sensed.iter_mut().zip(&self.readouts) {
            *sensed = match *readout {
                Some((index, offset, gain)) => {
                    Real::mul_add(self.memory.readouts[index] - offset, gain, 0.0)
                }
                None => values.next().unwrap_or(0.0),
            };
        }
        self.dynamics.step(&self.sensed);
    }

    /// The output of each of [`Terminals::motors`].
    pub fn outputs(&self) -> impl Iterator<Item = f32> {
        self.motor_slots.iter().map(|&slot| self.states()[slot].output)
    }

    /// Each neuron's variables, by slot.
    pub fn states(&self) -> &[NeuronState<f32>] {
        self.dynamics.states()
    }
}
