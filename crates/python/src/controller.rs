//! `homeon.Controller`

use std::io::Write;
use std::path::PathBuf;
use std::sync::Mutex;

use homeon_experiment::{Brain, Bundled, Terminals};
use homeon_input::{Document, Error, File, write_whole};
use homeon_neuro::{Neuron, NeuronState, Parameters, Port, Rates, Synapse};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::arguments::{self, ControllerSource};
use crate::arrays::{self, Packed};
use crate::fault::{Fault, Result};
use crate::work::{go_on, interruptible, locked};

#[pyclass(frozen, module = "homeon._native")]
pub struct Controller(homeon_experiment::Controller);

#[pymethods]
impl Controller {
    #[new]
    fn new(source: ControllerSource, settings: Vec<String>) -> Result<Self> {
        let (file, overrides) =
            (arguments::controller_file(&source)?, arguments::overrides(&settings)?);
        Ok(Self(homeon_experiment::Controller::load(&file, &overrides)?))
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn text(&self) -> String {
        self.0.text()
    }

    fn svg(&self, py: Python) -> String {
        let slots = Vec::from_iter(0..self.0.network.neurons.len());
        py.detach(|| homeon_report::network_svg("Controller", &self.0.network, &slots))
    }

    fn save(&self, path: PathBuf) -> Result<()> {
        arguments::output_path("path", &path, "toml")?;
        let kind = || Bundled::kind_of(&Document::read(&File::on_disk(&path), &[]).ok()?);
        if path.metadata().is_ok_and(|file| file.len() > 0) && kind() != Some(Bundled::Controller) {
            let error = Error::new("this exists and is not a controller, so it is not overwritten");
            return Err(error.at(path.display()).help("choose a new name").into());
        }
        write_whole(&path, |file| file.write_all(self.text().as_bytes())).map_err(Fault::failed)
    }

    /// Its neurons, synapses, sensors and motors in JSON, each as a list of its fields.
    fn parts(&self) -> String {
        let network = &self.0.network;
        let name = |slot: usize| &network.neurons[slot].name;
        let neuron = |(neuron, &Parameters { bias, rates }): (&Neuron, &Parameters)| {
            let Rates { beta, gamma, delta } = rates;
            json!([neuron.name, neuron.kind.name(), bias, beta, gamma, delta])
        };
        let synapse = |&Synapse { from, to, weight, gate }: &Synapse| {
            json!([name(from), name(to), weight, gate.map(name)])
        };
        let mut parts = ports(&Terminals::of(network));
        parts["neurons"] = network.neurons.iter().zip(&network.parameters).map(neuron).collect();
        parts["synapses"] = network.synapses.iter().map(synapse).collect();
        parts.to_string()
    }

    /// Each neuron's four variables after each of so many `steps`.
    fn drive(&self, py: Python, sensed: &[u8], steps: usize) -> Result<Packed> {
        let network = &self.0.network;
        let (width, help) = (Terminals::of(network).sensors.len(), "give fewer rows");
        let mut states = arrays::room("the states", steps, 4 * network.neurons.len(), help)?;
        let sensed = arrays::vector(sensed, steps.saturating_mul(width))?;
        interruptible(py, 1, |stop| {
            let mut brain = Brain::new(network);
            for step in 0..steps {
                go_on(stop)?;
                brain.step(sensed[step * width..][..width].iter().map(|&value| value as f32));
                for &NeuronState { activation, output, receptor_strength, transmitter_strength } in
                    brain.states()
                {
                    states.extend(
                        [activation, output, receptor_strength, transmitter_strength]
                            .map(f64::from),
                    );
                }
            }
            Ok(Packed(states))
        })
    }
}

/// The fields of each `homeon.Port`.
pub fn ports(terminals: &Terminals) -> Value {
    let fields = |ports: &[(&Neuron, &Port)]| -> Value {
        ports
            .iter()
            .map(|(neuron, port)| json!([neuron.name, port.signal, port.scale, port.offset]))
            .collect()
    };
    json!({ "sensors": fields(&terminals.sensors), "motors": fields(&terminals.motors) })
}

#[pyclass(frozen, module = "homeon._native")]
pub struct Stepper(Mutex<Brain>);

#[pymethods]
impl Stepper {
    #[new]
    fn new(controller: &Controller) -> Self {
        Self(Brain::new(&controller.0.network).into())
    }

    fn step(&self, sensed: &[u8]) -> Result<Packed> {
        let mut brain = locked(&self.0);
        brain.step(arrays::rows(sensed, 1)?.into_iter().map(|value| value as f32));
        Ok(Packed(brain.outputs().map(f64::from).collect()))
    }
}
