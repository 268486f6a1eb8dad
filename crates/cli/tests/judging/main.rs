//! `homeon test`, `train`, `run --sweep`, `analyze` and `compare`, as a user meets them.

mod analysis;
mod comparing;
mod expectations;
mod lesions;
mod names;
mod reports;
mod sweeps;
mod thesis;
mod training;

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// What a command printed on standard output and standard error. It must end with `status`.
fn homeon(folder: &Path, line: &str, status: i32) -> [String; 2] {
    let mut command = Command::new(env!("CARGO_BIN_EXE_homeon"));
    let output = command.args(line.split(' ')).current_dir(folder).output().unwrap();
    let printed = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{line}: {printed:?}");
    printed
}

fn json(folder: &Path, line: &str, status: i32) -> Value {
    serde_json::from_str(&homeon(folder, &format!("{line} --json"), status)[0]).unwrap()
}

/// Holds that a command refuses its input before it prints any result, and with these words.
fn assert_refused(folder: &Path, line: &str, words: &[&str]) {
    let [results, message] = homeon(folder, line, 2);
    assert_eq!(results, "");
    assert!(words.iter().all(|word| message.contains(word)), "{line}: {message}");
}

/// Six lines: a short swing, for a folder from [`pendula`].
const SCENE: &str = "format = 1\nrobot = 'robot.xml'\ncontroller = 'controller.toml'\nseconds = 2\n\
                     start.angle_spread = 0.5\nmetrics.swing.joints = ['left', 'right']\n";

/// A folder whose scene.toml is [`SCENE`] followed by `rest`.
fn pendula(rest: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    homeon(folder.path(), "new pendula-sync .", 0);
    fs::write(folder.path().join("scene.toml"), format!("{SCENE}{rest}")).unwrap();
    folder
}
