//! Printing and saving without panics and without half-written files.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use homeon_experiment::Metrics;
pub use homeon_input::{quoted, shell_word};
use serde::Serialize;

use crate::exit::{Exit, tidy_at_ctrl_c};

/// Prints a result on standard output. A reader that has left, as `head` does, is no error.
pub fn print(text: impl Display) -> Result<(), Exit> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Exit::writing(Path::new("standard output"), &error))
        }
        _ => Ok(()),
    }
}

/// Prints one JSON object on standard output.
pub fn print_json(value: &impl Serialize) -> Result<(), Exit> {
    print(serde_json::to_string_pretty(value).expect("all keys are text"))
}

/// Prints progress or a warning on standard error, if anyone is listening.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Prints each warning.
pub fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// Prints the warnings that change no result, as a group of their own.
pub fn warn_of_looks(warnings: &[String]) {
    if !warnings.is_empty() {
        note("These only change how the robot looks:");
        warn(warnings);
    }
}

/// Puts a file at `path` once `write` has finished it.
pub fn save<T>(path: &Path, write: impl FnOnce(&mut fs::File) -> io::Result<T>) -> Result<T, Exit> {
    tidy_at_ctrl_c();
    homeon_input::write_whole(path, write).map_err(Exit::Failed)
}

/// New files that are kept only if all of them get written, so that a failed command can be repeated.
#[derive(Default)]
pub struct NewFiles(Vec<PathBuf>);

impl NewFiles {
    /// As [`save`].
    pub fn save(
        &mut self,
        path: PathBuf,
        write: impl FnOnce(&mut fs::File) -> io::Result<()>,
    ) -> Result<(), Exit> {
        save(&path, write)?;
        self.0.push(path);
        Ok(())
    }

    /// Without this they are removed again.
    pub fn keep(mut self) {
        self.0.clear();
    }
}

impl Drop for NewFiles {
    fn drop(&mut self) {
        self.0.iter().for_each(|path| drop(fs::remove_file(path)));
    }
}

/// Lines of cells in aligned columns: the first to the left, the others to the right.
pub fn table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells =
            row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| match column {
                0 => format!("  {cell:<width$}"),
                _ => format!("  {cell:>width$}"),
            });
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// A row for each metric: its mean and, over several tries, its range.
pub fn metrics_table(means: &Metrics, tries: &[&Metrics]) -> String {
    let mut rows = Vec::new();
    if tries.len() > 1 {
        rows.push(["", "mean", "min", "max"].map(String::from).into());
    }
    for (name, mean) in means.iter() {
        let values = || tries.iter().filter_map(|metrics| metrics.get(name));
        let mut figures = vec![mean];
        if tries.len() > 1 {
            figures.extend([values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)]);
        }
        let figures = figures.iter().map(|figure| format!("{figure:.3}"));
        rows.push([name.to_owned()].into_iter().chain(figures).collect());
    }
    table(&rows)
}

/// "1 try" or "2 tries".
pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}
