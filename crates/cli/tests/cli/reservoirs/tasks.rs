use tempfile::TempDir;

use super::texts;
use crate::support::{json, refusal};

const NODES: &str = "model.reservoir.dcr.nodes";

#[test]
fn a_try_depends_only_on_its_seed_and_means_are_over_tries() {
    let folder = TempDir::new().unwrap();
    let task = |options| {
        json(folder.path(), &format!("task narma10 --model dcr --set {NODES}=20 {options}"))
    };
    let (both, second) = (task("--seed 7 --tries 2 --plot a.svg"), task("--seed 8"));
    assert_eq!(both["tries"][1], second["tries"][0]);
    for pointer in ["/metrics/nrmse", "/profiles/nrmse_by_lag/3/1"] {
        let [mean, a, b] = [&both, &both["tries"][0], &both["tries"][1]]
            .map(|value| value.pointer(pointer).unwrap().as_f64().unwrap());
        assert!(a != b && mean == (a + b) / 2.0);
    }
    assert!(texts(&folder.path().join("a.svg")).contains(&"NRMSE by lag".to_owned()));
}

#[test]
fn compared_models_score_as_each_does_alone() {
    let folder = TempDir::new().unwrap();
    let task = |options| json(folder.path(), &format!("task memory --set {NODES}=20 {options}"));
    let compared = task("--model dcr --model dcr-long --plot a.svg");
    assert_eq!(compared["models"][1], task("--model dcr-long"));
    let texts = texts(&folder.path().join("a.svg"));
    assert!(["dcr", "dcr-long"].iter().all(|name| texts.iter().any(|text| text == name)));
}

#[test]
fn a_sweep_scores_as_each_setting_does_alone() {
    let folder = TempDir::new().unwrap();
    let task =
        |options: String| json(folder.path(), &format!("task narma10 --model dcr {options}"));
    let sweep = task(format!("--sweep {NODES}=10:20:2 --csv a.csv --plot a.svg"));
    assert_eq!(sweep["rows"][1]["metrics"], task(format!("--set {NODES}=20"))["metrics"]);
    let table = std::fs::read_to_string(folder.path().join("a.csv")).unwrap();
    assert!(table.starts_with(&format!("{NODES},nrmse\n10,")), "{table}");
}

#[test]
fn a_wrong_name_key_or_kind_of_file_gets_advice() {
    let folder = TempDir::new().unwrap();
    json(folder.path(), "new dcr .");
    json(folder.path(), "new hexapod .");
    let cases = [
        ("task narma", "narma10"),
        ("task narma10 --model dcr-plastik", "did you mean \"dcr-plastic\""),
        ("task narma10 --set model.reservoir.dcr.nodez=3", "did you mean \"nodes\""),
        ("task narma10 --set nothing=3", "unknown key"),
        ("task narma10 --model scene.toml", "this is a scene, not a model"),
        ("run model.toml", "homeon task"),
        ("task narma10 --model dcr --model esn --sweep a=1:2:2", "one model"),
    ];
    for (line, advice) in cases {
        let message = refusal(folder.path(), line);
        assert!(message.contains(advice), "{line}: {message}");
    }
}
