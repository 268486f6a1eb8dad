//! Files on disk or built into the program.

use std::borrow::Cow;
use std::io::{ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use std::{fmt, fs};

use crate::{Error, suggest};

/// The largest file that is read, in bytes.
const MAX_BYTES: u64 = 16 << 20;

/// Files built into the program: each one's path, with `/` between its parts, and its contents.
pub type Bundle = &'static [(&'static str, &'static [u8])];

/// A file that other files can be named relative to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    path: PathBuf,
    bundle: Option<Bundle>,
}

impl File {
    /// The file at `path` on disk.
    pub fn on_disk(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), bundle: None }
    }

    /// The file at `path` in a bundle.
    pub fn bundled(bundle: Bundle, path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), bundle: Some(bundle) }
    }

    /// The path on disk or in the bundle.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the file is built into the program.
    pub fn is_bundled(&self) -> bool {
        self.bundle.is_some()
    }

    /// The file that this one means by `reference`, which may use `\` as Windows does.
    pub fn sibling(&self, reference: &str) -> Self {
        let reference = PathBuf::from(reference.replace('\\', "/"));
        let mut path = self.path.parent().unwrap_or(Path::new("")).to_owned();
        for part in reference.components() {
            // Going up from a linked folder leads to its target's parent, so that `..` must stay.
            let can_go_up = path.file_name().is_some() && (self.is_bundled() || !path.is_symlink());
            match part {
                Component::ParentDir if can_go_up => drop(path.pop()),
                Component::CurDir => {}
                _ => path.push(part),
            }
        }
        Self { bundle: self.bundle.filter(|_| !reference.has_root()), path }
    }

    /// Whether there is such a file.
    pub fn exists(&self) -> bool {
        match self.bundle {
            Some(bundle) => bundle.iter().any(|(path, _)| Path::new(path) == self.path),
            None => self.path.exists(),
        }
    }

    /// Advice for a file that does not exist: the nearest name in its folder.
    pub fn nearest(&self) -> String {
        let folder = self.path.parent().filter(|folder| *folder != Path::new(""));
        let mut neighbours: Vec<PathBuf> = match self.bundle {
            Some(bundle) => bundle.iter().map(|(path, _)| PathBuf::from(path)).collect(),
            None => {
                (fs::read_dir(folder.unwrap_or(Path::new("."))).into_iter().flatten().flatten())
                    .map(|entry| self.path.with_file_name(entry.file_name()))
                    .take(1000)
                    .collect()
            }
        };
        neighbours.retain(|path| {
            path.parent() == self.path.parent() && path.extension() == self.path.extension()
        });
        neighbours.sort();
        let name = |path: &Path| path.file_name().unwrap_or_default().display().to_string();
        if neighbours.is_empty() {
            return "check the path; inside a file, paths start from that file's folder".to_owned();
        }
        suggest(&name(&self.path), neighbours.iter().map(|path| name(path)))
    }

    /// The file's bytes.
    pub fn read(&self) -> Result<Cow<'static, [u8]>, Error> {
        let missing = || Error::new("there is no such file").at(self).help(self.nearest());
        if let Some(bundle) = self.bundle {
            let found = bundle.iter().find(|(path, _)| Path::new(path) == self.path);
            return found.map(|(_, bytes)| Cow::Borrowed(*bytes)).ok_or_else(missing);
        }
        let mut bytes = Vec::new();
        let read = fs::File::open(&self.path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
        match read {
            Ok(size) if size as u64 <= MAX_BYTES => Ok(bytes.into()),
            Ok(_) => Err(Error::new(format!("the file is larger than {} MB", MAX_BYTES >> 20))
                .at(self)
                .help("check that this is the file you meant")),
            Err(error) if error.kind() == ErrorKind::NotFound => Err(missing()),
            Err(_) if self.path.is_dir() => {
                Err(Error::new("this is a folder").at(self).help("name a file inside it"))
            }
            Err(error) => Err(Error::new(format!("cannot read the file: {error}"))
                .at(self)
                .help("name a file that you may read")),
        }
    }

    /// The file's text with `\n` line ends, from UTF-8, UTF-16 with a byte-order mark, or Latin-1.
    pub fn read_text(&self) -> Result<String, Error> {
        let text = decode(&self.read()?);
        if text.contains('\0') {
            return Err(Error::new("this is not a text file").at(self).help("save it as UTF-8"));
        }
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        if text.trim().is_empty() {
            return Err(Error::new("the file is empty")
                .at(self)
                .help("`homeon new hexapod DIR` writes working files to start from"));
        }
        Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
    }
}

fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|pair| unit(*pair)).collect();
        String::from_utf16_lossy(&units)
    };
    match bytes {
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        _ => str::from_utf8(bytes)
            .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), str::to_owned),
    }
}

impl fmt::Display for File {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let origin = if self.is_bundled() { "(bundled) " } else { "" };
        write!(formatter, "{origin}{}", self.path.display())
    }
}
