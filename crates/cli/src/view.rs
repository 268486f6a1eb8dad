//! `homeon view`: starts the viewer, which is a program of its own so that this one needs no graphics.

use std::env;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::process::{self, Command};

use homeon_input::Error;

use crate::exit::{Exit, INTERRUPTED};

#[derive(clap::Args)]
pub struct Arguments {
    /// A scene or a run's folder, and any options of homeon-viewer
    #[arg(trailing_var_arg = true, allow_hyphen_values = true, value_name = "SCENE|DIR")]
    words: Vec<OsString>,
}

pub fn execute(arguments: &Arguments) -> Result<(), Exit> {
    let name = format!("homeon-viewer{}", env::consts::EXE_SUFFIX);
    let beside = env::current_exe().map(|own| own.with_file_name(&name));
    let program = beside.ok().filter(|path| path.is_file()).unwrap_or_else(|| name.into());
    let error = match Command::new(&program).args(&arguments.words).status() {
        Ok(status) => process::exit(status.code().unwrap_or(INTERRUPTED.into())),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            Error::new("the viewer is not installed").help(
                "in Homeon's source folder, run `cargo install --locked --path crates/viewer`, or \
             `cargo build --release -p homeon-viewer` to use it from there",
            )
        }
        Err(error) => Error::new(format!("cannot start the viewer: {error}"))
            .at(program.display())
            .help("build it again"),
    };
    Err(Exit::Failed(error))
}
