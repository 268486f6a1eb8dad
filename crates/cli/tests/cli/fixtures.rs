//! Files that earlier versions wrote still open. No test here depends on a processor's last bits.

use std::fs;

use serde_json::{Value, json};

use crate::support::{fixtures, homeon, json};

fn assert_near(value: &Value, expected: f64, margin: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() < margin, "{value} is not {expected}");
}

#[test]
fn each_saved_description_opens_whole() {
    let folder = fixtures();
    for (file, expected) in [
        ("robot.xml", json!({ "kind": "robot", "joints": 2 })),
        ("parts.xml", json!({ "kind": "robot", "joints": 3 })),
        ("robot.urdf", json!({ "kind": "robot", "joints": 2 })),
        ("controller.toml", json!({ "kind": "controller", "neurons": 11, "synapses": 9 })),
        ("scene.toml", json!({ "kind": "scene", "lanes": false })),
        ("recipe.toml", json!({ "kind": "recipe", "generations": 7 })),
        ("task-recipe.toml", json!({ "kind": "recipe", "task": "narma10", "population": 4 })),
        ("model.toml", json!({ "kind": "model", "input_range": [0.0, 0.5] })),
        ("fitted.toml", json!({ "kind": "fitted model", "inputs": ["rain"], "horizon": 0 })),
    ] {
        let found = json(folder.path(), &format!("check {file}"));
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(&found[key], value, "{key} of {file}");
        }
    }
    for (file, mass) in [("scene.toml", 0.45), ("parts.xml", 3.5), ("robot.urdf", 1.75)] {
        assert_near(&json(folder.path(), &format!("check {file}"))["mass"], mass, 1e-6);
    }
}

#[test]
fn the_saved_scene_meets_its_bounds_and_its_reservoir_holds_the_cues() {
    let folder = fixtures();
    homeon(folder.path(), "test scene.toml", 0);
    homeon(folder.path(), "run scene.toml --trace trace.csv", 0);
    let mut trace = csv::Reader::from_path(folder.path().join("trace.csv")).unwrap();
    let header = trace.headers().unwrap().clone();
    let columns = ["cue.last", "memory.phase"].map(|name| header.iter().position(|at| at == name));
    let agreement = trace.deserialize::<Vec<f64>>().map(|row| {
        let row = row.unwrap();
        columns.iter().map(|column| row[column.unwrap()]).product::<f64>()
    });
    // Of 400 steps. The cues alternate, so a constant readout would come to less than 200.
    assert!(agreement.sum::<f64>() > 300.0);
}

#[test]
fn saved_fitted_models_still_predict() {
    let folder = fixtures();
    for (model, margin) in [("fitted.toml", 0.02), ("earlier/fitted.toml", 0.1)] {
        homeon(folder.path(), &format!("predict {model} series.csv --predictions p.csv"), 0);
        let mut table = csv::Reader::from_path(folder.path().join("p.csv")).unwrap();
        let rows = table.deserialize::<(usize, f64, f64)>().map(Result::unwrap);
        // The rows that `fit` held out, over which the target spans more than 4.
        let misses = rows.filter(|row| row.0 > 96).map(|row| (row.1 - row.2).abs());
        assert_eq!(misses.filter(|&miss| miss < margin).count(), 24, "{model}");
    }
    assert_eq!(json(folder.path(), "predict fitted.toml spreadsheet.csv")["last_row"], 28);
}

#[test]
fn a_saved_finished_run_opens_in_every_command_and_keeps_its_result() {
    let folder = fixtures();
    let folder = folder.path();
    let saved = fs::read(folder.join("finished/result.json")).unwrap();
    let saved: Value = serde_json::from_slice(&saved).unwrap();
    assert_eq!(json(folder, "population finished")["members"].as_array().unwrap().len(), 4);
    for line in ["report", "lineage", "run", "export --out code"] {
        homeon(folder, &format!("{line} finished"), 0);
    }
    assert_eq!(json(folder, "evolve --resume finished")["fitness"], saved["fitness"]);
}

#[test]
fn saved_stopped_runs_go_on_from_their_newest_checkpoints() {
    let folder = fixtures();
    let folder = folder.path();
    for (run, done, all) in [("stopped", 4, 6), ("tuning", 2, 4), ("earlier/stopped", 2, 4)] {
        let history = || fs::read_to_string(folder.join(run).join("history.csv")).unwrap();
        let before = history();
        let [_, said] = homeon(folder, &format!("evolve --resume {run}"), 0);
        assert!(said.contains(&format!("after generation {done} ")), "{said}");
        assert!(history().starts_with(&before), "{run}");
        assert_eq!(history().lines().count(), 1 + all, "{run}");
    }
    // The recipe has another fitness and 7 generations: both changes come from steering.
    let best = fs::read_to_string(folder.join("stopped/best.toml")).unwrap();
    assert!(best.lines().any(|line| line.ends_with(" amplitude_deg")), "{best}");
}
