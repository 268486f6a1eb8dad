//! Finding the file that a robot means, with or without ROS.

use std::fs;
use std::path::{Path, PathBuf};

use homeon_input::File;
use homeon_xacro::Packages;

/// The first of some files that exists, if need be in another letter case, or else advice.
pub(crate) fn first_file(candidates: &[File]) -> Result<File, String> {
    let exists =
        |file: &&File| if file.is_bundled() { file.exists() } else { file.path().is_file() };
    let exact = candidates.iter().find(exists).cloned();
    let recased = || candidates.iter().find_map(|file| in_any_case(file.path())).map(File::on_disk);
    exact.or_else(recased).ok_or_else(|| candidates[0].nearest())
}

/// Files from Windows and macOS often say .stl of what is named .STL.
fn in_any_case(path: &Path) -> Option<PathBuf> {
    let name = path.file_name()?;
    let entries = fs::read_dir(path.parent()?.join(".")).ok()?.flatten();
    let alike = entries.filter(|entry| entry.file_name().eq_ignore_ascii_case(name));
    alike.map(|entry| entry.path()).filter(|path| path.is_file()).min()
}

/// The file that a URDF file means by a path or a `package://` address, or else advice.
pub(crate) fn in_package(
    robot: &File,
    packages: &Packages,
    reference: &str,
) -> Result<File, String> {
    let reference = reference.trim().replace('\\', "/");
    let reference = reference.strip_prefix("file://").unwrap_or(&reference);
    let address = ["package://", "model://"].iter().find_map(|start| reference.strip_prefix(start));
    let found = reference.strip_prefix("$(find ").map(|rest| rest.replacen(')', "", 1));
    let Some(address) = address.or(found.as_deref()) else {
        return first_file(&[robot.sibling(reference), robot.sibling(&format!("../{reference}"))]);
    };
    let (package, inside) = address.split_once('/').unwrap_or(("", address));

    let among = |paths: Vec<PathBuf>| {
        let files: Vec<_> = paths.into_iter().map(File::on_disk).collect();
        files.first().and_then(|_| first_file(&files).ok())
    };
    let searched = || packages.folders(package).find_map(|root| among(vec![root.join(inside)]));
    among(packages.guesses(address)).or_else(searched).ok_or_else(|| packages.advice(package))
}
