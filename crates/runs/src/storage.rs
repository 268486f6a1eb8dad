//! Writing files so that a crash leaves either the old one or the new one.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use homeon_input::{Error, Survives, replace_whole};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The version of run.jsonl and of checkpoints.
const FORMAT: u32 = 1;

/// Why a run could not start or go on.
#[derive(Debug, thiserror::Error)]
pub enum RunError {
    /// The recipe or the directory cannot be used.
    #[error(transparent)]
    Input(#[from] Error),
    /// A file could not be written. Nothing is lost but the work since the last checkpoint.
    #[error(transparent)]
    Write(Error),
}

impl RunError {
    /// For `map_err` after writing to `path`.
    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::Write(Error::writing(path, &error))
    }
}

/// Puts `contents` at `path`, whole or not at all.
pub(crate) fn replace(path: &Path, contents: &[u8], survives: Survives) -> Result<(), RunError> {
    replace_whole(path, contents, survives).map_err(RunError::Write)
}

/// The contents of a plain file. A device or a pipe in its place might never end.
pub(crate) fn read(path: &Path) -> io::Result<Vec<u8>> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    fs::read(path)
}

/// Removes a file, if it is there.
pub(crate) fn remove(path: &Path) -> Result<(), RunError> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(RunError::writing(path)(error)),
        _ => Ok(()),
    }
}

/// The length and the FNV-1a hash of some bytes.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Serialize)]
pub(crate) struct Checksum {
    pub length: u64,
    hash: u64,
}

impl Checksum {
    pub const EMPTY: Self = Self { length: 0, hash: 0xcbf2_9ce4_8422_2325 };

    /// That of the same bytes followed by `more`.
    pub fn extended(self, more: &[u8]) -> Self {
        let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        Self { length: self.length + more.len() as u64, hash: more.iter().fold(self.hash, mix) }
    }
}

#[derive(Deserialize, Serialize)]
struct Seal {
    format: u32,
    checksum: Checksum,
}

/// Writes two lines of JSON: the format and a checksum, then `value`.
pub(crate) fn seal(path: &Path, value: &impl Serialize) -> Result<(), RunError> {
    let body = serde_json::to_string(value).expect("all keys are text") + "\n";
    let seal = Seal { format: FORMAT, checksum: Checksum::EMPTY.extended(body.as_bytes()) };
    let seal = serde_json::to_string(&seal).expect("all keys are text");
    replace(path, format!("{seal}\n{body}").as_bytes(), Survives::PowerCut)
}

/// Reads what [`seal`] wrote, or says what is wrong with the file.
pub(crate) fn unseal<T: DeserializeOwned>(path: &Path) -> Result<T, String> {
    let damaged = || "is damaged".to_owned();
    let bytes = read(path).map_err(|error| format!("cannot be read ({error})"))?;
    let (seal, body) = str::from_utf8(&bytes).ok().and_then(|text| text.split_once('\n')).unzip();
    let seal: Seal = serde_json::from_str(seal.ok_or_else(damaged)?).map_err(|_| damaged())?;
    if seal.format != FORMAT {
        return Err(format!("has format {}, and this Homeon reads format {FORMAT}", seal.format));
    }
    let intact = body.filter(|body| Checksum::EMPTY.extended(body.as_bytes()) == seal.checksum);
    serde_json::from_str(intact.ok_or_else(damaged)?).map_err(|_| damaged())
}
