//! history.csv: one row for each generation.

use std::fs;
use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use homeon_input::Error;

use crate::storage::{self, Checksum};
use crate::{AnyRecipe, Generation, RunError};

/// The fields of [`Generation`] that a robot's run writes. The metrics follow them.
const ROBOT_COLUMNS: &str = "generation,stage,best_fitness,mean_fitness,failures,evaluations,\
                       simulated_seconds,champion,parent,neurons,synapses,engine,seed,tries,seconds";
/// Those that a task's run writes.
const TASK_COLUMNS: &str =
    "generation,best_fitness,mean_fitness,failures,evaluations,spread,restarts,seed,tries";

/// The file, open for appending.
#[derive(Debug)]
pub(crate) struct History {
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
pub(crate) fn starts_with(path: &Path, expected: Checksum) -> bool {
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
pub(crate) fn read(path: &Path) -> Result<Vec<Generation>, Error> {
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
