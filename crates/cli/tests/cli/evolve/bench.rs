//! A scratch folder with a small recipe in it.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

use homeon_experiment::{Generation, RunDirectory};
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{command, homeon, json};

pub const GENERATIONS: usize = 12;

pub const RECIPE: &str = r#"format = 1
scene = "hexapod"
start = "hexapod-reflex"
fitness = "speed - 0.5 * abs(drift)"
seed = 5
retest = { candidates = 3, tries = 2, seconds = 1 }

[constraints.modules.leg]
mirror = [["L1", "R1"], ["L2", "R2"], ["L3", "R3"]]
spare_neurons = 2
new_synapses = 10

[[stages]]
generations = 8
population = 20
elites = 2
seconds = 1
insert_neuron = 0.3

[[stages]]
generations = 4
population = 8
tries = 2
"#;

pub type Files = BTreeMap<String, String>;

pub struct Bench(TempDir);

impl Bench {
    pub fn new() -> Self {
        let bench = Self(TempDir::new().unwrap());
        fs::write(bench.path("small.toml"), RECIPE).unwrap();
        bench
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `homeon` with the words of `line`.
    pub fn command(&self, line: &str) -> Command {
        command(self.0.path(), line)
    }

    pub fn json(&self, line: &str) -> Value {
        json(self.0.path(), line)
    }

    /// What it says on standard error, having ended with `status`.
    pub fn stderr(&self, status: i32, line: &str) -> String {
        let [_, said] = homeon(self.0.path(), line, status);
        said
    }

    /// What it prints on standard output, having ended with `status`.
    pub fn expect(&self, status: i32, line: &str) -> String {
        let [printed, _] = homeon(self.0.path(), line, status);
        printed
    }

    /// The rows of a run's history.csv.
    pub fn history(&self, run: &str) -> Vec<Generation> {
        RunDirectory::open(&self.path(run)).unwrap().history().unwrap()
    }

    /// The metrics of each try of `homeon run` with the controller in `file` and the tries of `row`.
    pub fn repeat(&self, file: &str, row: &Generation) -> Vec<Value> {
        let Generation { engine, seed, tries, seconds, .. } = row;
        let run = self.json(&format!(
            "run hexapod --controller {file} --engine {engine} --seed {seed} --tries {tries} --seconds {seconds}"
        ));
        run["tries"].as_array().unwrap().iter().map(|one| one["metrics"].clone()).collect()
    }

    /// The files of a run that must not depend on how it got there.
    pub fn results(&self, run: &str) -> Files {
        let champions = fs::read_dir(self.path(run).join("champions")).unwrap();
        let names =
            champions.map(|entry| format!("champions/{}", entry.unwrap().file_name().display()));
        let names = names.chain(["best.toml", "history.csv", "result.json"].map(String::from));
        names.map(|name| (name.clone(), self.read(&format!("{run}/{name}")))).collect()
    }

    /// Checks that `run` is the same as one that nothing disturbed.
    pub fn assert_undisturbed(&self, run: &str) {
        static REFERENCE: OnceLock<Files> = OnceLock::new();
        let reference = REFERENCE.get_or_init(|| {
            let bench = Bench::new();
            bench.expect(0, "evolve small.toml --out reference --threads 1");
            bench.results("reference")
        });
        assert_eq!(reference.len(), GENERATIONS + 3);
        assert_eq!(&self.results(run), reference, "{run}");
    }
}

/// The mean of a metric over what [`Bench::repeat`] gave.
pub fn mean(tries: &[Value], metric: &str) -> f64 {
    tries.iter().map(|one| one[metric].as_f64().unwrap()).sum::<f64>() / tries.len() as f64
}
