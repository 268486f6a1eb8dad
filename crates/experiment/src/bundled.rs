//! The scenes and recipes that are built into the program.

use std::path::Path;

use homeon_input::{Bundle, Error, File, suggest};

const FILES: Bundle = include!(concat!(env!("OUT_DIR"), "/bundle.rs"));

/// A kind of bundled file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bundled {
    /// From scenes/.
    Scene,
    /// From scenes/controllers/.
    Controller,
    /// From evolve/.
    Recipe,
}

impl Bundled {
    fn folder(self) -> &'static str {
        match self {
            Self::Scene => "scenes/",
            Self::Controller => "scenes/controllers/",
            Self::Recipe => "evolve/",
        }
    }

    /// The name of each, in order, with the first line of its opening comment.
    pub fn list(self) -> Vec<(&'static str, &'static str)> {
        let entry = |(path, bytes): &(&'static str, &'static [u8])| {
            let name = path.strip_prefix(self.folder())?.strip_suffix(".toml")?;
            let summary = str::from_utf8(bytes).ok()?.lines().next()?.trim_start_matches("# ");
            (!name.contains('/')).then_some((name, summary))
        };
        let mut entries: Vec<_> = FILES.iter().filter_map(entry).collect();
        entries.sort_unstable();
        entries
    }

    /// The one with this bare name.
    pub fn get(self, name: &str) -> Option<File> {
        let listed = self.list().iter().any(|(known, _)| *known == name);
        listed.then(|| File::bundled(FILES, format!("{}{name}.toml", self.folder())))
    }

    /// The file at a path, or else the bundled one of that name.
    pub fn resolve(self, name_or_path: impl AsRef<Path>) -> Result<File, Error> {
        let path = name_or_path.as_ref();
        let name = path.to_string_lossy();
        let is_bare = path.extension().is_none() && path.components().count() == 1;
        match self.get(&name) {
            Some(file) if !path.is_file() => Ok(file),
            None if is_bare && !path.exists() => {
                let kind = format!("{self:?}").to_lowercase();
                Err(Error::new(format!("there is no file and no bundled {kind} named {name:?}"))
                    .help(suggest(&name, self.list().iter().map(|(name, _)| name))))
            }
            _ => Ok(File::on_disk(path)),
        }
    }
}
