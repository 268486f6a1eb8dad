//! Saving the state of a run, and finding the newest one that can be trusted.

use std::fs;
use std::path::{Path, PathBuf};

use homeon_evolution::{Genome, Search};
use homeon_math::Seed;
use serde::{Deserialize, Serialize};

use super::retest::Hall;
use super::storage::{self, Checksum, PARTIAL};
use super::{RunDirectory, RunError, history};

/// How many checkpoints are kept.
const KEPT: usize = 2;

/// All that changes from one generation to the next.
#[derive(Debug, Deserialize, Serialize)]
pub(super) struct State {
    pub search: Search<Genome>,
    pub hall: Hall,
    pub evaluations: u64,
    pub simulated_seconds: f64,
    /// Of history.csv when this was last saved.
    pub history: Checksum,
}

impl State {
    /// The newest usable checkpoint, or else the state before the first generation. Removes the
    /// checkpoints and champions that came after it, which the run will write again.
    pub fn restore(
        directory: &RunDirectory,
        seed: u64,
        warnings: &mut Vec<String>,
    ) -> Result<Self, RunError> {
        let mut state = Self {
            search: Search::new(Seed(seed).named("search")),
            hall: Hall::default(),
            evaluations: 0,
            simulated_seconds: 0.0,
            history: Checksum::EMPTY,
        };
        for (_, path) in numbered(&directory.checkpoints(), "jsonl").into_iter().rev() {
            match storage::unseal(&path).and_then(|saved: Self| saved.checked(directory)) {
                Ok(saved) => {
                    state = saved;
                    break;
                }
                Err(fault) => {
                    let name = path.display();
                    warnings.push(format!("{name} {fault}, so its generations are done again"));
                    storage::remove(&path)?;
                }
            }
        }
        for (_, path) in numbered(&directory.checkpoints(), &format!("jsonl.{PARTIAL}")) {
            storage::remove(&path)?;
        }
        for (generation, path) in numbered(&directory.champions(), "toml") {
            if generation > state.search.generations() {
                storage::remove(&path)?;
            }
        }
        Ok(state)
    }

    pub fn save(&self, directory: &RunDirectory) -> Result<(), RunError> {
        let folder = directory.checkpoints();
        storage::seal(&folder.join(format!("{:04}.jsonl", self.search.generations())), self)?;
        let all = numbered(&folder, "jsonl");
        all.iter().rev().skip(KEPT).try_for_each(|(_, path)| storage::remove(path))
    }

    fn checked(self, directory: &RunDirectory) -> Result<Self, String> {
        if !history::starts_with(&directory.history_path(), self.history) {
            return Err("does not match history.csv".to_owned());
        }
        // Champions are not synced, so a power cut can leave one empty.
        let is_empty = |generation| {
            fs::metadata(directory.champion(generation).path()).is_ok_and(|file| file.len() == 0)
        };
        match (1..=self.search.generations()).find(|&generation| is_empty(generation)) {
            Some(generation) => Err(format!("comes after the empty champion {generation}")),
            None => Ok(self),
        }
    }
}

/// The files in `folder` that are named for a generation, oldest first.
fn numbered(folder: &Path, extension: &str) -> Vec<(u32, PathBuf)> {
    let entry = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let generation: u32 = name.split_once('.')?.0.parse().ok()?;
        (name == format!("{generation:04}.{extension}")).then(|| (generation, entry.path()))
    };
    let mut files: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().flatten().filter_map(entry).collect();
    files.sort();
    files
}
