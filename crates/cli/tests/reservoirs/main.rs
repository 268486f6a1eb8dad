//! `task`, `fit` and `predict`, as a user meets them.

mod series;
mod tasks;

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

fn homeon(folder: &Path, line: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_homeon"));
    command.args(line.split(' ')).current_dir(folder).output().unwrap()
}

fn json(folder: &Path, line: &str) -> Value {
    let output = homeon(folder, &format!("{line} --json"));
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The message of a command that must refuse its input.
fn refusal(folder: &Path, line: &str) -> String {
    let output = homeon(folder, line);
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2), "{line}: {message}");
    assert!(output.stdout.is_empty(), "{line}");
    message
}

/// Each piece of text in a picture.
fn texts(svg: &Path) -> Vec<String> {
    let svg = fs::read_to_string(svg).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| Some(node.text()?.trim().to_owned())).collect()
}
