//! What `--sweep` is, for every command that takes it.

mod range;

use std::io::Write;
use std::path::Path;

use homeon_experiment::{EngineKind, Metrics, csv_text};
use serde::Serialize;

pub use self::range::SweepRange;
use crate::exit::Exit;
use crate::output::{save, table};

/// The results for each value of a key.
pub struct Sweep<'a> {
    pub key: &'a str,
    pub rows: Vec<Row>,
}

/// The tries with one value.
#[derive(Serialize)]
pub struct Row {
    value: f64,
    /// How many ended early, where tries can.
    #[serde(skip_serializing_if = "Option::is_none")]
    failed: Option<usize>,
    metrics: Metrics,
    min: Metrics,
    max: Metrics,
}

impl Row {
    pub fn new(value: f64, tries: &[&Metrics], failed: Option<usize>) -> Self {
        let metrics = Metrics::mean(tries.iter().copied());
        let [min, max] = [f64::min, f64::max].map(|pick| {
            let values = |name| tries.iter().filter_map(move |metrics| metrics.get(name));
            metrics.iter().map(|(name, _)| (name, values(name).fold(f64::NAN, pick))).collect()
        });
        Self { value, failed, metrics, min, max }
    }
}

impl Sweep<'_> {
    /// The means, for people.
    pub fn table(&self) -> String {
        table(&self.cells(self.key, |mean| format!("{mean:.3}")))
    }

    pub fn save_csv(&self, path: &Path) -> Result<(), Exit> {
        let cells = self.cells(&csv_text(self.key), |mean| mean.to_string());
        save(path, |file| {
            let mut writer = csv::Writer::from_writer(file);
            cells.iter().try_for_each(|row| writer.write_record(row))?;
            writer.flush()
        })
    }

    pub fn save_plot(
        &self,
        path: &Path,
        subject: &str,
        engine: Option<EngineKind>,
        seeds: &[u64],
    ) -> Result<(), Exit> {
        let values: Vec<_> = self.rows.iter().map(|row| row.value).collect();
        let swept = (self.key, &values[..]);
        let svg = homeon_report::sweep_svg(subject, swept, &self.curves(), engine, seeds);
        save(path, |file| file.write_all(svg.as_bytes()))
    }

    /// The table of means, with its header.
    fn cells(&self, key: &str, number: fn(f64) -> String) -> Vec<Vec<String>> {
        let names = self.rows[0].metrics.iter().map(|(name, _)| -> &str { name });
        let header = [key].into_iter().chain(names).chain(self.rows[0].failed.map(|_| "failed"));
        let line = |row: &Row| {
            let means = row.metrics.iter().map(|(_, mean)| number(mean));
            let failed = row.failed.map(|failed| failed.to_string());
            [row.value.to_string()].into_iter().chain(means).chain(failed).collect()
        };
        [header.map(String::from).collect()].into_iter().chain(self.rows.iter().map(line)).collect()
    }

    /// Each metric's lowest, mean and highest in each row, and the failures if there are any.
    fn curves(&self) -> Vec<(&'static str, Vec<[f64; 3]>)> {
        let curve = |(name, _)| {
            let figures = |row: &Row| {
                [&row.min, &row.metrics, &row.max]
                    .map(|metrics| metrics.get(name).unwrap_or(f64::NAN))
            };
            (name, self.rows.iter().map(figures).collect())
        };
        let failed = || self.rows.iter().map(|row| row.failed.unwrap_or(0));
        let failures = (failed().any(|failed| failed > 0)).then(|| {
            ("tries that ended early", failed().map(|failed| [failed as f64; 3]).collect())
        });
        self.rows[0].metrics.iter().map(curve).chain(failures).collect()
    }
}
