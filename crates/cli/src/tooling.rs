//! `homeon completions` and `homeon schema`: help for shells and editors.

use clap::ValueEnum;
use clap_complete::Shell;
use homeon_experiment::Bundled;

use crate::exit::Exit;
use crate::output::{print, print_json};

#[derive(Clone, Copy, ValueEnum)]
pub enum Kind {
    Scene,
    Controller,
    Recipe,
    Model,
}

pub fn completions(shell: Shell, mut command: clap::Command) -> Result<(), Exit> {
    // Written to memory first, because the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "homeon", &mut script);
    print(String::from_utf8_lossy(&script).trim_end())
}

pub fn schema(kind: Kind) -> Result<(), Exit> {
    let kind = match kind {
        Kind::Scene => Bundled::Scene,
        Kind::Controller => Bundled::Controller,
        Kind::Recipe => Bundled::Recipe,
        Kind::Model => Bundled::Model,
    };
    print_json(&kind.schema())
}
