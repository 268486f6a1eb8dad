//! Changing a run's settings, and still repeating it exactly.

use std::fs;
use std::sync::atomic::AtomicBool;

use homeon_experiment::{Progress, Run};

use super::bench::Bench;

const CHANGES: &str = "--set stages.0.population=12 --set fitness=speed";

#[test]
fn a_running_evolution_changes_at_its_next_generation_as_a_stopped_one_does() {
    let bench = Bench::new();
    bench.expect(0, "evolve small.toml --out stopped --generations 3");
    bench.expect(0, &format!("steer stopped {CHANGES}"));
    assert!(bench.json("steer stopped")["steering"][0]["generation"].is_null());
    bench.expect(0, "evolve --resume stopped");
    assert_eq!(bench.json("steer stopped")["steering"][0]["generation"], 4);
    let history = bench.history("stopped");
    assert_eq!([2, 3].map(|row| history[row].evaluations), [60, 72]);
    assert_eq!(history[3].best_fitness, Some(history[3].metrics["speed"]));
    assert_ne!(history[2].best_fitness, Some(history[2].metrics["speed"]));

    bench.expect(0, "evolve small.toml --out live --generations 1");
    let steer = |news: Progress| {
        if matches!(news, Progress::Generation(row) if row.generation == 3) {
            bench.expect(0, &format!("steer live {CHANGES}"));
        }
    };
    Run::resume(&bench.path("live"))
        .unwrap()
        .evolve(None, &AtomicBool::new(false), &steer)
        .unwrap();
    assert_eq!(bench.results("live"), bench.results("stopped"));
}

#[test]
fn a_steered_run_is_replayed_and_recovered_exactly() {
    let bench = Bench::new();
    bench.expect(0, "evolve small.toml --out run --generations 2");
    bench.expect(0, &format!("steer run {CHANGES}"));
    bench.expect(0, "evolve --resume run --generations 9");
    bench.expect(0, "steer run --set stages.1.method=cmaes --set stages.1.generations=6");
    bench.expect(0, "steer run --set retest.tries=1");
    assert_eq!(bench.json("evolve --resume run")["generations"], 14);
    let steered = bench.results("run");

    bench.expect(0, "evolve --replay run --out again");
    assert_eq!(bench.results("again"), steered);
    assert_eq!(bench.json("steer again"), bench.json("steer run"));

    fs::remove_dir_all(bench.path("run/checkpoints")).unwrap();
    bench.expect(0, "evolve --resume run");
    assert_eq!(bench.results("run"), steered);

    // Without its log, no checkpoint of the steered run may be built on.
    fs::remove_file(bench.path("run/steering.jsonl")).unwrap();
    assert!(bench.stderr(0, "evolve --resume run").contains("does not match steering.jsonl"));
    bench.assert_undisturbed("run");
}

#[test]
fn the_best_is_never_chosen_by_a_formula_that_no_longer_holds() {
    let bench = Bench::new();
    bench.expect(0, "evolve small.toml --out run --generations 2 --set retest.enabled=false");
    bench.expect(0, "steer run --set fitness=speed-100");
    let summary = bench.json("evolve --resume run --generations 4");
    assert!(summary["fitness"].as_f64().unwrap() < -99.0);
}

#[test]
fn a_faulty_change_is_refused_at_once_and_leaves_no_trace() {
    let bench = Bench::new();
    bench.expect(0, "evolve small.toml --out run --generations 9");
    for (change, advice) in [
        ("stages.1.tries=0", "from 1 to"),
        ("stages.1.treis=2", "did you mean \"tries\""),
        ("stages.2.tries=2", "from 0 to 1"),
        ("fitness=sped", "did you mean \"speed\""),
        ("stages.1.method=nsga2", "needs objectives"),
        ("seed=3", "cannot change within a run"),
        ("scene.seconds=3", "cannot change within a run"),
        ("constraints.modules.leg.new_synapses=3", "cannot change within a run"),
    ] {
        let said = bench.stderr(2, &format!("steer run --set {change}"));
        assert!(said.contains(advice) && said.contains(&format!("--set {change}")), "{said}");
    }
    assert!(bench.stderr(2, "steer nowhere --set fitness=speed").contains("no run here"));
    assert!(!bench.path("run/steering.jsonl").exists());

    assert!(bench.stderr(0, "steer run --set stages.0.population=30").contains("changes nothing"));
    bench.expect(0, "evolve --resume run");
    bench.assert_undisturbed("run");
    fs::write(
        bench.path("run/steering.jsonl"),
        bench.read("run/steering.jsonl").replace("=30", "=31"),
    )
    .unwrap();
    assert!(bench.stderr(2, "evolve --resume run").contains("steering is damaged"));
}
