//! Ending a try or a run early.

use super::bench::Bench;

#[test]
fn a_stopped_try_counts_only_the_time_that_was_stepped_and_skips_the_rest() {
    let bench = Bench::new();
    let stages = "--set stages=[{generations=2,population=6,elites=1,seconds=3,tries=4}]";
    let said =
        bench.stderr(1, &format!("evolve small.toml --out run {stages} --set stop_try=time>0.7"));
    assert!(said.contains("`stop_try`"), "{said}");
    let last = bench.history("run").pop().unwrap();
    assert_eq!((last.evaluations, last.simulated_seconds, last.failures), (12, 12.0, 6));
}

#[test]
fn stopping_a_try_depends_on_no_other_lane() {
    let bench = Bench::new();
    let line = "evolve small.toml --set stop_try=speed<0 --set stages.*.tries=2 --generations 4";
    bench.expect(0, &format!("{line} --out wide"));
    let mut narrow = bench.command(&format!("{line} --out narrow --threads 2"));
    assert!(narrow.env("HOMEON_SIMD", "portable").output().unwrap().status.success());
    assert_eq!(bench.results("wide"), bench.results("narrow"));

    let first = &bench.history("wide")[0];
    assert!((1..20).contains(&first.failures) && first.simulated_seconds < 40.0, "{first:?}");
    // A champion was never stopped, so `homeon run` repeats its tries.
    let tries = bench.repeat("wide/champions/0001.toml", first);
    assert_eq!(super::bench::mean(&tries, "speed"), first.metrics["speed"]);
}

#[test]
fn a_run_stops_at_its_target_and_stays_stopped_until_it_is_steered() {
    let bench = Bench::new();
    bench.expect(0, "evolve small.toml --out whole");
    let whole = bench.history("whole");
    let target = whole[3].best_fitness.unwrap();
    let reached = 1 + whole.iter().position(|row| row.best_fitness >= Some(target)).unwrap();

    let summary =
        bench.json(&format!("evolve small.toml --out run --set stop_run=fitness>={target}"));
    assert_eq!(summary["generations"], reached);
    assert!(summary["stopped_by"].is_string() && summary["verified_fitness"].is_f64());
    assert_eq!(bench.json("evolve --resume run"), summary);

    bench.expect(0, "steer run --set stop_run=fitness>100");
    bench.expect(0, "evolve --resume run");
    bench.assert_undisturbed("run");
}

#[test]
fn a_run_stops_when_its_best_fitness_has_not_risen_for_so_long() {
    let bench = Bench::new();
    let line = "evolve small.toml --set stop_run=stagnation>=3 --set retest.enabled=false";
    assert_eq!(bench.json(&format!("{line} --set fitness=0*speed"))["generations"], 4);
    assert!(
        bench.stderr(2, "evolve small.toml --set stop_run=stagnaton>3").contains("\"stagnation\"?")
    );
}
