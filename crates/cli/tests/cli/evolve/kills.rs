//! Kills at random moments of a run with several objectives, a CMA-ES stage and a re-test.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs, thread};

use homeon_math::Seed;

use crate::project::files_in;
use crate::support::{command, fixtures, homeon, start_until};

/// The variable `HOMEON_KILLS` asks for another number.
const KILLS: u64 = 8;
/// Of the recipe among the fixtures.
const GENERATIONS: u64 = 7;

/// All files but the checkpoints, which are written by the clock.
fn results(run: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut names = files_in(run);
    names.retain(|name| !name.iter().any(|part| part == "checkpoints"));
    names.into_iter().map(|name| (name.clone(), fs::read(run.join(name)).unwrap())).collect()
}

/// Does what comes before the part that is killed, and gives the command for that.
fn prepare(folder: &Path, run: &str, has_seeds: bool) -> String {
    if has_seeds {
        return format!("evolve recipe.toml --out {run} --seeds 1..2");
    }
    homeon(folder, &format!("evolve recipe.toml --out {run} --generations 2"), 0);
    homeon(folder, &format!("steer {run} --set stages.2.sigma=0.2 --set fitness=frequency_hz"), 0);
    format!("evolve --resume {run}")
}

#[test]
fn steered_and_repeated_runs_survive_kills_at_random_moments() {
    let folder = fixtures();
    let folder = folder.path();
    let unbroken = [(false, "steered"), (true, "seeds")].map(|(has_seeds, run)| {
        homeon(folder, &prepare(folder, run, has_seeds), 0);
        results(&folder.join(run))
    });
    for kill in 0..env::var("HOMEON_KILLS").map_or(KILLS, |count| count.parse().unwrap()) {
        let draw = |purpose, end| Seed(kill).named(purpose).0 % end;
        let (run, has_seeds) = (format!("run{kill}"), kill % 2 == 1);
        let line = prepare(folder, &run, has_seeds);
        let inner = if has_seeds { format!("seed-{}", 1 + draw("seed", 2)) } else { String::new() };
        let champion = format!("champions/{:04}.toml", 1 + draw("generation", GENERATIONS));
        let sign = folder.join(&run).join(inner).join(champion);
        let mut child = start_until(command(folder, &line), || sign.exists());
        thread::sleep(Duration::from_micros(draw("delay", 20_000)));
        child.kill().unwrap();
        child.wait().unwrap();
        homeon(folder, &format!("evolve --resume {run}"), 0);
        assert!(results(&folder.join(&run)) == unbroken[usize::from(has_seeds)], "{run}");
    }
}

#[test]
fn resuming_clears_away_a_report_that_a_kill_cut_short() {
    let folder = fixtures();
    let partial = folder.path().join("finished/report.html.123.partial");
    fs::write(&partial, "<html").unwrap();
    homeon(folder.path(), "evolve --resume finished", 0);
    assert!(!partial.exists());
}

#[test]
fn a_damaged_checkpoint_of_a_steered_cmaes_stage_gives_way_to_the_one_before() {
    let folder = fixtures();
    let folder = folder.path();
    for run in ["whole", "damaged"] {
        homeon(folder, &format!("{} --generations 4", prepare(folder, run, false)), 0);
        homeon(folder, &format!("evolve --resume {run} --generations 5"), 0);
    }
    let checkpoint = folder.join("damaged/checkpoints/0005.jsonl");
    let bytes = fs::read(&checkpoint).unwrap();
    fs::write(checkpoint, &bytes[..bytes.len() / 2]).unwrap();
    let [_, said] = homeon(folder, "evolve --resume damaged", 0);
    assert!(
        said.contains("0005.jsonl is damaged") && said.contains("after generation 4"),
        "{said}"
    );
    homeon(folder, "evolve --resume whole", 0);
    fs::remove_dir_all(folder.join("damaged/kept-0005")).unwrap();
    assert!(results(&folder.join("damaged")) == results(&folder.join("whole")));
}

#[test]
fn a_checkpoint_from_another_run_is_passed_over() {
    let folder = fixtures();
    let folder = folder.path();
    let own = homeon(folder, "population earlier/stopped", 0);
    let [from, to] = ["stopped", "earlier/stopped"].map(|run| folder.join(run).join("checkpoints"));
    fs::copy(from.join("0004.jsonl"), to.join("0004.jsonl")).unwrap();
    assert_eq!(homeon(folder, "population earlier/stopped", 0), own);
}
