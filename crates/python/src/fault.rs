//! Errors on their way to Python, with the command line's text.

use homeon_experiment::RunError;
use homeon_input::Error;
use pyo3::PyErr;

mod exceptions {
    pyo3::import_exception!(homeon._errors, InputError);
    pyo3::import_exception!(homeon._errors, RunError);
}

pub type Result<T> = std::result::Result<T, Fault>;

/// An exception that `?` makes from any of our errors.
pub struct Fault(PyErr);

impl Fault {
    /// What ends a command with status 1.
    pub fn failed(error: Error) -> Self {
        Self(exceptions::RunError::new_err(error.to_string()))
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self(exceptions::InputError::new_err(error.to_string()))
    }
}

impl From<RunError> for Fault {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Input(error) => error.into(),
            RunError::Write(error) => Self::failed(error),
        }
    }
}

impl From<serde_json::Error> for Fault {
    fn from(error: serde_json::Error) -> Self {
        let error = Error::new(format!("cannot read what another process sent: {error}"));
        Self::failed(error.help("install one version of Homeon everywhere"))
    }
}

impl From<PyErr> for Fault {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Fault> for PyErr {
    fn from(fault: Fault) -> Self {
        fault.0
    }
}
