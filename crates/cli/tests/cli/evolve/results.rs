//! What a run leaves behind.

use std::fs;

use homeon_experiment::{AnyRecipe, Bundled, RunDirectory};
use serde_json::Value;

use super::bench::{Bench, GENERATIONS};

/// The recipe's fitness, from the tries of `homeon run`.
fn fitness(run: &Value) -> f64 {
    let of_try = |one: &Value| {
        let metric = |name| one["metrics"][name].as_f64().unwrap();
        metric("speed") - 0.5 * metric("drift").abs()
    };
    let tries = run["tries"].as_array().unwrap();
    tries.iter().map(of_try).sum::<f64>() / tries.len() as f64
}

#[test]
fn files_depend_on_the_seed_but_not_on_threads_or_instruction_set() {
    let bench = Bench::new();
    bench.expect(0, "evolve small.toml --out two --threads 2");
    bench.assert_undisturbed("two");
    let mut portable = bench.command("evolve small.toml --out portable");
    assert!(portable.env("HOMEON_SIMD", "portable").output().unwrap().status.success());
    bench.assert_undisturbed("portable");

    bench.expect(0, "evolve small.toml --out other --seed 6");
    assert_ne!(bench.read("other/history.csv"), bench.read("two/history.csv"));
}

#[test]
fn saved_controllers_reproduce_their_recorded_fitness() {
    let bench = Bench::new();
    let summary = bench.json("evolve small.toml --out run --set stages.0.insert_neuron=1");
    let best = bench.read("run/best.toml");
    let commands: Vec<_> =
        best.lines().filter_map(|line| line.strip_prefix("#   homeon ")).collect();
    assert_eq!(commands.len(), 2);
    for (command, key) in commands.into_iter().zip(["fitness", "verified_fitness"]) {
        let command = command.replace("scene.toml", "run/scene.toml").replace("best", "run/best");
        assert_eq!(fitness(&bench.json(&command)), summary[key].as_f64().unwrap(), "{key}");
    }

    let named = bench.json("run run/scene.toml --controller run/best.toml --seconds 1");
    assert_eq!(bench.json("run run --seconds 1"), named);
    assert!(bench.stderr(0, "run run/scene.toml --seconds 1").contains("scene's own controller"));
    bench.expect(2, "run run --trace run/history.csv");

    let history = RunDirectory::open(&bench.path("run")).unwrap().history().unwrap();
    assert!(history.iter().any(|row| row.neurons > 54), "no champion has a new neuron");
    for row in history {
        let run = bench.json(&format!(
            "run run/scene.toml --controller run/champions/{:04}.toml \
             --engine {} --seed {} --tries {} --seconds {}",
            row.generation, row.engine, row.seed, row.tries, row.seconds
        ));
        assert_eq!(Some(fitness(&run)), row.best_fitness);
        assert_eq!(run["metrics"]["slip"], row.metrics["slip"]);
    }
}

#[test]
fn the_summary_counts_what_was_simulated_and_names_the_best_of_the_last_stage() {
    let bench = Bench::new();
    let summary = bench.json("evolve small.toml --set retest.enabled=false");
    assert_eq!(summary["engine"], "lanes");
    assert_eq!(summary["generations"], GENERATIONS);
    assert_eq!(summary["evaluations"], 8 * 20 + 4 * 8 * 2);
    assert_eq!(summary["simulated_seconds"], 224.0);
    assert_eq!(summary["verified_fitness"], Value::Null);

    let directory = RunDirectory::open(&bench.path("runs/small-1")).unwrap();
    let history = directory.history().unwrap();
    let last_stage = history.iter().filter(|row| row.stage == 1).filter_map(|row| row.best_fitness);
    assert_eq!(summary["fitness"], last_stage.fold(f64::MIN, f64::max));
    assert_eq!(summary["fitness"], directory.summary().unwrap().fitness.unwrap());
    assert!(history[7].mean_fitness > history[0].mean_fitness);
}

#[test]
fn the_reader_leaves_out_a_row_that_is_being_written() {
    let bench = Bench::new();
    bench.expect(0, "evolve small.toml --out run --generations 2");
    fs::write(bench.path("run/history.csv"), bench.read("run/history.csv") + "3,0,0.1").unwrap();
    assert_eq!(RunDirectory::open(&bench.path("run")).unwrap().history().unwrap().len(), 2);
}

#[test]
fn a_run_holds_its_overrides_and_can_be_repeated_from_its_own_copies() {
    let bench = Bench::new();
    let changes = "--seed 9 --set scene.noise.sensor=0.05 --set start.defaults.delta=0.15";
    bench.expect(0, &format!("evolve small.toml --generations 2 --out first {changes}"));
    assert!(bench.read("first/scene.toml").contains("sensor = 0.05"));
    assert!(bench.read("first/best.toml").contains("delta = 0.15"));
    bench.expect(0, "evolve first/evolve.toml --generations 2 --out second");
    assert_eq!(bench.read("first/history.csv"), bench.read("second/history.csv"));
}

#[test]
fn a_search_on_rapier_stays_there_when_it_is_resumed() {
    let bench = Bench::new();
    let small = "--set stages.0.population=3 --set retest.enabled=false";
    bench
        .expect(0, &format!("evolve small.toml --out run --engine rapier --generations 1 {small}"));
    assert_eq!(bench.json("evolve --resume run --generations 2")["engine"], "rapier");
    assert_eq!(bench.read("run/history.csv").matches(",rapier,").count(), 2);
}

#[test]
fn a_fitness_that_is_never_finite_is_counted_and_does_not_end_the_run() {
    let bench = Bench::new();
    let said = bench.stderr(1, "evolve small.toml --out run --generations 3 --set fitness=speed/0");
    assert!(said.contains("every candidate fell"), "{said}");
    let history = RunDirectory::open(&bench.path("run")).unwrap().history().unwrap();
    let failures: Vec<_> = history.iter().map(|row| (row.failures, row.best_fitness)).collect();
    assert_eq!(failures, [(20, None); 3]);
    bench.expect(0, "check run/best.toml");
}

#[cfg(unix)]
#[test]
fn the_suggested_commands_work_in_a_shell_whatever_the_folder_is_called() {
    let bench = Bench::new();
    let folder = "-it's a $run;";
    let mut first = bench.command("evolve small.toml --generations 1 --set scene.seconds=0.1");
    let said = String::from_utf8(first.arg(format!("--out={folder}")).output().unwrap().stdout);
    for arguments in said.unwrap().lines().filter_map(|line| line.strip_prefix("  homeon ")) {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("\"$0\" {arguments}"), crate::support::HOMEON]);
        assert!(
            shell.current_dir(bench.path("")).output().unwrap().status.success(),
            "{arguments}"
        );
    }
    bench.assert_undisturbed(folder);
}

#[test]
fn every_bundled_recipe_starts() {
    let bench = Bench::new();
    let for_task = "--generations 1 --set cmaes.population=4 --set cmaes.tries=1";
    let for_robot = "--generations 1 --set stages.0.seconds=0.1 \
                --set stages.0.population=5 --set stages.0.elites=1";
    let recipes = Bundled::Recipe.list();
    assert!(recipes.len() >= 3);
    for (name, _) in recipes {
        let tiny = match AnyRecipe::load(&Bundled::Recipe.get(name).unwrap(), &[]).unwrap() {
            AnyRecipe::Robot(_) => for_robot,
            AnyRecipe::Task(_) => for_task,
        };
        let summary = bench.json(&format!("evolve {name} {tiny} --set retest.enabled=false"));
        assert!(summary["fitness"].is_f64(), "{name}");
    }
}
