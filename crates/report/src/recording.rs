//! Writing one try's trace and plot.

use std::io::{ErrorKind, Write};
use std::path::Path;

use homeon_experiment::{Outcome, Trace, TraceWriter, Trial};
use homeon_input::{Error, write_whole};

use crate::TryPlot;

/// Where `--trace` and `--plot` go.
#[derive(Clone, Copy, Debug)]
pub struct TryFiles<'a> {
    /// A CSV file.
    pub trace: Option<&'a Path>,
    /// An SVG file.
    pub plot: Option<&'a Path>,
}

/// What a plot's title calls the scene that the user named `scene`.
pub fn try_subject(trial: &Trial, scene: &Path) -> String {
    let name = scene.file_stem().unwrap_or_default().to_string_lossy();
    match trial.ablation {
        None => name.into_owned(),
        Some(ablation) => format!("{name} without {}", ablation.name()),
    }
}

impl TryFiles<'_> {
    /// Runs the scene's controller once for both files and for `sink`, which gets each row of the
    /// trace. A try that is stopped writes nothing.
    pub fn record(
        self,
        trial: &Trial,
        scene: &Path,
        seed: u64,
        mut sink: impl FnMut(&[f64]),
    ) -> Result<Outcome, Error> {
        let network = &trial.scene.controller().network;
        let mut plot = self.plot.map(|_| TryPlot::new(trial, network, seed));
        let mut take = |row: &[f64]| {
            plot.iter_mut().for_each(|plot| plot.push(row));
            sink(row);
        };
        let outcome = match self.trace {
            None => trial.trace(network, seed, take),
            Some(path) => write_whole(path, |file| {
                let mut writer = TraceWriter::new(file, &Trace::columns(trial.scene, network))?;
                let mut written = Ok(());
                let outcome = trial.trace(network, seed, |row| {
                    take(row);
                    if written.is_ok() {
                        written = writer.push(row);
                    }
                });
                if trial.is_stopped() {
                    return Err(ErrorKind::Interrupted.into());
                }
                written.and_then(|()| writer.finish()).map(|()| outcome)
            })?,
        };
        if let Some((path, plot)) = self.plot.zip(plot).filter(|_| !trial.is_stopped()) {
            let svg = plot.svg(&try_subject(trial, scene), &outcome);
            write_whole(path, |file| file.write_all(svg.as_bytes()))?;
        }
        Ok(outcome)
    }
}
