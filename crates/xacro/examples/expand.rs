//! Prints a xacro file's expansion: `cargo run --release --example expand -- FILE [NAME=VALUE]...`

use std::process::ExitCode;

use homeon_input::File;
use homeon_xacro::{Expansion, Packages};

fn main() -> ExitCode {
    let mut words = std::env::args().skip(1);
    let file = File::on_disk(words.next().unwrap_or_default());
    let pair = |word: String| word.split_once('=').map(|(name, value)| (name.into(), value.into()));
    let file = file.with_arguments(words.filter_map(pair).collect());
    match file.read_text().and_then(|text| Expansion::of(&file, &text, &Packages::around(&file))) {
        Ok(expansion) => print!("{}", expansion.text()),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
