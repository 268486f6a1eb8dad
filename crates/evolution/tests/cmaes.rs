//! CMA-ES on functions whose optimum is known.

use homeon_evolution::{Cmaes, CmaesLog, Dimension, Restart};
use homeon_input::Key;
use homeon_math::Seed;

const PLAIN: Dimension = Dimension { start: -1.0, min: -3.0, max: 3.0, log: false };

fn search(dimensions: &[Dimension], seed: u64) -> Cmaes {
    Cmaes::new(dimensions, 0.2, None, Seed(seed), &Key::default()).unwrap()
}

fn run(cmaes: &mut Cmaes, generations: u32, fitness: fn(&[f64]) -> Option<f64>) -> Vec<Restart> {
    let generation = |_| {
        let values: Vec<_> = cmaes.ask().iter().map(|vector| fitness(vector)).collect();
        cmaes.tell(&values)
    };
    (0..generations).filter_map(generation).collect()
}

fn sphere(vector: &[f64]) -> Option<f64> {
    Some(-vector.iter().map(|x| (x - 1.0).powi(2)).sum::<f64>())
}

fn is_near_ones(vector: &[f64]) -> bool {
    vector.iter().all(|x| (x - 1.0).abs() < 1e-3)
}

fn reloaded(log: &CmaesLog) -> CmaesLog {
    serde_json::from_str(&serde_json::to_string(log).unwrap()).unwrap()
}

#[test]
fn it_follows_rosenbrocks_curved_valley() {
    let mut cmaes = search(&[PLAIN; 6], 1);
    run(&mut cmaes, 420, |vector| {
        let term = |x: &[f64]| 100.0 * (x[1] - x[0] * x[0]).powi(2) + (1.0 - x[0]).powi(2);
        Some(-vector.windows(2).map(term).sum::<f64>())
    });
    assert!(is_near_ones(&cmaes.mean()), "{:?}", cmaes.mean());
}

#[test]
fn it_keeps_to_the_bounds_and_finds_an_optimum_on_them() {
    let tiny = Dimension { start: 1e-2, min: 1e-12, max: 1.0, log: true };
    let mut cmaes = search(&[PLAIN, tiny], 2);
    assert!((cmaes.mean()[0] + 1.0).abs() < 1e-12 && (cmaes.mean()[1] - 1e-2).abs() < 1e-12);
    run(&mut cmaes, 80, |vector| {
        assert!((-3.0..=3.0).contains(&vector[0]) && (1e-12..=1.0).contains(&vector[1]));
        Some(vector[0] - (vector[1].log10() + 9.0).abs())
    });
    assert!(is_near_ones(&[cmaes.mean()[0] / 3.0, cmaes.mean()[1] / 1e-9]), "{:?}", cmaes.mean());
}

#[test]
fn failures_rank_last_and_never_end_it() {
    let mut cmaes = search(&[PLAIN; 3], 3);
    run(&mut cmaes, 3, |_| None);
    run(&mut cmaes, 100, |vector| match vector {
        [x, _, _] if *x > 1.2 => Some(f64::NAN),
        [_, y, _] if *y > 1.2 => Some(f64::INFINITY),
        [_, _, z] if *z > 1.2 => None,
        _ => sphere(vector),
    });
    assert!(is_near_ones(&cmaes.mean()), "{:?}", cmaes.mean());
    for dimensions in [1, 2, 5] {
        let mut lost = search(&vec![PLAIN; dimensions], 3);
        run(&mut lost, 2000, |_| None);
        assert!(lost.ask().concat().iter().all(|x| x.abs() <= 3.0));
    }
}

#[test]
fn a_converged_search_says_so_and_widens_again() {
    let mut cmaes = search(&[PLAIN; 2], 4);
    let restart = (0..1000).find_map(|_| run(&mut cmaes, 1, sphere).pop());
    assert_eq!((restart, cmaes.restarts(), cmaes.spread()), (Some(Restart::Converged), 1, 0.2));
    assert!(is_near_ones(&cmaes.mean()));
}

#[test]
fn a_replayed_search_goes_on_with_the_same_bits() {
    // The second passes restarts, and the third keeps its axes for several generations.
    for (dimensions, generations) in [(8, 0), (2, 500), (120, 12)] {
        let mut original = search(&vec![PLAIN; dimensions], 5);
        run(&mut original, generations, sphere);
        let mut resumed = search(&vec![PLAIN; dimensions], 5);
        assert_eq!(resumed.replay(reloaded(original.log())), None);
        run(&mut original, 3, sphere);
        run(&mut resumed, 3, sphere);
        assert_eq!((resumed.ask(), resumed.log()), (original.ask(), original.log()));
        assert_eq!(resumed.restarts() > 0, dimensions == 2);
    }
    assert_ne!(search(&[PLAIN], 5).ask(), search(&[PLAIN], 6).ask());
}

#[test]
fn a_replay_that_is_one_bit_off_is_reported_and_keeps_the_progress() {
    let mut original = search(&[PLAIN; 4], 6);
    run(&mut original, 30, sphere);
    let mut log = serde_json::to_value(original.log()).unwrap();
    log["last"]["spread"] = original.spread().next_up().into();

    let mut resumed = search(&[PLAIN; 4], 6);
    let restart = resumed.replay(serde_json::from_value(log).unwrap());
    assert_eq!(restart, Some(Restart::OtherProcessor));
    assert_eq!((resumed.generations(), resumed.mean()), (30, original.mean()));
    run(&mut resumed, 60, sphere);
    assert!(is_near_ones(&resumed.mean()));
    assert_eq!(search(&[PLAIN; 4], 6).replay(reloaded(resumed.log())), None);
}

#[test]
fn unusable_settings_are_explained() {
    for (dimensions, sigma, population, advice) in [
        (vec![], 0.2, 8, "from 1 to 1000"),
        (vec![PLAIN], f64::NAN, 8, "`sigma` is out of range"),
        (vec![PLAIN], 0.2, 1, "from 4 to"),
        (vec![Dimension { log: true, ..PLAIN }], 0.2, 8, "must be positive"),
        (vec![Dimension { max: -3.0, ..PLAIN }], 0.2, 8, "is empty"),
        (vec![Dimension { start: 4.0, ..PLAIN }], 0.2, 8, "would start at 4"),
    ] {
        let refused = Cmaes::new(&dimensions, sigma, Some(population), Seed(0), &Key::default());
        assert!(refused.unwrap_err().to_string().contains(advice), "{advice}");
    }
}
