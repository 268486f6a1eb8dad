//! `homeon compare`, on tiny runs.

use std::fs;
use std::path::Path;

use serde_json::{Value, json as value};
use tempfile::TempDir;

use super::pendula;
use crate::support::{assert_refused, homeon, json};

pub const RECIPE: &str = "format = 1\nscene = 'scene.toml'\nfitness = 'amplitude_deg'\n\
                          retest = { candidates = 1, tries = 1 }\n\
                          [[stages]]\ngenerations = 1\npopulation = 4\nseconds = 2\n";

/// Evolves the group `name` from each of `seeds`, and returns the verified fitnesses.
fn evolve(folder: &Path, name: &str, seeds: &[u32], options: &str) -> Vec<Value> {
    let run = |seed| {
        let line = format!(
            "evolve evolve.toml --threads 1 --seed {seed} --out {name}/seed-{seed}{options}"
        );
        json(folder, &line)["verified_fitness"].clone()
    };
    seeds.iter().map(run).collect()
}

fn folder() -> TempDir {
    let folder = pendula("");
    fs::write(folder.path().join("evolve.toml"), RECIPE).unwrap();
    folder
}

fn values(group: &Value) -> Vec<Value> {
    group["runs"].as_array().unwrap().iter().map(|run| run["value"].clone()).collect()
}

#[test]
fn groups_are_compared_by_verified_fitness_or_under_new_conditions() {
    let folder = folder();
    let (folder, seeds) = (folder.path(), [2, 9, 10, 11]);
    let strong = evolve(folder, "strong", &seeds, "");
    let limp = " --set start.modules.pendulum.neurons.motor.silent=true";
    let weak = evolve(folder, "weak", &seeds, limp);
    let result = json(folder, "compare strong weak/ --csv f.csv");
    assert_eq!([values(&result["groups"][0]), values(&result["groups"][1])], [strong, weak]);
    assert_eq!(result["warnings"], value!([]));
    let pair = &result["pairs"][0];
    assert_eq!((&pair["groups"], &pair["effect"]), (&value!(["strong", "weak"]), &value!(1.0)));
    // One of the 70 ways to share out eight ranks, at either end.
    assert!((pair["p"].as_f64().unwrap() - 2.0 / 70.0).abs() < 1e-12);
    assert_eq!(fs::read_to_string(folder.join("f.csv")).unwrap().lines().count(), 9);

    let conditions = "--set gravity=3 --tries 2 --seed 5 --seconds 4 --engine lanes";
    let result = json(
        folder,
        &format!("compare strong weak --scene pendula-sync --metric -frequency_hz {conditions}"),
    );
    let alone = json(
        folder,
        &format!("run pendula-sync --controller strong/seed-9/best.toml {conditions}"),
    );
    assert_eq!(
        values(&result["groups"][0])[1],
        -alone["metrics"]["frequency_hz"].as_f64().unwrap()
    );

    let result =
        json(folder, "compare strong weak --metric amplitude_deg/0 --tries 1 --plot f.svg");
    assert_eq!(
        (&result["groups"][0]["failed"], &result["pairs"][0]["p"]),
        (&value!(4), &value!(1.0))
    );
}

#[test]
fn an_unfair_comparison_gets_a_warning_and_an_impossible_one_is_refused() {
    let folder = folder();
    let folder = folder.path();
    evolve(folder, "usual", &[1, 2], "");
    for (name, change, words) in [
        ("rich", "stages.0.population=8", "4 evaluations in usual"),
        ("long", "stages.0.seconds=3", "simulated seconds"),
        ("other", "fitness=frequency_hz", "formulas differ"),
        ("moon", "scene.gravity=1.6", "different scenes"),
        ("brief", "retest.seconds=1", "different times"),
        ("usual/again", "retest.tries=2", "too few runs"),
    ] {
        evolve(folder, name, &[1], &format!(" --set {change}"));
        let [_, warnings] = homeon(folder, &format!("compare usual {name}/seed-1"), 0);
        assert!(warnings.contains(words), "{warnings}");
    }
    fs::rename(folder.join("usual/again/seed-1"), folder.join("usual/copy")).unwrap();
    fs::remove_file(folder.join("usual/seed-2/result.json")).unwrap();
    let [_, warnings] = homeon(folder, "compare usual", 0);
    assert!(warnings.contains("same seed") && warnings.contains("seed-2 has not ended"));

    evolve(folder, "untested", &[1], " --set retest.enabled=false");
    assert_refused(folder, "compare usual untested", &["no re-test", "--tries"]);
    assert_refused(folder, "compare usual ./usual/seed-1", &["named twice"]);
    assert_refused(folder, "compare usual usual/again", &["no runs here"]);
    assert_refused(folder, "compare usual nowhere", &["nowhere", "cannot read"]);
    assert_refused(folder, "compare usual --metric speed", &["--metric", "amplitude_deg"]);
    assert_refused(folder, "compare usual --scene hexapod", &["best.toml", "no signal"]);
}
