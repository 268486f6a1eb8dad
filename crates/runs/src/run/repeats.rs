//! One recipe over several seeds: a folder with a run for each.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use homeon_input::Error;
use homeon_sim::{Backend, EngineKind, RunFolder};
use serde::{Deserialize, Serialize};

use crate::directory::origin::{self, Origin, REPEATS};
use crate::storage;
use crate::{AnyRecipe, Run, RunError};

/// Runs that differ only in their seed, in the folders `seed-1`, `seed-2` and so on.
#[derive(Clone, Debug)]
pub struct Repeats {
    path: PathBuf,
    record: Record,
}

/// All that decides the runs, so that those not yet begun survive a crash too.
#[derive(Clone, Debug, Deserialize, Serialize)]
struct Record {
    origin: Origin,
    seeds: RangeInclusive<u64>,
}

impl Repeats {
    /// The most seeds.
    const MAX_SEEDS: u64 = 1000;

    /// Claims `folder`, which must be new or empty, or else a fresh `runs/NAME-N`. The `engine` is as
    /// for [`Run::create`]; a task has no use for it.
    pub fn create(
        recipe: &AnyRecipe,
        engine: EngineKind,
        seeds: RangeInclusive<u64>,
        folder: Option<&Path>,
    ) -> Result<Self, RunError> {
        Self::create_on(recipe, engine.into(), seeds, folder)
    }

    pub(crate) fn create_on(
        recipe: &AnyRecipe,
        engine: Backend,
        seeds: RangeInclusive<u64>,
        folder: Option<&Path>,
    ) -> Result<Self, RunError> {
        let (first, last) = (*seeds.start(), *seeds.end());
        if first > last || last - first >= Self::MAX_SEEDS || i64::try_from(last).is_err() {
            let help =
                format!("name from 1 to {} seeds, lowest first, as in 1..10", Self::MAX_SEEDS);
            return Err(Error::new(format!("cannot use the seeds {first}..{last}"))
                .help(help)
                .into());
        }
        let record = Record { origin: Origin::of(recipe, engine)?, seeds };
        let path = record.origin.folder(folder)?;
        origin::claim(&path, REPEATS, &record)?;
        Ok(Self { path, record })
    }

    /// Those in `folder`, if it holds any.
    pub fn open(folder: &Path) -> Result<Option<Self>, Error> {
        let path = folder.join(REPEATS);
        if !path.exists() {
            return Ok(None);
        }
        let record = storage::unseal(&path).map_err(|fault| {
            let help = "resume the runs inside the folder one by one";
            Error::new(format!("the record of the seeds {fault}")).at(path.display()).help(help)
        })?;
        Ok(Some(Self { path: folder.to_owned(), record }))
    }

    /// The folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The seeds.
    pub fn seeds(&self) -> RangeInclusive<u64> {
        self.record.seeds.clone()
    }

    /// The folder of one seed's run.
    fn folder_of(&self, seed: u64) -> PathBuf {
        self.path.join(format!("seed-{seed}"))
    }

    /// Begins or resumes the run with this seed. It is the same as one begun by itself.
    pub fn run(&self, seed: u64) -> Result<Run, RunError> {
        let folder = self.folder_of(seed);
        if RunFolder::at(&folder).is_some() {
            return Run::resume(&folder);
        }
        Run::begin(&self.record.origin.with_seed(seed), Some(&folder))
    }
}
