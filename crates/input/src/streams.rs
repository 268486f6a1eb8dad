//! Pipes and devices in the place of a file.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

/// How long a named pipe may be without a writer.
const PATIENCE: Duration = Duration::from_millis(500);

pub(crate) fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// As [`fs::File::open`], which would wait for ever on a pipe that has no writer.
pub(crate) fn open(path: &Path) -> io::Result<fs::File> {
    if !is_stream(path) {
        return fs::File::open(path);
    }
    let (path, (sender, receiver)) = (path.to_owned(), mpsc::channel());
    thread::Builder::new().spawn(move || sender.send(fs::File::open(path)))?;
    receiver.recv_timeout(PATIENCE).unwrap_or(Err(ErrorKind::TimedOut.into()))
}
