//! kWTA networks keep the promises of a reservoir, and their tasks measure what they say.

use homeon_input::{Error, File, Override};
use homeon_math::Seed;
use homeon_reservoir::{Ablation, Attempt, Model, Reservoir, Score, Task};

fn model(name: &str, settings: &[&str]) -> Result<Model, Error> {
    let path = format!("{}/../../models/kwta-{name}.toml", env!("CARGO_MANIFEST_DIR"));
    let set = |setting| format!("reservoir.kwta.{setting}").parse().unwrap();
    Model::load(&File::on_disk(path), &settings.iter().map(set).collect::<Vec<Override>>())
}

fn score(task: &str, model: &Model, ablation: Option<Ablation>, wants_charts: bool) -> Score {
    let task =
        Task::new(task, &["train=1000", "test=1000"].map(|text| text.parse().unwrap())).unwrap();
    task.check(model, ablation).unwrap();
    task.attempt(&Attempt { model, seed: Seed(1), ablation, wants_charts })
}

fn states(reservoir: &mut dyn Reservoir) -> Vec<Vec<f64>> {
    (0..50).map(|time| reservoir.step(&[f64::from(time % 3), 0.5]).to_vec()).collect()
}

#[test]
fn exactly_k_neurons_fire_whatever_the_noise_or_input() {
    for (winners, noise) in [(1, 0.0), (12, 0.3), (99, 1.0)] {
        let model = model("untrained", &[&format!("winners={winners}"), &format!("noise={noise}")]);
        let mut reservoir = model.unwrap().build(150, Seed(1));
        for input in [0.0, 1.0, -1e300, f64::NAN, f64::INFINITY] {
            let state = reservoir.step(&[input; 150]);
            assert_eq!(state.iter().filter(|level| **level == 1.0).count(), winners);
            assert_eq!(state.iter().sum::<f64>(), winners as f64);
        }
    }
}

#[test]
fn a_reset_or_a_copy_repeats_the_same_noisy_states() {
    let mut reservoir =
        model("sip", &["noise=0.2", "phases.0.steps=500"]).unwrap().build(2, Seed(1));
    let before = states(reservoir.as_mut());
    reservoir.adapt(&[&[1.0, 0.0], &[], &[0.0, 1.0, 1.0, 1.0]]);
    let after = states(reservoir.as_mut());
    assert_ne!(before, after);
    assert_eq!(states(reservoir.duplicate().as_mut()), states(reservoir.as_mut()));
    reservoir.reset();
    assert_eq!(states(reservoir.as_mut()), after);
}

#[test]
fn adapting_to_nothing_ends() {
    let mut reservoir = model("sip", &[]).unwrap().build(2, Seed(1));
    reservoir.adapt(&[&[], &[]]);
    assert_eq!(states(reservoir.as_mut())[0].iter().sum::<f64>(), 12.0);
}

#[test]
fn without_plasticity_a_model_is_the_untrained_one() {
    let untrained = model("untrained", &[]).unwrap();
    let ablated = score("rand4", &model("sip", &[]).unwrap(), Some(Ablation::Plasticity), false);
    assert_eq!(ablated, score("rand4", &untrained, None, false));
    assert!(
        Task::new("rand4", &[]).unwrap().check(&untrained, Some(Ablation::Plasticity)).is_err()
    );
}

#[test]
fn a_network_without_synapses_knows_only_the_present_symbol() {
    let score = score("rand4", &model("untrained", &["connectivity=0"]).unwrap(), None, false);
    for &[lag, accuracy] in &score.profiles[0].1 {
        assert!(if lag == 0.0 { accuracy == 1.0 } else { accuracy < 0.3 }, "{lag}: {accuracy}");
    }
    assert!(score.metrics[1..].iter().all(|bits| (bits - 2.0).abs() < 0.1), "{:?}", score.metrics);
}

#[test]
fn full_noise_leaves_only_what_the_silenced_neurons_tell() {
    let [accuracy, entropy, information] =
        score("rand4", &model("untrained", &["noise=1"]).unwrap(), None, false).metrics[..]
    else {
        panic!("three metrics");
    };
    assert!(accuracy < 0.7 && entropy > 9.9 && information < 0.3);
}

#[test]
fn charts_are_finite_and_change_no_metric_even_for_a_frozen_network() {
    for (task, settings) in [("markov85", &[][..]), ("parity3", &["drive=0", "connectivity=0"])] {
        let model = model("untrained", settings).unwrap();
        let drawn = score(task, &model, None, true);
        assert_eq!(drawn.metrics, score(task, &model, None, false).metrics);
        assert_eq!(drawn.charts.len(), 5);
        let series = drawn.charts.iter().flat_map(|chart| &chart.series);
        assert!(series.flat_map(|series| series.points.concat()).all(f64::is_finite));
    }
}

#[test]
fn values_out_of_range_are_refused_by_name() {
    let bad = [
        "winners=100",
        "neurons=1",
        "receptive_field=101",
        "perturbation=13",
        "noise=-1",
        "phases.0.noise=2",
        "phases.0.steps=2000000",
    ];
    for setting in bad {
        let (key, error) =
            (setting.split('=').next().unwrap(), model("sip", &[setting]).unwrap_err());
        assert!(error.to_string().contains(&format!("{key}` is out of range")), "{error}");
    }
    assert!(Task::new("parity3", &["lags=65".parse().unwrap()]).is_err());
}
