//! Tuning a model on a task.

use std::fs;

use homeon_experiment::RunDirectory;
use homeon_input::File;
use homeon_reservoir::Model;
use serde_json::{Value, json};

use super::bench::Bench;

const SETTINGS: &str = "--set washout=20 --set train=200 --set test=100";
const RECIPE: &str = r#"format = 1
task = "narma10"
model = "tiny.toml"
fitness = "-nrmse"
seed = 3
settings = { washout = 20, train = 200, test = 100 }
cmaes = { sigma = 0.2, population = 8, tries = 2, generations = 12 }
retest = { candidates = 4, tries = 3 }

[parameters]
"reservoir.dcr.gamma" = { min = 0.001, max = 10, log = true }
reservoir.dcr.nodes = { min = 2, max = 30 }
reservoir.dcr.jitter = { min = 0, max = 0.9 }
ridges = { min = 1e-12, max = 1, log = true }
"#;
const MODEL: &str = "# Mine.\nformat = 1\ninput_range = [0, 0.5]\nridges = [0.1, 0.01]\n\
                     reservoir.dcr = { nodes = 6, gamma = 0.5 }\n";

/// A bench with the recipe tune.toml.
pub fn bench() -> Bench {
    let bench = Bench::new();
    fs::write(bench.path("tune.toml"), RECIPE).unwrap();
    fs::write(bench.path("tiny.toml"), MODEL).unwrap();
    bench
}

/// The fitness that `homeon task` gives `model` in these `tries`.
fn repeated(bench: &Bench, model: &str, tries: &Value) -> f64 {
    let options = format!("--seed {} --tries {}", tries["seed"], tries["tries"]);
    let result = bench.json(&format!("task narma10 --model {model} {SETTINGS} {options}"));
    -result["metrics"]["nrmse"].as_f64().unwrap()
}

#[test]
fn the_tuned_model_beats_its_start_and_every_figure_can_be_repeated() {
    let bench = bench();
    let summary = bench.json("evolve tune.toml --out run");
    assert_eq!((&summary["generations"], &summary["evaluations"]), (&json!(12), &json!(192)));
    let row = &RunDirectory::open(&bench.path("run")).unwrap().history().unwrap()[4];
    for (model, tries, fitness) in [
        ("best", &summary["search"], &summary["fitness"]),
        ("best", &summary["retest"], &summary["verified_fitness"]),
        ("start", &summary["retest"], &summary["tuning"]["start_fitness"]),
        ("champions/0005", &json!(row), &json!(row.best_fitness)),
    ] {
        assert_eq!(json!(repeated(&bench, &format!("run/{model}.toml"), tries)), *fitness);
    }
    assert_eq!(Some(-row.metrics["nrmse"]), row.best_fitness);

    let unseen = json!({ "seed": 1000, "tries": 10 });
    let error = |model| -repeated(&bench, model, &unseen);
    assert!(error("run/best.toml") < 0.9 * error("tiny.toml"));
    assert_eq!(bench.read("run/start.toml"), MODEL);
    let best = Model::load(&File::on_disk(bench.path("run/best.toml")), &[]).unwrap();
    assert!(best.ridges[0] != 0.1 && best.ridges[1] != 0.01 && best.ridges[0] != best.ridges[1]);
    assert!(bench.read("run/report.html").contains("<th>ridges.1</th>"));
}

#[test]
fn the_mean_of_the_distribution_is_a_finalist() {
    let bench = bench();
    let summary = bench.json("evolve tune.toml --out run --set retest.candidates=1");
    assert_eq!(summary["tuning"]["is_mean"], true);
    assert_eq!(json!(repeated(&bench, "run/best.toml", &summary["search"])), summary["fitness"]);
}

#[test]
fn threads_stops_damage_and_copies_do_not_change_the_result() {
    let bench = bench();
    bench.expect(0, "evolve tune.toml --out whole --threads 1");
    bench.expect(0, "evolve tune.toml --out parts --threads 3 --generations 3");
    bench.expect(0, "evolve --resume parts --generations 7");
    fs::write(bench.path("parts/checkpoints/0007.jsonl"), "{").unwrap();
    let said = bench.stderr(0, "evolve --resume parts --threads 2");
    assert!(said.contains("after generation 3") && !said.contains("processor"), "{said}");
    assert_eq!(bench.results("parts"), bench.results("whole"));

    fs::remove_file(bench.path("tiny.toml")).unwrap();
    bench.expect(0, "evolve whole/evolve.toml --out copy");
    assert_eq!(bench.read("copy/history.csv"), bench.read("whole/history.csv"));
}

#[test]
fn an_invalid_model_is_a_failed_evaluation() {
    let bench = bench();
    let summary =
        bench.json("evolve tune.toml --out run --set parameters.reservoir.dcr.jitter.min=-1");
    let history = RunDirectory::open(&bench.path("run")).unwrap().history().unwrap();
    assert!(history[0].failures > 0 && summary["verified_fitness"].is_f64());

    let said = bench.stderr(1, "evolve tune.toml --out lost --set fitness=ln(-nrmse)");
    assert!(said.contains("every candidate") && said.contains("homeon task narma10"), "{said}");
    bench.expect(0, "check lost/best.toml");
}

#[test]
fn small_numbers_are_saved_with_an_exponent() {
    let bench = bench();
    let change = "--set model.reservoir.dcr.bias=1.5e-30";
    bench.expect(0, &format!("evolve tune.toml --out run --generations 1 {change}"));
    assert!(bench.read("run/best.toml").contains("\nbias = 1.5e-30\n"));
}

#[test]
fn a_faulty_recipe_is_explained_before_anything_is_written() {
    let bench = bench();
    for (from, to, advice) in [
        ("narma10", "narma1", "bad.toml:2:8\n  help: did you mean \"narma10\""),
        ("task =", "tsak =", "did you mean \"task\""),
        ("-nrmse", "-nrms", "did you mean \"nrmse\""),
        ("tiny.toml", "small.toml", "this is a recipe, not a model"),
        ("washout", "washot", "settings.washot of bad.toml"),
        ("dcr.gamma", "dcr.gama", "bad.toml:11:24\n  help: did you mean \"gamma\""),
        ("dcr.gamma", "dcr.mask", "not a number"),
        ("dcr.gamma", "dcr", "name one of its keys: nodes"),
        ("dcr.gamma", "dcr.nodes", "two ranges"),
        ("ridges =", "ridges.2 =", "from 0 to 1"),
        ("min = 2,", "min = 7,", "would start at 6"),
        ("min = 2,", "mn = 2,", "did you mean \"min\""),
        ("min = 2,", "", "`min` must be a number"),
        ("max = 0.9", "max = 0.9, log = true", "must be positive"),
        ("{ min = 2, max = 30 }", "[2, 30]", "is not a range"),
        ("population = 8", "population = 2", "from 4 to"),
        ("tries = 3", "seconds = 3", "not measured in seconds"),
    ] {
        fs::write(bench.path("bad.toml"), RECIPE.replace(from, to)).unwrap();
        let said = bench.stderr(2, "evolve bad.toml --out run");
        assert!(said.contains(advice), "{to}: {said}");
    }
    assert!(bench.stderr(2, "evolve tune.toml --out run --engine rapier").contains("--engine"));
    assert!(!bench.path("run").exists());
}

#[test]
fn other_commands_know_a_tasks_recipe_and_run() {
    let bench = bench();
    let facts = bench.json("check tune.toml --set model.ridges=[0.1,0.2,0.3]");
    assert_eq!(facts["parameters"].as_array().unwrap().len(), 6);
    bench.expect(0, "new narma mine");
    assert_eq!(bench.json("check mine/evolve.toml")["task"], "narma10");
    bench.expect(0, "evolve tune.toml --out run --generations 1");
    assert!(bench.stderr(2, "run run").contains(&format!("homeon task narma10 {SETTINGS}")));
}
