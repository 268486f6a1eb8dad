//! One recipe over several seeds.

use std::fs;

use super::bench::Bench;

#[test]
fn each_seed_is_the_run_that_it_would_be_alone_and_all_resume_together() {
    let bench = Bench::new();
    let first = bench.json("evolve small.toml --seeds 4..6 --out all --generations 2");
    assert_eq!(first["runs"].as_array().unwrap().len(), 3);
    // As if a crash had come before the last one began.
    fs::remove_dir_all(bench.path("all/seed-6")).unwrap();
    let runs = bench.json("evolve --resume all")["runs"].clone();
    assert_eq!([0, 1, 2].map(|index| runs[index]["seed"].as_u64().unwrap()), [4, 5, 6]);
    assert_eq!(runs[2]["generations"], 12);
    bench.assert_undisturbed("all/seed-5");
    assert_ne!(bench.read("all/seed-4/history.csv"), bench.read("all/seed-5/history.csv"));

    assert!(bench.stderr(2, "evolve small.toml --seeds 1..2 --out all").contains("--resume"));
    assert!(bench.stderr(2, "steer all").contains("seed-N"));
}

#[test]
fn faulty_seeds_are_refused_before_anything_is_written() {
    let bench = Bench::new();
    for seeds in ["3..1", "1..", "a..b", "1,2", "0..1000", "1..2 --seed 1", "9223372036854775808"] {
        bench.expect(2, &format!("evolve small.toml --seeds {seeds}"));
    }
    assert!(!bench.path("runs").exists());
}
