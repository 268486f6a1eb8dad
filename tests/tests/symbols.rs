//! What each kind of plasticity does for a kWTA network.

use homeon_input::{File, Override};
use homeon_math::Seed;
use homeon_reservoir::{Attempt, Model, Task};

const TRIES: u64 = 12;

/// The mean accuracy, entropy and mutual information.
fn means(task: &str, model: &str, settings: &[&str]) -> [f64; 3] {
    let overrides =
        |texts: &[&str]| texts.iter().map(|text| text.parse().unwrap()).collect::<Vec<Override>>();
    let path = format!("{}/../models/kwta-{model}.toml", env!("CARGO_MANIFEST_DIR"));
    let model = Model::load(&File::on_disk(path), &overrides(settings)).unwrap();
    let task = Task::new(task, &overrides(&["lags=0", "test=2000"])).unwrap();
    let attempt =
        |seed| Attempt { model: &model, seed: Seed(seed), ablation: None, wants_charts: false };
    let scores = task.attempt_all(&(1000..1000 + TRIES).map(attempt).collect::<Vec<_>>());
    [0, 1, 2]
        .map(|metric| scores.iter().map(|score| score.metrics[metric]).sum::<f64>() / TRIES as f64)
}

#[test]
fn both_rules_together_beat_each_alone_on_every_task() {
    for task in ["rand4", "markov85", "parity3"] {
        let [both, intrinsic, synaptic] = ["sip", "ip", "sp"].map(|model| means(task, model, &[]));
        let figures = format!("{task}: {both:?} {intrinsic:?} {synaptic:?}");
        assert!(both[0] > intrinsic[0].max(synaptic[0]) + 0.1, "{figures}");
        // Intrinsic plasticity gives the richest code and STDP the poorest, but neither says much.
        assert!(synaptic[1] < both[1] && both[1] < intrinsic[1], "{figures}");
        assert!(both[2] > intrinsic[2].max(synaptic[2]) + 1.0, "{figures}");
    }
}

#[test]
fn shuffled_weights_do_worse_than_both_rules_but_weak_untrained_ones_do_not() {
    let [both, shuffled, untrained] =
        ["sip", "shuffled", "untrained"].map(|model| means("parity3", model, &[])[0]);
    assert!(shuffled + 0.1 < both && both < untrained, "{shuffled} {both} {untrained}");
}

#[test]
fn a_perturbation_frees_the_network_from_a_cycle_that_ignores_its_input() {
    let [left, moved] = [0, 12]
        .map(|spikes| means("rand4", "sip", &[&format!("reservoir.kwta.perturbation={spikes}")]));
    assert!(left[0] + 0.2 < moved[0], "{left:?} {moved:?}");
}
