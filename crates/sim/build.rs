//! Lists the bundled scenes, recipes, models and schemas for `include_bytes!`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("set by Cargo"));
    // `cargo package` follows the links in bundled/; a Windows clone may have plain files there.
    let linked = package.join("bundled");
    let root = if linked.join("scenes").is_dir() { linked } else { package.join("../..") };

    let mut entries = Vec::new();
    for folder in ["scenes", "evolve", "models", "schemas"] {
        println!("cargo::rerun-if-changed={}", root.join(folder).display());
        collect(&root, folder, &mut entries)?;
    }
    entries.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("set by Cargo"));
    fs::write(out.join("bundle.rs"), format!("&[{}]", entries.join(",\n")))
}

fn collect(root: &Path, folder: &str, entries: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = format!("{folder}/{}", entry.file_name().display());
        if entry.path().is_dir() {
            collect(root, &name, entries)?;
        } else if [".toml", ".xml", ".json"].iter().any(|ending| name.ends_with(ending)) {
            entries.push(format!("({name:?}, include_bytes!({:?}))", entry.path()));
        }
    }
    Ok(())
}
