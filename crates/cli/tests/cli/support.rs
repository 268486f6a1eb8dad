//! Running `homeon` and reading what it leaves.

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use crate::project::{FIXTURES, copy_folder, in_project};

pub const HOMEON: &str = env!("CARGO_BIN_EXE_homeon");

/// `homeon` with the words of `line`, to be run in `folder`.
pub fn command(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(HOMEON);
    command.args(line.split_whitespace()).current_dir(folder);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// As [`command`], after the shell has done `setup`, such as a `ulimit`.
#[cfg(unix)]
pub fn command_after(setup: &str, folder: &Path, line: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{setup}; exec \"$0\" \"$@\""), HOMEON]);
    shell.args(line.split_whitespace()).current_dir(folder);
    shell
}

/// Starts a command, and returns once `is_ready` or once the process has ended.
#[cfg(unix)]
pub fn start_until(mut command: Command, is_ready: impl Fn() -> bool) -> std::process::Child {
    let mut child = command.spawn().unwrap();
    while !is_ready() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_micros(200));
    }
    child
}

/// Presses Ctrl-C, and returns what was printed on standard output.
#[cfg(unix)]
pub fn interrupt(child: std::process::Child) -> Vec<u8> {
    let kill = Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
    assert!(kill.unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    output.stdout
}

/// A scratch copy of the saved files of every format.
pub fn fixtures() -> TempDir {
    let folder = TempDir::new().unwrap();
    copy_folder(&in_project(FIXTURES), folder.path());
    folder
}

/// What a command printed on standard output and standard error. It must end with `status`.
pub fn homeon(folder: &Path, line: &str, status: i32) -> [String; 2] {
    let output = command(folder, line).output().unwrap();
    let printed = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "homeon {line}\n{}{}", printed[0], printed[1]);
    printed
}

/// What a command that must succeed prints with `--json`.
pub fn json(folder: &Path, line: &str) -> Value {
    json_with_status(folder, line, 0)
}

pub fn json_with_status(folder: &Path, line: &str, status: i32) -> Value {
    serde_json::from_str(&homeon(folder, &format!("{line} --json"), status)[0]).unwrap()
}

/// The message of a command that must refuse its input before it prints any result.
pub fn refusal(folder: &Path, line: &str) -> String {
    let [results, message] = homeon(folder, line, 2);
    assert_eq!(results, "", "{line}");
    message
}

/// Holds that a command refuses its input with these words.
pub fn assert_refused(folder: &Path, line: &str, words: &[&str]) {
    let message = refusal(folder, line);
    assert!(words.iter().all(|word| message.contains(word)), "{line}: {message}");
}

/// Each piece of text in a picture, which also shows that it is well formed.
pub fn labels(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| Some(node.text()?.trim().to_owned())).collect()
}
