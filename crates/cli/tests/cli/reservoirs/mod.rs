//! `task`, `fit` and `predict`, as a user meets them.

mod series;
mod tasks;

use std::fs;
use std::path::Path;

use crate::support::labels;

/// Each piece of text in a picture.
fn texts(svg: &Path) -> Vec<String> {
    labels(&fs::read_to_string(svg).unwrap())
}
