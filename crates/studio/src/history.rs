//! The recent past, for plots. It takes a fixed amount of memory.

use std::collections::{HashSet, VecDeque};
use std::ops::Range;

use homeon_experiment::{Episode, Readings, Scene};
use homeon_neuro::{Block, Network};
use homeon_physics::Rapier;

/// The most steps that are remembered: five minutes at 100 Hz.
pub(crate) const MAX_STEPS: usize = 30_000;
/// The most numbers, which shortens the memory of a very large network.
const MAX_VALUES: usize = 10_000_000;

/// Something that can be plotted over time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    /// The root's x, y or z.
    Root(usize),
    /// By its index in [`homeon_world::Robot::signals`]. The scene's other signals follow those.
    Signal(usize),
    /// By the motor's index.
    Target(usize),
    /// The readouts of the reservoirs, and then the last cue's value if the scene has cues.
    Memory(usize),
    /// By the neuron's slot.
    Neuron(usize, Variable),
}

/// One of a neuron's variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "as in `NeuronState`")]
pub enum Variable {
    Activation,
    Output,
    Receptor,
    Transmitter,
}

/// One row of all channels for each of the latest steps.
#[derive(Clone, Debug)]
pub struct History {
    names: Vec<(String, Channel)>,
    /// Of the root, the signals and the targets.
    readings: Readings<f32>,
    signals: usize,
    motors: usize,
    width: usize,
    capacity: usize,
    first_step: u64,
    values: VecDeque<f32>,
}

impl History {
    pub(crate) fn new(scene: &Scene, network: &Network, episode: &Episode<Rapier>) -> Self {
        let (root, targets) = (["root.x", "root.y", "root.z"], scene.robot().targets());
        let targets = targets.iter().map(String::as_str);
        let apart: HashSet<_> = root.into_iter().chain(targets.clone()).chain(["time"]).collect();
        let others =
            scene.signals().names_with_sensors_first().filter(|name| !apart.contains(name));
        let (signals, motors) = (others.clone().count(), targets.len());
        let read = (root.into_iter().zip((0..).map(Channel::Root)))
            .chain(others.zip((0..).map(Channel::Signal)))
            .chain(targets.zip((0..).map(Channel::Target)));
        let readings = Readings::new(scene.signals(), read.clone().map(|(name, _)| name));
        let readings = readings.expect("every scene has these signals");
        let last_cue = episode.cueing().map(|_| "cue.last".to_owned());
        let memory = network.blocks.iter().flat_map(Block::signals).chain(last_cue);
        let names = (read.map(|(name, channel)| (name.to_owned(), channel)))
            .chain(memory.zip((0..).map(Channel::Memory)))
            .collect::<Vec<_>>();
        let width = names.len() + 4 * episode.dynamics().states().len();
        let capacity = (MAX_VALUES / width).min(MAX_STEPS + 1);
        let values = VecDeque::with_capacity(capacity * width);
        let mut history =
            Self { names, readings, signals, motors, width, capacity, first_step: 0, values };
        history.record(episode);
        history
    }

    /// The channels, other than those of neurons, with their names.
    pub fn channels(&self) -> &[(String, Channel)] {
        &self.names
    }

    /// The one of those with this name.
    pub fn find(&self, name: &str) -> Option<Channel> {
        self.names.iter().find(|(known, _)| known == name).map(|&(_, channel)| channel)
    }

    /// The steps that have a row.
    pub fn steps(&self) -> Range<u64> {
        self.first_step..self.first_step + (self.values.len() / self.width) as u64
    }

    /// A channel's values at those of `steps` that have a row.
    pub fn series(
        &self,
        channel: Channel,
        steps: Range<u64>,
    ) -> impl Iterator<Item = (u64, f32)> + Clone + '_ {
        let column = match channel {
            Channel::Root(axis) => axis,
            Channel::Signal(index) => 3 + index,
            Channel::Target(motor) => 3 + self.signals + motor,
            Channel::Memory(index) => 3 + self.signals + self.motors + index,
            Channel::Neuron(slot, variable) => self.names.len() + 4 * slot + variable as usize,
        };
        let known = self.steps();
        (steps.start.max(known.start)..steps.end.min(known.end)).map(move |step| {
            (step, self.values[(step - known.start) as usize * self.width + column])
        })
    }

    /// The stretches of `steps` in which a channel of 0 and 1 is 1.
    pub fn spans(&self, channel: Channel, steps: Range<u64>) -> Vec<Range<u64>> {
        let mut spans: Vec<Range<u64>> = Vec::new();
        for (step, _) in self.series(channel, steps).filter(|&(_, value)| value > 0.5) {
            match spans.last_mut() {
                Some(span) if span.end == step => span.end += 1,
                _ => spans.push(step..step + 1),
            }
        }
        spans
    }

    /// The root's path up to `step`, in at most `points` points that stay put as it grows.
    pub fn path(&self, step: u64, points: u64) -> Vec<[f32; 3]> {
        let stride = (step.saturating_sub(self.first_step) / points + 1).next_power_of_two();
        let at =
            |step| [0, 1, 2].map(|axis| self.series(Channel::Root(axis), step..step + 1).next());
        let steps = (self.first_step.next_multiple_of(stride)..step).step_by(stride as usize);
        let point = |step| match at(step) {
            [Some((_, x)), Some((_, y)), Some((_, z))] => Some([x, y, z]),
            _ => None,
        };
        steps.chain([step]).filter_map(point).collect()
    }

    /// Adds the episode's present step, unless it is only being replayed.
    pub(crate) fn record(&mut self, episode: &Episode<Rapier>) {
        if episode.steps() != self.steps().end {
            return;
        }
        if self.values.len() == self.capacity * self.width {
            self.values.drain(..self.width);
            self.first_step += 1;
        }
        episode.read(&mut self.readings);
        self.values.extend(self.readings.values());
        self.values.extend(episode.readouts());
        self.values.extend(episode.cueing().map(|cueing| cueing.last_value() as f32));
        self.values.extend(episode.dynamics().states().iter().flat_map(|state| {
            [state.activation, state.output, state.receptor_strength, state.transmitter_strength]
        }));
    }

    /// Forgets what came after the episode's present step.
    pub(crate) fn cut_after(&mut self, episode: &Episode<Rapier>) {
        let kept = (episode.steps() + 1).saturating_sub(self.first_step);
        self.values.truncate(kept as usize * self.width);
        if self.values.is_empty() {
            self.first_step = episode.steps();
            self.record(episode);
        }
    }
}
