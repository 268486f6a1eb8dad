//! A write that fails or is interrupted leaves nothing in the way, and a closed pipe is no error.

use std::io;
use std::path::{Path, PathBuf};

use crate::project::files_in;
use crate::support::{command, command_after, fixtures, homeon, interrupt, start_until};

const WRITERS: [&str; 18] = [
    "new hexapod copy",
    "run scene.toml --seconds 2 --trace trace.csv",
    "run scene.toml --seconds 0.2 --plot try.svg",
    "run scene.toml --seconds 0.1 --sweep gravity=5:9:2 --plot sweep.svg",
    "evolve recipe.toml --out run --generations 1",
    "evolve recipe.toml --out seeds --generations 1 --seeds 1..2",
    "evolve task-recipe.toml --out tuned --generations 1",
    "report finished",
    "population finished --out members",
    "lineage finished --out ancestors",
    "train scene.toml --out trained.toml",
    "analyze network controller.toml --plot network.svg",
    "analyze lesions scene.toml --tries 1 --seconds 0.1 --plot lesions.svg",
    "compare finished run --plot comparison.svg",
    "task narma10 --model model.toml --set train=200 --plot task.svg",
    "fit series.csv --target level --model model.toml --out new.toml",
    "predict fitted.toml series.csv --predictions predictions.csv",
    "export scene.toml --out code",
];
const PRINTERS: [&str; 5] =
    ["list", "check recipe.toml", "test scene.toml", "steer stopped --set stages.2.tries=2", "-h"];

fn files_but_locks(folder: &Path) -> Vec<PathBuf> {
    let mut files = files_in(folder);
    files.retain(|name| !name.ends_with("run.lock"));
    files
}

fn assert_done_with_no_reader(folder: &Path, line: &str) {
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let mut command = command(folder, line);
    let status = command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
    assert_eq!(status.code(), Some(0), "{line}");
}

#[test]
fn a_command_that_runs_out_of_room_leaves_nothing_and_can_be_repeated() {
    let folder = fixtures();
    let folder = folder.path();
    for line in WRITERS {
        let before = files_but_locks(folder);
        let output = command_after("trap '' XFSZ; ulimit -f 1", folder, line).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{line}: {said}");
        assert!(said.contains("raise the limit"), "{line}: {said}");
        assert_eq!(files_but_locks(folder), before, "{line}");
        assert_done_with_no_reader(folder, line);
        assert_ne!(files_but_locks(folder), before, "{line}");
    }
}

#[test]
fn a_folder_that_was_half_filled_is_emptied_again() {
    let folder = fixtures();
    let folder = folder.path();
    homeon(
        folder,
        "evolve earlier/stopped/evolve.toml --out wide --set stages.0.population=100",
        0,
    );
    // In blocks of 512 bytes: room for each controller, but not for their table.
    let line = "population wide --out members";
    let output = command_after("trap '' XFSZ; ulimit -f 4", folder, line).output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("population.csv"));
    homeon(folder, line, 0);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = fixtures();
    PRINTERS.iter().for_each(|line| assert_done_with_no_reader(folder.path(), line));
}

#[test]
fn ctrl_c_leaves_no_part_of_a_trace() {
    let folder = tempfile::tempdir().unwrap();
    let endless = command(folder.path(), "run hexapod --seconds 10000 --trace trace.csv");
    interrupt(start_until(endless, || !files_in(folder.path()).is_empty()));
    assert_eq!(files_in(folder.path()), [] as [PathBuf; 0]);
}
