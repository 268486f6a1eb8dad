//! The files that an expansion reads.

use std::path::Path;

use homeon_input::{Error, File};
use wildmatch::WildMatch;

use crate::fault::{Fault, Outcome, Spot, fault};
use crate::packages::Packages;

/// What `$(find NAME)` stands for, before the name. It holds on any computer, as a path would not.
pub(crate) const PACKAGE: &str = "package://";
const MAX_FILES: usize = 1000;

/// Each file with its text, by their numbers.
#[derive(Debug)]
pub(crate) struct Sources(pub Vec<(File, String)>);

impl Sources {
    /// The number of a file, which is read if it is new.
    pub fn open(&mut self, file: &File) -> Outcome<usize> {
        if let Some(number) = self.0.iter().position(|(known, _)| known.path() == file.path()) {
            return Ok(number);
        }
        if self.0.len() == MAX_FILES {
            return Err(fault(format!("more than {MAX_FILES} files are included"), "join some"));
        }
        let text = file.read_text().map_err(|error| {
            let reason = error.to_string().lines().next().unwrap_or_default().to_owned();
            fault(
                format!("{file} cannot be used: {reason}"),
                "check that this is the file you meant",
            )
        })?;
        self.0.push((file.clone(), text));
        Ok(self.0.len() - 1)
    }

    pub fn place(&self, error: Error, spot: Spot) -> Error {
        let (file, text) = &self.0[spot.source];
        error.at_offset(file, text, spot.offset)
    }

    /// As `file:line`.
    pub fn line(&self, spot: Spot) -> String {
        let (file, text) = &self.0[spot.source];
        format!(
            "{file}:{}",
            text.bytes().take(spot.offset).filter(|byte| *byte == b'\n').count() + 1
        )
    }
}

/// The files that `name`, which may have wildcards, means in the file `from`.
pub(crate) fn find(name: &str, from: &File, packages: &Packages) -> Vec<File> {
    let name = name.trim().replace('\\', "/");
    let existing = |file: File| match file.is_bundled() {
        true => file.exists().then(|| vec![file]),
        false => Some(matching(file.path())).filter(|all| !all.is_empty()),
    };
    let Some(address) = name.strip_prefix(PACKAGE) else {
        return existing(from.sibling(&name)).unwrap_or_default();
    };
    let (package, inside) = address.split_once('/').unwrap_or((address, ""));
    let paths = packages.folders(package).map(|root| root.join(inside.trim_start_matches('/')));
    let mut paths = paths.chain(packages.guesses(address));
    paths.find_map(|path| existing(File::on_disk(path))).unwrap_or_default()
}

/// Why [`find`] has found nothing.
pub(crate) fn missing(name: &str, from: &File, packages: &Packages) -> Box<Fault> {
    let help = match name.strip_prefix(PACKAGE) {
        Some(address) => packages.advice(address.split('/').next().unwrap_or_default()),
        None => from.sibling(name).nearest(),
    };
    fault(format!("the file {name:?} cannot be found"), help)
}

/// The files that fit a path with `*` and `?` in it, sorted by name.
fn matching(pattern: &Path) -> Vec<File> {
    let mut paths = vec![std::path::PathBuf::new()];
    // A path such as */../*/../* would otherwise go on multiplying.
    let mut left = 20 * MAX_FILES;
    for part in pattern {
        let name = part.to_string_lossy();
        if !name.contains(['*', '?']) {
            paths.iter_mut().for_each(|path| path.push(part));
            continue;
        }
        let (wanted, mut found) = (WildMatch::new(&name), Vec::new());
        for folder in &paths {
            let entries = folder.join(".").read_dir().into_iter().flatten().flatten();
            for name in entries.take(left).map(|entry| entry.file_name()) {
                left -= 1;
                let text = name.to_string_lossy();
                if wanted.matches(&text) && !text.starts_with('.') {
                    found.push(folder.join(&name));
                }
            }
        }
        paths = found;
    }
    paths.retain(|path| path.is_file());
    paths.sort();
    paths.into_iter().map(File::on_disk).collect()
}
