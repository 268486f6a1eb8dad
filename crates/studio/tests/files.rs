//! Following files and runs while they change.

use std::fs;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use homeon_experiment::{Bundled, EngineKind, Recipe, Run};
use homeon_studio::{Champion, Edit, Parameter, Reach, Source, Studio};

fn open(path: &Path) -> Studio {
    Studio::open(Source { path: path.into(), ..Source::default() }).unwrap()
}

fn copy_of_pendula(folder: &Path) -> Studio {
    for (name, contents) in open(Path::new("pendula-sync")).scene().files().unwrap() {
        fs::write(folder.join(name), contents).unwrap();
    }
    open(&folder.join("scene.toml"))
}

fn rewrite(path: &Path, from: &str, to: &str) {
    let text = fs::read_to_string(path).unwrap();
    assert!(text.contains(from));
    fs::write(path, text.replace(from, to)).unwrap();
}

#[test]
fn a_saved_file_reloads_and_a_broken_one_leaves_the_last_good_one_running() {
    let folder = tempfile::tempdir().unwrap();
    let mut studio = copy_of_pendula(folder.path());
    let delta = |studio: &Studio| studio.network().parameters[1].rates.delta;
    let controller = folder.path().join("controller.toml");
    studio.frame(0.3);
    assert_eq!(studio.restarts(), 0);

    rewrite(&controller, "delta = 0.005", "delta = 0.0075");
    studio.frame(0.3);
    assert_eq!((delta(&studio), studio.restarts()), (0.0075, 1));

    rewrite(&controller, "delta = 0.0075", "dleta = 0.002");
    let before = studio.timeline.episode().steps();
    studio.frame(0.3);
    assert!(studio.fault().unwrap().to_string().contains("did you mean \"delta\"?"));
    assert!(delta(&studio) == 0.0075 && studio.timeline.episode().steps() > before);

    rewrite(&controller, "dleta", "delta");
    rewrite(&folder.path().join("scene.toml"), "robot.xml", "later.xml");
    studio.frame(0.3);
    assert!(studio.fault().unwrap().to_string().contains("later.xml"));
    fs::rename(folder.path().join("robot.xml"), folder.path().join("later.xml")).unwrap();
    studio.frame(0.3);
    assert_eq!((studio.fault(), delta(&studio)), (None, 0.002));
}

#[test]
fn unsaved_edits_survive_a_reload_and_a_change_of_scene_one_undo_away() {
    let folder = tempfile::tempdir().unwrap();
    let mut studio = copy_of_pendula(folder.path());
    studio.edit(Edit::Set(1, Parameter::Bias, 0.25), Reach::AllInstances).unwrap();
    rewrite(&folder.path().join("scene.toml"), "seconds = 30", "seconds = 3");
    studio.frame(0.3);
    assert_eq!(studio.network().parameters[1].bias, 0.0);
    assert!(studio.has_edits_set_aside());

    studio.switch_to(Source { path: "hexapod".into(), ..Source::default() }).unwrap();
    assert!(studio.undo().is_err());
    studio.switch_to(Source { path: "pendula-antisync".into(), ..Source::default() }).unwrap();
    studio.undo().unwrap();
    assert_eq!(studio.network().parameters[1].bias, 0.25);
    assert!(studio.has_unsaved_edits() && !studio.has_edits_set_aside());
}

#[test]
fn a_run_is_followed_from_before_its_first_generation() {
    let folder = tempfile::tempdir().unwrap();
    let small = ["stages.*.population=16", "stages.*.seconds=1", "retest.enabled=false"];
    let recipe = Recipe::load(
        &Bundled::Recipe.get("hexapod").unwrap(),
        &small.map(|text| text.parse().unwrap()),
    )
    .unwrap();
    let run = Run::create(&recipe, EngineKind::lanes().unwrap(), Some(folder.path())).unwrap();
    let directory = run.directory().clone();

    let mut studio = open(folder.path());
    assert_eq!(*studio.network(), recipe.start().network);
    run.evolve(Some(4), &AtomicBool::new(false), &|_| {}).unwrap();
    studio.frame(0.3);
    assert_eq!(studio.evolution().unwrap().latest(), 4);
    assert_eq!(*studio.scene().controller().file(), directory.best());
    assert_ne!(*studio.network(), recipe.start().network);

    studio.show(Champion::Of(2));
    studio.frame(0.3);
    assert_eq!(*studio.scene().controller().file(), directory.champion(2));
    studio.show(Champion::Of(0));
    assert_eq!(*studio.network(), recipe.start().network);
}
