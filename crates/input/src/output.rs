//! Writing files whole or not at all, and without harming others.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io, process};

use crate::Error;

/// The extension of a file that is being written.
pub const PARTIAL: &str = "partial";

/// The files that have been begun.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

impl Error {
    /// A failure to write the file at `path`.
    pub fn writing(path: &Path, error: &io::Error) -> Self {
        // The CSV writer hides the kind of the error that it passes on.
        let inner = error.get_ref().and_then(|inner| inner.downcast_ref::<csv::Error>());
        let error = match inner.map(csv::Error::kind) {
            Some(csv::ErrorKind::Io(cause)) => cause,
            _ => error,
        };
        let help = match error.kind() {
            io::ErrorKind::NotFound => "create its folder first",
            io::ErrorKind::AlreadyExists => {
                "choose a new name; an existing file is not overwritten"
            }
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "free some disk space",
            io::ErrorKind::FileTooLarge => "raise the limit on the size of files",
            _ => "check that you may write there, and that nothing is in the way",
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
    let partial = path.with_added_extension(format!("{}.{PARTIAL}", process::id()));
    write_through(&partial, fs::File::options().read(true).create_new(true), path, write)
}

/// What a finished write survives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Survives {
    /// The end of this process.
    Kill,
    /// A power cut too, at the price of waiting for the disk.
    PowerCut,
}

/// Puts `contents` at `path`, whole or not at all, in a folder that this process has to itself.
///
/// The unfinished file always has the same name, so the next write clears away what a kill has left.
pub fn replace_whole(path: &Path, contents: &[u8], survives: Survives) -> Result<(), Error> {
    let partial = path.with_added_extension(PARTIAL);
    write_through(&partial, fs::File::options().create(true).truncate(true), path, |file| {
        file.write_all(contents)?;
        if survives == Survives::PowerCut { file.sync_all() } else { Ok(()) }
    })?;
    if let (Survives::PowerCut, Some(folder)) = (survives, path.parent()) {
        // Not every system can sync a folder, and then there is nothing better to do.
        let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    }
    Ok(())
}

/// Writes `partial` and renames it to `path`, or else removes it.
fn write_through<T>(
    partial: &Path,
    options: &mut fs::OpenOptions,
    path: &Path,
    write: impl FnOnce(&mut fs::File) -> io::Result<T>,
) -> Result<T, Error> {
    let created = {
        let mut unfinished = unfinished();
        unfinished.push(partial.to_owned());
        options.write(true).open(partial)
    };
    let written = created.and_then(|mut file| write(&mut file));
    let mut unfinished = unfinished();
    unfinished.retain(|other| other != partial);
    written.and_then(|result| fs::rename(partial, path).map(|()| result)).map_err(|error| {
        let _ = fs::remove_file(partial);
        Error::writing(path, &error)
    })
}

/// Ends the process with `status`, and leaves no unfinished file.
pub fn exit_tidily(status: u8) -> ! {
    // The lock is kept, so that no other thread begins one more.
    let unfinished = unfinished();
    unfinished.iter().for_each(|partial| drop(fs::remove_file(partial)));
    process::exit(status.into())
}

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}
