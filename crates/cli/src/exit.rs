//! How a command ends.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use homeon_input::{Error, exit_tidily};

use crate::output::note;

/// The exit status after Ctrl-C.
pub const INTERRUPTED: u8 = 130;

/// Why a command did not finish.
#[derive(Debug)]
pub enum Exit {
    /// Status 2.
    BadInput(Error),
    /// Status 1.
    Failed(Error),
    /// Status 130.
    Interrupted,
}

impl Exit {
    /// A failure to write the file at `path`.
    pub fn writing(path: &Path, error: &io::Error) -> Self {
        Self::Failed(Error::writing(path, error))
    }
}

impl From<Error> for Exit {
    fn from(error: Error) -> Self {
        Self::BadInput(error)
    }
}

/// From now on Ctrl-C removes the files that are being written. A handler that `evolve` has set stays.
pub fn tidy_at_ctrl_c() {
    let _ = ctrlc::set_handler(|| exit_tidily(INTERRUPTED));
}

/// Prints the error, if any, and gives the exit status.
pub fn report(result: Result<(), Exit>) -> ExitCode {
    let (status, error) = match result {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Exit::Interrupted) => return ExitCode::from(INTERRUPTED),
        Err(Exit::Failed(error)) => (1, error),
        Err(Exit::BadInput(error)) => (2, error),
    };
    note(format_args!("error: {error}"));
    ExitCode::from(status)
}
