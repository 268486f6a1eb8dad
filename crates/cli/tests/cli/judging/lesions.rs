//! Lesions cost what the same damage costs in a file, and pruning keeps what matters.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use super::pendula;
use crate::support::{assert_refused, json};

/// Two loops that swing without coupling. `idle` leads nowhere, and the motor gets its drive twice
/// over, through `first` and `second`, and a gate that is always open.
const CONTROLLER: &str = r#"format = 1
defaults = { beta = 0.1, gamma = 0.01, delta = 0.005 }
neurons.open = { kind = "logistic", bias = 20 }

[modules.side]
instances = ["left", "right"]
synapses = [
    { from = "angle", to = "loop", weight = -1, gate = "open" },
    { from = "loop", to = "loop", weight = 1 },
    { from = "loop", to = "idle", weight = 1 },
    { from = "loop", to = "first", weight = 1 },
    { from = "loop", to = "second", weight = 1 },
    { from = "first", to = "motor", weight = 200 },
    { from = "second", to = "motor", weight = 200 },
]

[modules.side.neurons]
angle = { sensor = "{instance}.angle", scale = 3.14159 }
loop = {}
idle = {}
first = { kind = "linear" }
second = { kind = "linear" }
motor = { motor = "{instance}.target", kind = "tanh", bias = 0.01 }
"#;

fn folder(controller: &str) -> TempDir {
    let folder = pendula("");
    fs::write(folder.path().join("controller.toml"), controller).unwrap();
    folder
}

fn amplitude(folder: &Path, options: &str) -> f64 {
    json(folder, &format!("run . {options}"))["metrics"]["amplitude_deg"].as_f64().unwrap()
}

fn lost(result: &Value, name: &str) -> f64 {
    let found = result["lesions"].as_array().unwrap().iter().find(|lesion| lesion["name"] == name);
    found.unwrap_or_else(|| panic!("no lesion {name}"))["lost"].as_f64().unwrap()
}

#[test]
fn a_lesion_costs_what_the_same_change_to_the_file_does() {
    for motor in ["tanh", "logistic"] {
        let folder = folder(&CONTROLLER.replace("tanh", motor));
        let (folder, tries) = (folder.path(), "--engine lanes --tries 2 --seed 3 --seconds 6");
        let result = json(folder, &format!("analyze lesions . {tries}"));
        let intact = amplitude(folder, tries);
        assert_eq!(result["fitness"], intact);
        for (name, change) in [
            ("side.loop → side.loop", "modules.side.synapses.1.weight=0"),
            ("left.loop → left.loop", "modules.side.synapses.1.weight=[0,1]"),
            ("side.angle → side.loop, gated by open", "modules.side.synapses.0.weight=0"),
            ("open", "neurons.open.silent=true"),
            ("left.angle", "modules.side.neurons.angle.silent=[true,false]"),
            ("side.loop", "modules.side.neurons.loop.silent=true"),
            ("right.motor", "modules.side.neurons.motor.silent=[false,true]"),
        ] {
            let expected =
                intact - amplitude(folder, &format!("{tries} --set controller.{change}"));
            assert!(expected != 0.0 && (lost(&result, name) - expected).abs() < 1e-9, "{name}");
        }
        assert_eq!(lost(&result, "side.idle"), 0.0);
        let losses = result["lesions"].as_array().unwrap().iter().map(|one| one["lost"].as_f64());
        assert!(losses.rev().is_sorted());
    }
}

#[test]
fn pruning_keeps_one_of_two_paths_that_stand_in_for_each_other() {
    let folder = folder(CONTROLLER);
    let folder = folder.path();
    let result = json(folder, "analyze lesions . --tries 2 --seconds 6 --prune small.toml");
    let intact = result["fitness"].as_f64().unwrap();
    assert!(["side.first", "side.second"].iter().all(|name| lost(&result, name) < 0.02 * intact));

    let text = fs::read_to_string(folder.join("small.toml")).unwrap();
    assert!(
        !text.contains("idle") && text.contains("first =") != text.contains("second ="),
        "{text}"
    );
    let pruned = &result["pruned"];
    assert!(pruned["seed"].as_u64().unwrap() >= 2, "the check has seeds of its own");
    let check = format!("--controller small.toml --tries 2 --seconds 6 --seed {}", pruned["seed"]);
    assert_eq!(pruned["fitness"], amplitude(folder, &check));
    assert!(amplitude(folder, &check) > 0.95 * pruned["intact_fitness"].as_f64().unwrap());

    assert_refused(folder, "analyze lesions . --prune small.toml", &["not overwritten"]);
    assert_eq!(fs::read_to_string(folder.join("small.toml")).unwrap(), text);
}

#[test]
fn lesions_need_a_scene_and_a_formula_that_fits_it() {
    let folder = pendula("");
    assert_refused(
        folder.path(),
        "analyze lesions controller.toml",
        &["no fitness", "--controller"],
    );
    assert_refused(
        folder.path(),
        "analyze lesions . --fitness speed",
        &["--fitness", "amplitude_deg"],
    );
    assert_refused(folder.path(), "analyze lesions . --prune p.toml --tolerance 5", &["0 to 1"]);
}
