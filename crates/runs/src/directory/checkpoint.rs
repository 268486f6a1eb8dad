//! Saving the state of a run, and finding the newest one that can be trusted.

use std::fs;
use std::path::{Path, PathBuf};

use homeon_input::PARTIAL;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::history;
use super::steer;
use crate::scoring::hall::Hall;
use crate::scoring::tally::Tally;
use crate::storage::{self, Checksum};
use crate::{RunDirectory, RunError};

/// How many checkpoints are kept.
const KEPT: usize = 2;

/// All that changes from one generation to the next.
#[derive(Deserialize, Serialize)]
pub(crate) struct State<S, H> {
    pub search: S,
    pub hall: H,
    #[serde(flatten)]
    pub tally: Tally,
}

/// The newest usable checkpoint, or else the state with the `fresh` search. `revive` turns a saved
/// search into a live one, unless it is damaged. Removes the checkpoints and champions that came
/// after it, which the run will write again.
pub(crate) fn restore<S: DeserializeOwned, G: DeserializeOwned, L>(
    directory: &RunDirectory,
    fresh: L,
    generations: fn(&S) -> u32,
    revive: impl Fn(S) -> Option<L>,
    warnings: &mut Vec<String>,
) -> Result<State<L, Hall<G>>, RunError> {
    let tally =
        Tally { evaluations: 0, simulated_seconds: 0.0, history: Checksum::EMPTY, steered: 0 };
    let (mut done, mut state) = (0, State { search: fresh, hall: Hall::new(), tally });
    let log = directory.steering()?;
    let checked = |saved: State<S, Hall<G>>| {
        let generations = generations(&saved.search);
        if steer::in_force(&log, generations).len() != saved.tally.steered {
            return Err("does not match steering.jsonl".to_owned());
        }
        check(directory, generations, saved.tally.history)?;
        let search = revive(saved.search).ok_or("is damaged")?;
        Ok((generations, State { search, hall: saved.hall, tally: saved.tally }))
    };
    for (_, path) in numbered(&directory.checkpoints(), "jsonl").into_iter().rev() {
        match storage::unseal(&path).and_then(checked) {
            Ok(saved) => {
                (done, state) = saved;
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
        if generation > done {
            storage::remove(&path)?;
        }
    }
    Ok(state)
}

/// The newest checkpoint that can be read and `is_own`. It changes nothing, so the run may be going on.
pub(crate) fn newest<S: DeserializeOwned, H: DeserializeOwned>(
    directory: &RunDirectory,
    is_own: impl Fn(&State<S, H>) -> bool,
) -> Option<State<S, H>> {
    let all = numbered(&directory.checkpoints(), "jsonl");
    all.iter().rev().find_map(|(_, path)| storage::unseal(path).ok().filter(&is_own))
}

/// Writes the `state` after this many `generations`, and drops old checkpoints.
pub(crate) fn save(
    directory: &RunDirectory,
    generations: u32,
    state: &State<impl Serialize, impl Serialize>,
) -> Result<(), RunError> {
    let folder = directory.checkpoints();
    storage::seal(&folder.join(format!("{generations:04}.jsonl")), state)?;
    let all = numbered(&folder, "jsonl");
    all.iter().rev().skip(KEPT).try_for_each(|(_, path)| storage::remove(path))
}

/// Says how the other files fail to bear a checkpoint out.
fn check(directory: &RunDirectory, generations: u32, history: Checksum) -> Result<(), String> {
    if !history::starts_with(&directory.history_path(), history) {
        return Err("does not match history.csv".to_owned());
    }
    // Champions are not synced, so a power cut can leave one empty.
    let is_empty = |generation| {
        fs::metadata(directory.champion(generation).path()).is_ok_and(|file| file.len() == 0)
    };
    match (1..=generations).find(|&generation| is_empty(generation)) {
        Some(generation) => Err(format!("comes after the empty champion {generation}")),
        None => Ok(()),
    }
}

/// The files in `folder` that are named by a number, lowest first.
pub(crate) fn numbered(folder: &Path, extension: &str) -> Vec<(u32, PathBuf)> {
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
