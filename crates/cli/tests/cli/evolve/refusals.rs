//! Bad input ends with status 2, a place and a fix, and nothing is touched.

use std::fs;

use super::bench::{Bench, RECIPE};

#[test]
fn faults_in_a_recipe_are_placed_and_explained() {
    let bench = Bench::new();
    for (from, to, place, advice) in [
        ("format = 1", "format = 2", ":1:", "update Homeon"),
        ("\"hexapod\"", "\"nowhere.toml\"", ":2:", "there is no file"),
        ("speed -", "sped -", ":4:", "did you mean \"speed\""),
        ("abs(drift)", "abs(drift", ":4:", "brackets"),
        ("seed = 5", "seed = -5", ":5:", "0 or more"),
        ("candidates = 3", "candidates = 0", ":6:", "from 1 to 1000"),
        ("modules.leg", "modules.legs", ":8:", "did you mean \"leg\""),
        ("\"R3\"", "\"R4\"", ":9:", "there is no instance \"R4\""),
        ("spare_neurons = 2", "spare_neurons = 1000000000", ":10:", "from 0 to 100"),
        ("population = 20", "populaton = 20", ":15:", "did you mean \"population\""),
        ("elites = 2", "elites = 20", ":16:", "from 0 to 19"),
        ("insert_neuron = 0.3", "insert_neuron = nan", ":18:", "not a finite number"),
        ("insert_neuron = 0.3", "insert_neuron = 30", ":18:", "from 0 to 1"),
        ("population = 8", "population = 1", ":22:", "from 2 to"),
        (RECIPE, "", "", "the file is empty"),
    ] {
        fs::write(bench.path("bad.toml"), RECIPE.replacen(from, to, 1)).unwrap();
        let said = bench.stderr(2, "evolve bad.toml");
        let placed = said.contains(&format!("bad.toml{place}"));
        assert!(placed && said.contains(advice) && said.contains("help:"), "{to}: {said}");
    }
    assert!(!bench.path("runs").exists());
}

#[test]
fn faults_on_the_command_line_are_named() {
    let bench = Bench::new();
    for (line, advice) in [
        ("hexapd", "did you mean \"hexapod\""),
        ("small.toml --set stages.1.tries=0", "--set stages.1.tries=0"),
        ("small.toml --set scene.noise.sensr=1", "did you mean \"sensor\""),
        ("small.toml --set start.defaults.beta=2", "--set start.defaults.beta=2"),
        ("small.toml --threads 0", "--threads"),
        ("small.toml --generations 0", "--generations"),
        ("--resume nowhere", "there is no run here"),
        ("--resume nowhere --seed 1", "cannot be used with"),
    ] {
        let said = bench.stderr(2, &format!("evolve {line}"));
        assert!(said.contains(advice), "{line}: {said}");
    }
    assert_eq!(fs::read_dir(bench.path("")).unwrap().count(), 1);
}

#[test]
fn nothing_is_overwritten() {
    let bench = Bench::new();
    bench.expect(0, "evolve small.toml");
    let again = bench.stderr(2, "evolve small.toml --seed 1 --out runs/small-1");
    assert!(again.contains("holds a run") && again.contains("--resume"), "{again}");
    assert!(bench.stderr(2, "evolve runs/small-1").contains("--resume runs/small-1"));
    assert!(bench.stderr(2, "evolve small.toml --out runs").contains("not empty"));
    assert!(bench.stderr(2, "evolve small.toml --out small.toml").contains("as a folder"));
    assert_eq!(fs::read_dir(bench.path("runs")).unwrap().count(), 1);
    assert_eq!(bench.read("small.toml"), RECIPE);

    let second = bench.json("evolve small.toml --seed 1 --generations 1");
    assert!(second["directory"].as_str().unwrap().ends_with("small-2"));
    bench.assert_undisturbed("runs/small-1");
}

#[test]
fn a_run_whose_input_was_edited_is_not_resumed() {
    let bench = Bench::new();
    bench.expect(0, "evolve small.toml --out run --generations 1");
    let edited = bench.read("run/evolve.toml").replace("spare_neurons = 2", "spare_neurons = 1");
    fs::write(bench.path("run/evolve.toml"), &edited).unwrap();
    assert!(bench.stderr(2, "evolve --resume run").contains("changed since the run began"));
    assert_eq!(bench.read("run/evolve.toml"), edited);

    fs::remove_file(bench.path("run/evolve.toml")).unwrap();
    bench.expect(0, "evolve --resume run");
    bench.assert_undisturbed("run");
}

#[test]
fn a_run_of_a_newer_format_is_left_alone() {
    let bench = Bench::new();
    bench.expect(0, "evolve small.toml --out run");
    let newer = bench.read("run/run.jsonl").replacen("\"format\":1", "\"format\":2", 1);
    fs::write(bench.path("run/run.jsonl"), newer).unwrap();
    assert!(bench.stderr(2, "evolve --resume run").contains("has format 2"));
    bench.assert_undisturbed("run");
}
