//! Finding the file that a robot means, with or without ROS.

use std::path::{Path, PathBuf};
use std::{env, fs};

use homeon_input::File;

/// How many folders above a robot's own may be the root of its package under another name.
const RENAMED_DEPTH: usize = 3;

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
pub(crate) fn in_package(robot: &File, reference: &str) -> Result<File, String> {
    let reference = reference.trim().replace('\\', "/");
    let reference = reference.strip_prefix("file://").unwrap_or(&reference);
    let address = ["package://", "model://"].iter().find_map(|start| reference.strip_prefix(start));
    let found = reference.strip_prefix("$(find ").map(|rest| rest.replacen(')', "", 1));
    let Some(address) = address.or(found.as_deref()) else {
        return first_file(&[robot.sibling(reference), robot.sibling(&format!("../{reference}"))]);
    };
    let (package, inside) = address.split_once('/').unwrap_or(("", address));

    let own = robot.path().canonicalize().unwrap_or_else(|_| robot.path().to_owned());
    let above = || own.ancestors().skip(1).map(Path::to_owned);
    let listed =
        |name| env::split_paths(&env::var_os(name).unwrap_or_default()).collect::<Vec<_>>();
    let installed = listed("AMENT_PREFIX_PATH").into_iter().map(|prefix| prefix.join("share"));
    let holders = above().chain(listed("ROS_PACKAGE_PATH")).chain(installed);
    let mut paths: Vec<_> = holders.map(|holder| holder.join(address)).collect();
    paths.extend(above().take(RENAMED_DEPTH + 1).map(|root| root.join(inside)));
    // The robot may have been taken out of its package, with its meshes beside it.
    let tails = inside.match_indices('/').map(|(slash, _)| inside[slash..].trim_start_matches('/'));
    paths.extend(tails.flat_map(|tail| above().take(2).map(move |root| root.join(tail))));
    first_file(&paths.into_iter().map(File::on_disk).collect::<Vec<_>>()).map_err(|_| {
        format!("put the folder {package:?} beside or above this file, or in ROS_PACKAGE_PATH")
    })
}
