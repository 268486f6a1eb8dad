//! Homeon's side of benches/reservoirs.py. Arrays are files of little-endian `f64`.
//!
//! `run_and_fit fit FOLDER SEQUENCES` drives the network of FOLDER/model.toml with the equally long
//! sequences in FOLDER/inputs, fits a readout to FOLDER/targets, and writes it to FOLDER/readout.
//! `run_and_fit describe FOLDER SEQUENCES` writes the network, and its states on the last sequence.

use std::error::Error;
use std::path::Path;
use std::{env, fs, io};

use homeon_input::File;
use homeon_math::Seed;
use homeon_reservoir::{Model, Regression, Reservoir, Substrate};

const SEED: Seed = Seed(1000);

fn read(path: &Path) -> io::Result<Vec<f64>> {
    Ok(fs::read(path)?.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect())
}

fn write(path: &Path, values: impl IntoIterator<Item = f64>) -> io::Result<()> {
    fs::write(path, values.into_iter().flat_map(f64::to_le_bytes).collect::<Vec<u8>>())
}

/// Shows `visit` the state that follows each input, with that input's index.
fn drive(
    reservoir: &mut dyn Reservoir,
    inputs: &[f64],
    sequences: usize,
    mut visit: impl FnMut(usize, &[f64]),
) {
    if sequences == 1 {
        return (0..inputs.len())
            .for_each(|step| visit(step, reservoir.step(&inputs[step..=step])));
    }
    let (mut batch, length) = (reservoir.batch(sequences), inputs.len() / sequences);
    for step in 0..length {
        batch.step(&inputs[step..].iter().step_by(length).copied().collect::<Vec<_>>());
        (0..sequences).for_each(|copy| visit(copy * length + step, batch.state(copy)));
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [action, folder, sequences] = &arguments[..] else {
        return Err("usage: run_and_fit fit|describe FOLDER SEQUENCES".into());
    };
    let (folder, sequences) = (Path::new(folder), sequences.parse()?);
    let model = Model::load(&File::on_disk(folder.join("model.toml")), &[])?;
    let (mut reservoir, inputs) = (model.build(1, SEED), read(&folder.join("inputs"))?);
    if action == "fit" {
        let targets = read(&folder.join("targets"))?;
        let mut rows = Regression::with_smallest_ridge(reservoir.features(), 1, model.ridges[0]);
        drive(&mut *reservoir, &inputs, sequences, |at, state| rows.push(state, &[targets[at]]));
        let readout = rows.solve(model.ridges[0]);
        write(&folder.join("readout"), [&readout.weights[0][..], &readout.intercepts].concat())?;
        return Ok(());
    }

    let Substrate::Esn(settings) = &model.reservoir else {
        return Err("the model is not an echo state network".into());
    };
    // A row for each neuron: its weights from the neurons and the input, its bias and its leak.
    let neurons = settings.wiring(1, SEED).neurons;
    let rows = neurons.iter().flat_map(|neuron| {
        let mut row = vec![0.0; neurons.len() + 1];
        neuron.synapses.iter().for_each(|synapse| row[synapse.source] = synapse.weight);
        row.into_iter().chain([neuron.bias, neuron.leak]).map(f64::from)
    });
    write(&folder.join("network"), rows)?;
    let (mut states, last) = (Vec::new(), inputs.len() - inputs.len() / sequences);
    drive(&mut *reservoir, &inputs, sequences, |at, state| {
        states.extend(if at >= last { state } else { &[] });
    });
    Ok(write(&folder.join("states"), states)?)
}
