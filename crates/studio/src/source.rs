//! Where a scene comes from, and noticing when its files change.

use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use homeon_experiment::{Bundled, RunDirectory, RunFolder, Scene};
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
    /// The run at the path, if there is one. A folder that is neither a run nor a scene's is refused.
    pub(crate) fn evolution(&self) -> Result<Option<Evolution>, Error> {
        let is_folder = |scene: File| scene.path().is_dir() && !scene.is_bundled();
        if RunFolder::at(&self.path).is_none()
            && !Bundled::Scene.resolve(&self.path).is_ok_and(is_folder)
        {
            return Ok(None);
        }
        Ok(Some(Evolution::new(RunDirectory::open(&self.path)?, Champion::Best)))
    }

    pub(crate) fn load(&self, evolution: Option<&Evolution>) -> Result<Scene, Error> {
        let controller = match &self.controller {
            Some(name) => Some(Bundled::Controller.resolve(name)?),
            None => evolution.map(Evolution::controller),
        };
        Scene::open(&self.path, controller, &self.overrides)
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
