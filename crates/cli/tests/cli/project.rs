//! The project's own files. The fuzz targets use this module too.

use std::fs;
use std::path::{Path, PathBuf};

pub const FIXTURES: &str = "tests/fixtures/format-1";

/// Where `path`, which starts from the project's root, is.
pub fn in_project(path: &str) -> PathBuf {
    let mut folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    folders.find(|folder| folder.join(FIXTURES).is_dir()).unwrap().join(path)
}

/// All files in and below `folder`, by their paths from there, in order.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            files.extend(files_in(&entry.path()).iter().map(|inner| name.join(inner)));
        } else {
            files.push(name);
        }
    }
    files.sort();
    files
}

/// Copies a folder, in which all files get the same time of change, as from an archive.
pub fn copy_folder(from: &Path, to: &Path) {
    let now = std::time::SystemTime::now();
    for name in files_in(from) {
        let copy = to.join(&name);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::write(&copy, fs::read(from.join(name)).unwrap()).unwrap();
        fs::File::options().write(true).open(copy).unwrap().set_modified(now).unwrap();
    }
}
