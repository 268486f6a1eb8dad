//! `homeon report`

use std::io::Write;
use std::path::PathBuf;

use homeon_experiment::RunDirectory;
use serde_json::json;

use crate::exit::Exit;
use crate::output::{print, print_json, save};

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder that `homeon evolve` has filled; the run need not have ended
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

pub fn execute(arguments: &Arguments) -> Result<(), Exit> {
    let path = write(&RunDirectory::open(&arguments.directory)?)?;
    if arguments.json {
        return print_json(&json!({ "report": path.to_string_lossy() }));
    }
    print(format_args!("Wrote {}", path.display()))
}

/// Writes the run's report.html, and returns its path.
pub fn write(directory: &RunDirectory) -> Result<PathBuf, Exit> {
    let (page, path) = (homeon_report::report(directory)?, directory.path().join("report.html"));
    save(&path, |file| file.write_all(page.as_bytes()))?;
    Ok(path)
}
