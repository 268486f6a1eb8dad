//! A controller file, and how its neurons attach to a robot.

use std::borrow::Cow;

use homeon_input::{Document, Error, File, Key, Override, Problem, suggest};
use homeon_neuro::{Block, Blueprint, Network, Neuron, Port, Role};
use homeon_reservoir::Fdcr;
use homeon_world::{Robot, Signal};

use crate::train::fdcr_of;
use crate::{Bundled, Cues};

/// A checked controller file.
#[derive(Clone, Debug)]
pub struct Controller {
    /// As it is written.
    pub blueprint: Blueprint,
    /// With its modules copied out.
    pub network: Network,
    pub(crate) document: Document,
}

impl Controller {
    /// Reads and checks a controller, apart from the names that only a robot can confirm.
    pub fn load(file: &File, overrides: &[Override]) -> Result<Self, Error> {
        Self::load_changed(file, overrides, |_| {})
    }

    /// The same, with a `change` to the blueprint before it is checked.
    pub(crate) fn load_changed(
        file: &File,
        overrides: &[Override],
        change: fn(&mut Blueprint),
    ) -> Result<Self, Error> {
        let document = Bundled::Controller.read(file, overrides)?;
        let mut blueprint: Blueprint = document.parse()?;
        change(&mut blueprint);
        let network = blueprint.expand().map_err(|problem| document.locate(problem))?;
        Ok(Self { blueprint, network, document })
    }

    /// A warning for each reservoir that has yet to be trained.
    pub fn warnings(&self) -> Vec<String> {
        let untrained = self.network.blocks.iter().filter(|block| block.spec.trained.is_none());
        let warning = |Block { name, .. }: &Block| {
            format!(
                "the reservoir {name:?} is not trained, so its readouts stay at 0; use `homeon train`"
            )
        };
        untrained.map(warning).collect()
    }

    /// Its reservoirs, if all are trained.
    pub fn reservoirs(&self) -> Option<Vec<Fdcr>> {
        let fdcr = |block: &Block| Some(fdcr_of(&block.spec, block.spec.trained.as_ref()?));
        self.network.blocks.iter().map(fdcr).collect()
    }

    /// The file that it came from.
    pub fn file(&self) -> &File {
        self.document.file()
    }

    /// The file's text, with any overrides applied.
    pub fn text(&self) -> String {
        self.document.editable().to_string()
    }
}

/// What a sensor neuron reads.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Source {
    Robot(Signal),
    /// By its index among the scene's pulses.
    Pulse(usize),
    /// By its index among the readouts of all the controller's blocks.
    Readout(usize),
}

/// Sensor and motor neurons matched with a robot's signals and motors, in slot order.
#[derive(Debug)]
pub(crate) struct Binding<'a> {
    /// The neuron's slot, its port and what it reads.
    pub sensors: Vec<(usize, &'a Port, Source)>,
    /// The neuron's slot, its port and the motor's index.
    pub motors: Vec<(usize, &'a Port, usize)>,
}

/// A scene's signals and targets, sorted by name.
#[derive(Debug)]
pub(crate) struct Sockets {
    signals: Vec<(String, Source)>,
    targets: Vec<(String, usize)>,
}

impl Sockets {
    pub fn new(robot: &Robot, cues: Option<&Cues>) -> Self {
        let own = robot.signals().into_iter().map(|(name, signal)| (name, Source::Robot(signal)));
        let pulses = cues.into_iter().flat_map(|cues| cues.pulses.iter().cloned());
        let mut signals: Vec<_> = own.chain(pulses.zip((0..).map(Source::Pulse))).collect();
        let mut targets: Vec<_> = robot.targets().into_iter().zip(0..).collect();
        signals.sort_by(|a, b| a.0.cmp(&b.0));
        targets.sort();
        Self { signals, targets }
    }

    pub fn bind<'a>(&self, network: &'a Network) -> Result<Binding<'a>, Problem> {
        let (neurons, signals) = (&network.neurons, self.signals_with(&network.blocks)?);
        let mut binding = Binding { sensors: Vec::new(), motors: Vec::new() };
        for (slot, neuron) in neurons.iter().enumerate() {
            match &neuron.role {
                Role::Hidden => {}
                Role::Sensor(port) => {
                    let signal = look_up(&signals, neuron, port, "sensor", "signal")?;
                    binding.sensors.push((slot, port, signal));
                }
                Role::Motor(port) => {
                    let motor = look_up(&self.targets, neuron, port, "motor", "motor target")?;
                    if let Some(&(rival, ..)) = binding.motors.iter().find(|taken| taken.2 == motor)
                    {
                        let (first, second) = (&neurons[rival].name, &neuron.name);
                        return Err(neuron.origin.key().child("motor").problem(
                            format!("both {first:?} and {second:?} set {:?}", port.signal),
                            "give each motor one neuron; in a module, put {instance} in the name",
                        ));
                    }
                    binding.motors.push((slot, port, motor));
                }
            }
        }
        Ok(binding)
    }

    fn signals_with(&self, blocks: &[Block]) -> Result<Cow<'_, [(String, Source)]>, Problem> {
        let mut signals = Cow::from(&self.signals);
        let readouts =
            blocks.iter().flat_map(|block| block.signals().map(move |name| (block, name)));
        for (index, (block, name)) in readouts.enumerate() {
            let Err(place) = signals.binary_search_by(|(known, _)| known.cmp(&name)) else {
                let message = format!("the scene has a signal {name:?} already");
                return Err(Key::new("reservoirs")
                    .child(&block.name)
                    .problem(message, "rename the reservoir"));
            };
            signals.to_mut().insert(place, (name, Source::Readout(index)));
        }
        Ok(signals)
    }
}

fn look_up<T: Copy>(
    known: &[(String, T)],
    neuron: &Neuron,
    port: &Port,
    key: &str,
    what: &str,
) -> Result<T, Problem> {
    let found = known.binary_search_by(|(name, _)| name.cmp(&port.signal));
    found.map(|index| known[index].1).map_err(|_| {
        neuron.origin.key().child(key).problem(
            format!("the robot has no {what} {:?}", port.signal),
            suggest(&port.signal, known.iter().map(|(name, _)| name)),
        )
    })
}
