//! history.csv: one row for each generation.

use std::fs;
use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use homeon_input::Error;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::checkpoint::Tally;
use super::storage::{self, Checksum};
use super::{AnyRecipe, RunError, Score, Tries};

/// The fields of [`Generation`] that a robot's run writes. The metrics follow them.
const ROBOT_COLUMNS: &str = "generation,stage,best_fitness,mean_fitness,failures,evaluations,\
                       simulated_seconds,champion,parent,neurons,synapses,engine,seed,tries,seconds";
/// Those that a task's run writes.
const TASK_COLUMNS: &str =
    "generation,best_fitness,mean_fitness,failures,evaluations,spread,restarts,seed,tries";

/// One row of a run's history. A field that its kind of run does not write is 0 or empty.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Generation {
    /// Counted from 1.
    pub generation: u32,
    /// Counted from 0, as in `--set stages.0.tries=2`.
    pub stage: usize,
    /// The champion's. None if all candidates failed.
    pub best_fitness: Option<f64>,
    /// Over the candidates that did not fail.
    pub mean_fitness: Option<f64>,
    /// How many candidates failed.
    pub failures: usize,
    /// The tries of all candidates so far.
    pub evaluations: u64,
    /// The time that those really simulated.
    pub simulated_seconds: f64,
    /// The champion's id.
    pub champion: u64,
    /// The id of its parent.
    pub parent: Option<u64>,
    /// How many neurons it has.
    pub neurons: usize,
    /// How many synapses it has.
    pub synapses: usize,
    /// The `--engine` with which `homeon run` repeats its tries.
    pub engine: String,
    /// The `--seed` for that.
    pub seed: u64,
    /// The `--tries` for that.
    pub tries: usize,
    /// The `--seconds` for that.
    pub seconds: f64,
    /// The standard deviation with which CMA-ES drew it, as a share of each parameter's range.
    #[serde(skip_serializing)]
    pub spread: f64,
    /// How often CMA-ES has begun again.
    #[serde(skip_serializing)]
    pub restarts: u32,
    /// The champion's means over those tries.
    #[serde(skip)]
    pub metrics: IndexMap<String, f64>,
}

impl Generation {
    /// What every kind of run records, given the index of the champion's score.
    pub(super) fn new(
        generation: u32,
        scores: &[Score],
        champion: usize,
        tries: &Tries,
        tally: &Tally,
    ) -> Self {
        let fitnesses: Vec<f64> = scores.iter().filter_map(|score| score.fitness).collect();
        Self {
            generation,
            best_fitness: scores[champion].fitness,
            mean_fitness: Some(fitnesses.iter().sum::<f64>() / fitnesses.len() as f64)
                .filter(|mean| mean.is_finite()),
            failures: scores.len() - fitnesses.len(),
            evaluations: tally.evaluations,
            simulated_seconds: tally.simulated_seconds,
            engine: tries.engine.clone(),
            seed: tries.seed,
            tries: tries.tries,
            seconds: tries.seconds,
            metrics: scores[champion].named_metrics(),
            ..Self::default()
        }
    }
}

/// The file, open for appending.
#[derive(Debug)]
pub(super) struct History {
    path: PathBuf,
    file: fs::File,
    written: Checksum,
    columns: &'static str,
}

impl History {
    /// Continues after the bytes that `kept` stands for, and drops the rest.
    pub fn open(path: PathBuf, kept: Checksum, recipe: &AnyRecipe) -> Result<Self, RunError> {
        let metrics = recipe.metric_names();
        let columns = match recipe {
            AnyRecipe::Robot(_) => ROBOT_COLUMNS,
            AnyRecipe::Task(_) => TASK_COLUMNS,
        };
        let open = || {
            fs::File::options()
                .create(true)
                .write(true)
                .truncate(false)
                .open(&path)?
                .set_len(kept.length)?;
            fs::File::options().append(true).open(&path)
        };
        let file = open().map_err(RunError::writing(&path))?;
        let mut history = Self { path, file, written: kept, columns };
        if kept.length == 0 {
            history
                .write(format!("{}\n", [vec![columns], metrics].concat().join(",")).as_bytes())?;
        }
        Ok(history)
    }

    pub fn push(&mut self, row: &Generation) -> Result<(), RunError> {
        let mut line = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
        let metrics = Vec::from_iter(row.metrics.values());
        let written = if self.columns == TASK_COLUMNS {
            let fitness = (row.best_fitness, row.mean_fitness, row.failures);
            let search = (row.evaluations, row.spread, row.restarts);
            line.serialize((row.generation, fitness, search, row.seed, row.tries, metrics))
        } else {
            line.serialize((row, metrics))
        };
        written.expect("a row is flat");
        self.write(&line.into_inner().expect("writing to memory cannot fail"))
    }

    /// Waits until the disk has all rows, and returns their checksum.
    pub fn sync(&self) -> Result<Checksum, RunError> {
        self.file.sync_data().map_err(RunError::writing(&self.path))?;
        Ok(self.written)
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), RunError> {
        self.file.write_all(bytes).map_err(RunError::writing(&self.path))?;
        self.written = self.written.extended(bytes);
        Ok(())
    }
}

/// Whether the file starts with the bytes that `expected` stands for.
pub(super) fn starts_with(path: &Path, expected: Checksum) -> bool {
    let Ok(file) = fs::File::open(path) else { return false };
    let mut reader = io::BufReader::new(file.take(expected.length));
    let mut found = Checksum::EMPTY;
    while let Ok(block @ [_, ..]) = reader.fill_buf() {
        let length = block.len();
        found = found.extended(block);
        reader.consume(length);
    }
    found == expected
}

/// All complete rows; a run may be writing the last.
pub(super) fn read(path: &Path) -> Result<Vec<Generation>, Error> {
    let unreadable = |error: &dyn std::fmt::Display| {
        let help = "`homeon evolve --resume` on its folder writes it anew";
        Error::new(format!("cannot read the history: {error}")).at(path.display()).help(help)
    };
    let bytes = match storage::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        read => read.map_err(|error| unreadable(&error))?,
    };
    let complete = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    let mut reader = csv::Reader::from_reader(&bytes[..complete]);
    let header = reader.headers().map_err(|error| unreadable(&error))?.clone();
    if header.is_empty() {
        return Ok(Vec::new());
    }
    let layouts = [ROBOT_COLUMNS, TASK_COLUMNS].map(|columns| Vec::from_iter(columns.split(',')));
    let columns = (layouts.into_iter())
        .find(|columns| header.iter().take(columns.len()).eq(columns.iter().copied()))
        .map(csv::StringRecord::from)
        .ok_or_else(|| unreadable(&"its columns have been changed"))?;
    let row = |record: csv::Result<csv::StringRecord>| {
        let record = record?;
        let fields = csv::StringRecord::from_iter(record.iter().take(columns.len()));
        let values = csv::StringRecord::from_iter(record.iter().skip(columns.len()));
        let names = header.iter().skip(columns.len()).map(str::to_owned);
        let metrics = names.zip(values.deserialize::<Vec<f64>>(None)?).collect();
        Ok(Generation { metrics, ..fields.deserialize(Some(&columns))? })
    };
    reader.records().map(row).collect::<csv::Result<_>>().map_err(|error| unreadable(&error))
}
