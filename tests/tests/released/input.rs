//! What `homeon_input` has released.

use std::fmt::{Debug, Display};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use homeon_input::{
    Bundle, Column, Decimal, Document, Error, FORMAT, File, Key, Override, Problem, Table, Wanted,
    exact_list, exit_tidily, fits, output_path, quoted, shell_word, suggest, write_whole,
};
use serde::de::DeserializeOwned;

fields! {
    Column { name: String, values: Vec<f64> }
    Table { columns: Vec<Column>, warnings: Vec<String> }
    Wanted<'static> {
        required: &'static [&'static str], optional: Option<&'static str>, decimal: Option<Decimal>
    }
}

members! {
    Document { read, from_text, file, editable, has, locate, follow }
    Error { writing }
    File { in_memory, path, is_bundled, sibling, exists, nearest, read, read_text }
    Key { new }
    Override { typed, blaming, split_off }
    Problem { under }
    Table { read, column, rows }
}

implements! {
    Column { Clone, Debug, PartialEq, Send, Sync }
    Decimal { Copy, Debug, Eq, Send, Sync }
    Document { Clone, Debug, Send, Sync }
    Error { Clone, Debug, Display, Eq, Send, Sync, std::error::Error }
    File { Clone, Debug, Display, Eq, Send, Sync }
    Key { Clone, Debug, Default, Display, Eq, Send, Sync }
    Override { Clone, Debug, Display, FromStr, Send, Sync }
    Problem { Clone, Debug, Display, Eq, Send, Sync, std::error::Error }
    Table { Clone, Debug, Default, PartialEq, Send, Sync }
    Wanted<'static> { Copy, Debug, Default, Send, Sync }
}

const _: fn(Bundle) -> &'static [(&'static str, &'static [u8])] = |same| same;
const _: u32 = FORMAT;

functions! { exit_tidily, fits, output_path, quoted, shell_word }

fn match_decimal(value: Decimal) {
    match value {
        Decimal::Point | Decimal::Comma => (),
    }
}

fn document_parse<T: DeserializeOwned>(this: &Document) {
    let _: Result<T, Error> = Document::parse(this);
}

fn error_new(message: impl Into<String>) {
    let _: Error = Error::new(message);
}

fn error_at(this: Error, place: impl Display) {
    let _: Error = Error::at(this, place);
}

fn error_at_offset(this: Error, file: impl Display, text: &str, offset: usize) {
    let _: Error = Error::at_offset(this, file, text, offset);
}

fn error_help(this: Error, help: impl Into<String>) {
    let _: Error = Error::help(this, help);
}

fn file_on_disk(path: impl Into<PathBuf>) {
    let _: File = File::on_disk(path);
}

fn file_bundled(bundle: Bundle, path: impl Into<PathBuf>) {
    let _: File = File::bundled(bundle, path);
}

fn key_child(this: &Key, name: impl Display) {
    let _: Key = Key::child(this, name);
}

fn key_problem(this: &Key, message: impl Into<String>, help: impl Into<String>) {
    let _: Problem = Key::problem(this, message, help);
}

fn key_within<T>(this: &Key, value: T, range: RangeInclusive<T>)
where
    T: PartialOrd + Display,
{
    let _: Result<T, Problem> = Key::within(this, value, range);
}

fn call_exact_list<'de, D: serde::Deserializer<'de>>(from: D) {
    let _: Result<[f64; 3], D::Error> = exact_list(from);
}

fn call_suggest(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) {
    let _: String = suggest(name, known);
}

fn call_write_whole<T>(path: &Path, write: impl FnOnce(&mut std::fs::File) -> std::io::Result<T>) {
    let _: Result<T, Error> = write_whole(path, write);
}
