//! Writing the files that a user names, without harming others.

use std::path::{Path, PathBuf};
use std::{fs, io, process};

use crate::Error;

impl Error {
    /// A failure to write the file at `path`.
    pub fn writing(path: &Path, error: &io::Error) -> Self {
        let help = match error.kind() {
            io::ErrorKind::NotFound => "create its folder first",
            io::ErrorKind::AlreadyExists => {
                "choose a new name; an existing file is not overwritten"
            }
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "free some disk space",
            _ => "choose a place that you may write to",
        };
        Self::new(format!("cannot write: {error}")).at(path.display()).help(help)
    }
}

/// A path for output. Insisting on its `extension` keeps a slip from replacing an input file.
pub fn output_path(text: &str, extension: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    match path.extension() {
        Some(found) if found.eq_ignore_ascii_case(extension) => Ok(path),
        _ => Err(format!("use a name that ends in .{extension}")),
    }
}

/// Puts a file at `path` once `write` has finished it.
pub fn write_whole<T>(
    path: &Path,
    write: impl FnOnce(&mut fs::File) -> io::Result<T>,
) -> Result<T, Error> {
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        let error = Error::new("this is not a plain file, so it is not replaced");
        return Err(error.at(path.display()).help("choose a new name"));
    }
    let partial = path.with_added_extension(format!("{}.partial", process::id()));
    let saved = fs::File::create_new(&partial)
        .and_then(|mut file| write(&mut file))
        .and_then(|result| fs::rename(&partial, path).map(|()| result));
    saved.map_err(|error| {
        let _ = fs::remove_file(&partial);
        Error::writing(path, &error)
    })
}
