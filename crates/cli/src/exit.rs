//! How a command ends.

use std::io;
use std::path::Path;

use homeon_experiment::RunError;
use homeon_input::{Error, exit_tidily};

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

/// The end of a command after `error`, when resuming `folder` would continue its work.
pub fn failure(error: RunError, folder: Option<&Path>) -> Exit {
    let error = match folder {
        Some(folder) => error.resumable(folder),
        None => error,
    };
    match error {
        RunError::Input(error) => Exit::BadInput(error),
        RunError::Write(error) => Exit::Failed(error),
    }
}
