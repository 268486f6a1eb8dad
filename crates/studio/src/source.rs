//! Where a scene comes from, and noticing when its files change.

use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use homeon_experiment::{Bundled, RunDirectory, Scene};
use homeon_input::{Error, File, Override};

use crate::{Champion, Evolution};

/// What to open.
#[derive(Clone, Debug, Default)]
pub struct Source {
    /// A scene file, a bundled scene's name, or a run directory.
    pub path: PathBuf,
    /// A controller in place of the scene's or the run's.
    pub controller: Option<PathBuf>,
    /// Changes to the scene.
    pub overrides: Vec<Override>,
    /// The try's seed.
    pub seed: u64,
}

impl Source {
    /// The run at the path, if that is a folder and not also the name of a bundled scene.
    pub(crate) fn evolution(&self) -> Result<Option<Evolution>, Error> {
        let is_bundled = Bundled::Scene.get(&self.path.to_string_lossy()).is_some();
        match RunDirectory::open(&self.path) {
            Ok(directory) => {
                directory.scene()?;
                Ok(Some(Evolution::new(directory, Champion::Best)))
            }
            Err(error)
                if self.path.is_dir() && !is_bundled && !self.path.join("scene.toml").is_file() =>
            {
                Err(error)
            }
            Err(_) => Ok(None),
        }
    }

    pub(crate) fn load(&self, evolution: Option<&Evolution>) -> Result<Scene, Error> {
        let scene = Bundled::Scene.resolve(&self.path)?;
        let controller = match &self.controller {
            Some(name) => Some(Bundled::Controller.resolve(name)?),
            None => evolution.map(Evolution::controller),
        };
        Scene::load_with(&scene, controller.as_ref(), &self.overrides)
    }
}

/// The times and sizes of some files. Polling these works on every file system and with editors
/// that save by renaming.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Stamps(Vec<(PathBuf, Option<(SystemTime, u64)>)>);

impl Stamps {
    pub fn of<'a>(files: impl IntoIterator<Item = &'a File>) -> Self {
        let stamp = |file: &File| {
            let found = fs::metadata(file.path()).ok();
            (
                file.path().to_owned(),
                found.and_then(|found| Some((found.modified().ok()?, found.len()))),
            )
        };
        Self(files.into_iter().filter(|file| !file.is_bundled()).map(stamp).collect())
    }
}
