//! The delay reservoirs' benchmark figures, each with its control, on seeds not used in tuning.

use homeon_input::{File, Override};
use homeon_math::Seed;
use homeon_reservoir::{Ablation, Attempt, Model, Score, Task};

const MODELS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../models");

fn overrides(texts: &[&str]) -> Vec<Override> {
    texts.iter().map(|text| text.parse().unwrap()).collect()
}

fn model(name: &str, changes: &[&str]) -> Model {
    Model::load(&File::on_disk(format!("{MODELS}/{name}.toml")), &overrides(changes)).unwrap()
}

/// A small line in which each node does little but pass its value to the next.
fn ring(nodes: usize, mask: &str) -> Model {
    let [nodes, mask] =
        [format!("reservoir.dcr.nodes={nodes}"), format!("reservoir.dcr.mask={mask}")];
    model("dcr-long", &[&nodes, &mask, "reservoir.dcr.theta=5"])
}

fn task(name: &str, settings: &[&str]) -> Task {
    Task::new(name, &overrides(settings)).unwrap()
}

fn scores(task: &Task, model: &Model, ablation: Option<Ablation>, tries: u64) -> Vec<Score> {
    task.check(model, ablation).unwrap();
    let attempt = |seed| Attempt { model, seed: Seed(seed), ablation, wants_charts: false };
    task.attempt_all(&(1000..1000 + tries).map(attempt).collect::<Vec<_>>())
}

/// The mean of each metric.
fn means(task: &Task, model: &Model, ablation: Option<Ablation>, tries: u64) -> Vec<f64> {
    let scores = scores(task, model, ablation, tries);
    let mean =
        |metric| scores.iter().map(|score| score.metrics[metric]).sum::<f64>() / tries as f64;
    (0..task.metric_names().len()).map(mean).collect()
}

fn narma_errors(tries: u64) -> [f64; 4] {
    let narma = task("narma10", &["lags=0"]);
    ["dcr", "dcr-plastic", "dcr-tuned", "dcr-long"]
        .map(|name| means(&narma, &model(name, &[]), None, tries)[0])
}

/// Series differ more than models do, so a few tries compare models on the same series.
#[test]
fn plasticity_tuning_and_a_longer_delay_each_lower_the_narma_error() {
    let errors @ [even, plastic, tuned, long] = narma_errors(4);
    assert!(even <= 0.18, "{errors:?}");
    assert!(plastic <= 0.95 * even && tuned <= 0.75 * even && long <= 0.6 * even, "{errors:?}");
}

#[test]
#[ignore = "takes a CPU minute"]
fn narma_errors_meet_their_targets_over_twenty_tries() {
    let errors @ [even, plastic, tuned, long] = narma_errors(20);
    assert!(plastic <= 0.14 && plastic < even && tuned <= 0.11 && long <= 0.08, "{errors:?}");
}

const SMALL: [&str; 1] = ["reservoir.dcr.nodes=40"];

#[test]
fn without_plasticity_the_plastic_model_is_the_even_one() {
    let (memory, plastic) =
        (task("memory", &["train=500", "lags=20"]), model("dcr-plastic", &SMALL));
    let even = scores(&memory, &model("dcr", &SMALL), None, 1);
    assert_eq!(scores(&memory, &plastic, Some(Ablation::Plasticity), 1), even);
    assert_ne!(scores(&memory, &plastic, None, 1), even);
}

#[test]
fn a_useless_newest_input_is_worth_one_step_of_lag() {
    let [previous, current] = ["previous", "current"].map(|newest| {
        let narma = task("narma10", &["lags=3", &format!("newest_input={newest}")]);
        scores(&narma, &ring(10, "binary"), None, 1).remove(0).profiles.remove(0).1
    });
    for lag in 0..3 {
        assert!((current[lag][1] - previous[lag + 1][1]).abs() < 0.01, "{previous:?} {current:?}");
    }
    assert!(current[0][1] > previous[0][1] + 0.03, "{previous:?} {current:?}");
}

#[test]
fn a_nearly_linear_ring_remembers_as_many_inputs_as_it_has_nodes() {
    let ring = ring(12, "uniform");
    let capacity = means(&task("memory", &["lags=60"]), &ring, None, 2)[0];
    assert!((capacity - 12.0).abs() < 0.4, "{capacity}");
}

#[test]
fn cued_outputs_follow_their_targets_only_with_feedback() {
    let fdcr = model("fdcr", &[]);
    for (name, cued) in [("cue-switch", 1), ("cue-concurrent", 2), ("cue-ramps", 2)] {
        let task = task(name, &[]);
        let with = means(&task, &fdcr, None, 1);
        let without = means(&task, &fdcr, Some(Ablation::Feedback), 1);
        assert!(with.iter().all(|&correlation| correlation >= 0.99), "{name}: {with:?}");
        assert!(
            without[..=cued].iter().all(|&correlation| correlation <= 0.7),
            "{name}: {without:?}"
        );
    }
}

#[test]
fn the_last_cue_is_held_only_with_feedback() {
    let (hold, fdcr) = (task("cue-hold", &["steps=300000", "teacher=20000"]), model("fdcr", &[]));
    let [with, without] =
        [None, Some(Ablation::Feedback)].map(|ablation| means(&hold, &fdcr, ablation, 1));
    assert!(with[0] == 1.0 && with[1] > 0.99 && with[2] == 300_000.0, "{with:?}");
    assert!(without[0] == 0.0 && without[2] < 100.0, "{without:?}");
}

#[test]
fn a_line_that_overflows_scores_finite_and_charts_change_no_metric() {
    let changes =
        ["nodes=5", "eta=1", "bias=-1", "gamma=0"].map(|change| format!("reservoir.dcr.{change}"));
    let broken = model("fdcr", &changes.each_ref().map(String::as_str));
    let working = model("fdcr", &["reservoir.dcr.nodes=5"]);
    for name in ["narma10", "memory", "cue-switch", "cue-concurrent", "cue-ramps", "cue-hold"] {
        let task = task(name, if name == "cue-hold" { &["steps=100"] } else { &[] });
        let attempt = |model, wants_charts| {
            task.attempt(&Attempt { model, seed: Seed(1), ablation: None, wants_charts })
        };
        let metrics = attempt(&broken, true).metrics;
        assert!(
            metrics.len() == task.metric_names().len()
                && metrics.iter().all(|value| value.is_finite())
        );
        assert_eq!(metrics[0], if name == "narma10" { 10.0 } else { 0.0 }, "{name}");
        let (plain, charted) = (attempt(&working, false), attempt(&working, true));
        assert!(
            plain.metrics == charted.metrics
                && plain.charts.is_empty()
                && !charted.charts.is_empty()
        );
    }
}

#[test]
fn a_model_or_a_control_that_does_not_suit_the_task_is_refused() {
    for (name, tried, ablation, message) in [
        ("narma10", "dcr", Some(Ablation::Plasticity), "no plasticity"),
        ("memory", "fdcr", Some(Ablation::Feedback), "no feedback"),
        ("cue-hold", "fdcr", Some(Ablation::Plasticity), "no plasticity"),
        ("cue-switch", "esn", None, "need a delay-coupled reservoir"),
    ] {
        let error = task(name, &[]).check(&model(tried, &[]), ablation).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}
