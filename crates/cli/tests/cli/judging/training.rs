//! `homeon train`

use std::fs;

use tempfile::TempDir;

use crate::support::{assert_refused, homeon, json};

const QUICK: &str = "--set train.tries=1 --set seconds=20 --set train.steps=8000";

fn cue_scene() -> TempDir {
    let folder = TempDir::new().unwrap();
    homeon(folder.path(), "new cue-pendula .", 0);
    folder
}

#[test]
fn it_writes_a_controller_that_obeys_and_keeps_the_comments() {
    let folder = cue_scene();
    let line =
        format!("train . --out new.toml --set controller.reservoirs.memory.nodes=40 {QUICK}");
    assert_eq!(json(folder.path(), &line)["passed"], true);
    let text = fs::read_to_string(folder.path().join("new.toml")).unwrap();
    assert!(text.starts_with("# Two reflex loops") && text.contains("nodes = 40"), "{text}");
    let run = json(folder.path(), "run . --controller new.toml --seconds 75 --seed 77");
    assert_eq!([&run["metrics"]["correct"], &run["metrics"]["cues"]], [1.0, 2.0]);

    assert_refused(folder.path(), &line, &["new.toml", "--out"]);
    assert_eq!(fs::read_to_string(folder.path().join("new.toml")).unwrap(), text);
}

#[test]
fn a_training_that_fails_its_check_says_why_and_writes_nothing() {
    let folder = cue_scene();
    for (change, reason) in [
        ("controller.reservoirs.memory.feedback=0", "held fewer than 95%"),
        ("controller.synapses=[]", "holds its cues, but"),
    ] {
        let line = format!("train . --out new.toml --set {change} {QUICK} --set seconds=140");
        let [_, message] = homeon(folder.path(), &line, 1);
        assert!(
            message.contains(reason) && message.contains("no controller was written"),
            "{message}"
        );
        assert!(!folder.path().join("new.toml").exists());
    }
}

#[test]
fn faults_in_cues_and_blocks_are_named() {
    let folder = cue_scene();
    for (line, words) in [
        ("train hexapod", "no reservoir to train"),
        ("run hexapod --ablate feedback", "no reservoir"),
        ("train . --set train.remember={}", "does not say what \"memory.phase\""),
        ("run . --set controller.reservoirs.memory.nodes=40", "homeon train"),
        ("run . --set controller.synapses.0.gate='phse'", "did you mean \"phase\""),
        ("run . --set cues.gap=[0.05,1]", "`cues.gap` is out of range"),
        ("run . --set cues.first=[3,1]", "shorter time first"),
        ("run . --set cues.kinds.in_phase.keep=[]", "either `reach` or `keep`"),
        ("run . --set cues.kinds.in_phase.lights=[{at=[0,0,1]}]", "no light sensor"),
        ("run . --set cues.behaviour.of=['left.angle']", "two for a correlation"),
    ] {
        assert_refused(folder.path(), line, &[words]);
    }
}
