//! A controller file, and how its neurons attach to a robot.

use homeon_input::{Document, Error, File, Override, Problem, suggest};
use homeon_neuro::{Blueprint, Network, Neuron, Port, Role};
use homeon_world::{Robot, Signal};

use crate::Bundled;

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
        let document = Bundled::Controller.read(file, overrides)?;
        let blueprint: Blueprint = document.parse()?;
        let network = blueprint.expand().map_err(|problem| document.locate(problem))?;
        Ok(Self { blueprint, network, document })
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

/// Sensor and motor neurons matched with a robot's signals and motors, in slot order.
#[derive(Debug)]
pub(crate) struct Binding<'a> {
    pub sensors: Vec<(&'a Neuron, &'a Port, Signal)>,
    /// The neuron's slot, its port and the motor's index.
    pub motors: Vec<(usize, &'a Port, usize)>,
}

/// A robot's signals and targets, sorted by name.
#[derive(Debug)]
pub(crate) struct Sockets {
    signals: Vec<(String, Signal)>,
    targets: Vec<(String, usize)>,
}

impl Sockets {
    pub fn new(robot: &Robot) -> Self {
        let mut signals = robot.signals();
        let mut targets: Vec<_> = robot.targets().into_iter().zip(0..).collect();
        signals.sort_by(|a, b| a.0.cmp(&b.0));
        targets.sort();
        Self { signals, targets }
    }

    pub fn bind<'a>(&self, neurons: &'a [Neuron]) -> Result<Binding<'a>, Problem> {
        let mut binding = Binding { sensors: Vec::new(), motors: Vec::new() };
        for (slot, neuron) in neurons.iter().enumerate() {
            match &neuron.role {
                Role::Hidden => {}
                Role::Sensor(port) => {
                    let signal = look_up(&self.signals, neuron, port, "sensor", "signal")?;
                    binding.sensors.push((neuron, port, signal));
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
