//! The Mackey-Glass task, and the bundled models' figures on it.

use homeon_input::{File, Override};
use homeon_math::Seed;
use homeon_reservoir::{Ablation, Attempt, Model, Score, Task};

const SHORT: [&str; 3] = ["taus=[17]", "train_steps=700", "sequences=2"];

fn overrides(changes: &[&str]) -> Vec<Override> {
    changes.iter().map(|change| change.parse().unwrap()).collect()
}

fn model(name: &str, changes: &[&str]) -> Model {
    let path = format!("{}/../models/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    Model::load(&File::on_disk(path), &overrides(changes)).unwrap()
}

fn task(settings: &[&str]) -> Task {
    Task::new("mackey-glass", &overrides(settings)).unwrap()
}

fn score(task: &Task, model: &Model, seed: u64, ablation: Option<Ablation>) -> Score {
    task.check(model, ablation).unwrap();
    task.attempt(&Attempt { model, seed: Seed(seed), ablation, wants_charts: true })
}

#[test]
fn every_bundled_network_passes_the_papers_best_figure() {
    let task = task(&["taus=[12, 14, 16, 18, 20, 22]"]);
    for name in ["esn", "bcm", "ddn", "addn"] {
        let scores = [1000, 1001, 1002].map(|seed| score(&task, &model(name, &[]), seed, None));
        let [horizon, in_margin] =
            [0, 1].map(|at| scores.iter().map(|score| score.metrics[at]).sum::<f64>() / 3.0);
        assert!(horizon >= 250.0 && in_margin > 291.21, "{name}: {horizon}, {in_margin}");
    }
}

#[test]
fn a_network_without_memory_misses_at_once() {
    let forgetful = model("esn", &["reservoir.esn.weight_scale=0", "reservoir.esn.leak=1"]);
    assert!(score(&task(&SHORT), &forgetful, 1000, None).metrics[0] < 3.0);
}

#[test]
fn without_plasticity_an_addn_is_a_ddn() {
    let [plastic, fixed] = ["untuned/addn", "untuned/ddn"].map(|name| model(name, &[]));
    let task = task(&SHORT);
    let fixed_score = score(&task, &fixed, 1000, None);
    assert!(score(&task, &plastic, 1000, Some(Ablation::Plasticity)) == fixed_score);
    assert!(score(&task, &plastic, 1000, None) != fixed_score);
    assert!(task.check(&fixed, Some(Ablation::Plasticity)).is_err());
}

#[test]
fn training_delays_are_drawn_from_the_span_and_depend_only_on_the_seed() {
    let task = task(&["random_taus=40", "warm_up=5", "train_steps=9", "test_steps=9"]);
    let taus = |name, seed| -> Vec<f64> {
        let small = model(name, &["reservoir.esn.units=8"]);
        score(&task, &small, seed, None).profiles[0].1.iter().map(|at| at[0]).collect()
    };
    let drawn = taus("esn", 1);
    assert!((12.0..13.0).contains(&drawn[0]) && (21.0..=22.0).contains(&drawn[39]), "{drawn:?}");
    assert!(drawn == taus("ddn", 1) && drawn != taus("esn", 2));
}

#[test]
fn a_model_of_another_family_can_take_the_task() {
    let dcr = model("dcr", &["reservoir.dcr.nodes=100"]);
    assert!(score(&task(&SHORT), &dcr, 1000, None).metrics[0] >= 3.0);
}

#[test]
fn impossible_settings_are_refused() {
    for setting in ["taus=[]", "taus=[nan]", "sequences=1", "warm_up=0", "ridge=-1", "tau=17"] {
        assert!(Task::new("mackey-glass", &overrides(&[setting])).is_err(), "{setting}");
    }
    let error = task(&["train_steps=500"]).check(&model("bcm", &[]), None).unwrap_err();
    assert!(error.to_string().contains("adapt_steps"));
}
