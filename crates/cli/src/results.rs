//! Handing over a result as text or JSON, and as a table and a plot.

use std::io::Write;
use std::path::PathBuf;

use serde_json::Value;

use crate::exit::Exit;
use crate::options::output_path;
use crate::output::{print, print_json, save};

/// `--plot` and `--csv`.
#[derive(clap::Args)]
pub struct Files {
    /// Draw the result
    #[arg(long, value_name = "FILE.svg", value_parser = output_path("svg"))]
    plot: Option<PathBuf>,
    /// Write the result's numbers as a table
    #[arg(long, value_name = "FILE.csv", value_parser = output_path("csv"))]
    csv: Option<PathBuf>,
}

/// One result in all its forms.
pub struct Results<'a> {
    pub text: String,
    pub json: Value,
    /// The header, then the rows. Users' text in them has been through `csv_text`.
    pub rows: Box<dyn Iterator<Item = Vec<String>> + 'a>,
    pub svg: Box<dyn FnOnce() -> String + 'a>,
}

impl Results<'_> {
    /// Prints first, so that a file that cannot be written does not lose the result.
    pub fn deliver(mut self, files: &Files, as_json: bool) -> Result<(), Exit> {
        if as_json { print_json(&self.json) } else { print(&self.text) }?;
        if let Some(path) = &files.csv {
            save(path, |file| {
                let mut writer = csv::Writer::from_writer(file);
                self.rows.try_for_each(|row| writer.write_record(row))?;
                writer.flush()
            })?;
        }
        if let Some(path) = &files.plot {
            save(path, |file| file.write_all((self.svg)().as_bytes()))?;
        }
        Ok(())
    }
}

/// A row of fixed words.
pub fn words<const N: usize>(words: [&str; N]) -> Vec<String> {
    words.map(String::from).into()
}

/// A number for a CSV cell, which is empty if there is none.
pub fn cell(value: Option<f64>) -> String {
    value.map(|value| format!("{value:?}")).unwrap_or_default()
}
