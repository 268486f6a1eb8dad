//! Selection, descent and stages.

use std::collections::BTreeSet;

use homeon_evolution::{Schedule, Search, Selection, StageSpec, Variation};
use homeon_input::Key;
use homeon_math::{Seed, Stream, normal};

/// A genome that is one number.
struct Walk;

impl Variation for Walk {
    type Genome = f64;
    type Settings = f64;

    fn founder(&self, _: usize, sigma: &f64, stream: &mut Stream) -> f64 {
        sigma * normal(stream)
    }

    fn child(&self, parent: &f64, sigma: &f64, stream: &mut Stream) -> f64 {
        parent + sigma * normal(stream)
    }
}

const SELECTION: Selection = Selection { population: 20, elites: 2, tournament: 3 };

fn advance(search: &mut Search<f64>, selection: &Selection) {
    let batch = search.ask(selection, &Walk, &0.3);
    let scores = batch.individuals.iter().map(|one| Some(vec![-(one.genome - 5.0).abs()]));
    let scores = scores.collect();
    search.tell(batch, scores);
}

#[test]
fn tournaments_climb_where_blind_choice_does_not() {
    let best = |tournament| {
        let mut search = Search::new(Seed(1));
        (0..25)
            .for_each(|_| advance(&mut search, &Selection { tournament, elites: 0, ..SELECTION }));
        search.ranked()[0].individual.genome
    };
    assert!((best(3) - 5.0).abs() < 0.1);
    assert!((best(1) - 5.0).abs() > 1.0);
}

#[test]
fn elites_keep_their_ids_and_children_get_new_ones() {
    let mut search = Search::new(Seed(2));
    let mut ids = BTreeSet::new();
    for _ in 0..10 {
        let before: Vec<_> = search.ranked().iter().map(|one| one.individual.clone()).collect();
        let batch = search.ask(&SELECTION, &Walk, &0.3);
        let (elites, children) = batch.individuals.split_at(before.len().min(2));
        assert_eq!(elites, &before[..elites.len()]);
        for child in children {
            assert!(ids.insert(child.id));
            let has_parent = before.iter().any(|parent| Some(parent.id) == child.parent);
            assert_eq!(has_parent, !before.is_empty());
        }
        advance(&mut search, &SELECTION);
    }
}

#[test]
fn a_search_read_back_continues_as_it_would_have() {
    let (mut steady, mut reloaded) = (Search::new(Seed(3)), Search::new(Seed(3)));
    for _ in 0..10 {
        advance(&mut steady, &SELECTION);
        advance(&mut reloaded, &SELECTION);
        reloaded = serde_json::from_str(&serde_json::to_string(&reloaded).unwrap()).unwrap();
    }
    assert_eq!(steady, reloaded);
}

#[test]
fn failures_and_nan_rank_last() {
    let mut search = Search::new(Seed(4));
    let batch = search.ask(&Selection { population: 5, ..SELECTION }, &Walk, &1.0);
    let scores = [Some(f64::NAN), None, Some(-9.0), Some(f64::INFINITY), Some(1.0)];
    search.tell(batch, scores.map(|score| score.map(|score| vec![score])).into());
    let order: Vec<u64> = search.ranked().iter().map(|one| one.individual.id).collect();
    assert_eq!(order, [4, 2, 0, 1, 3]);
}

#[test]
fn a_stage_inherits_what_it_leaves_out() {
    let specs = r#"[
        { "generations": 2, "population": 30, "seconds": 4.0, "bias_sigma": 0.5 },
        { "generations": 3, "tries": 2, "population": 6 }
    ]"#;
    let specs: Vec<StageSpec> = serde_json::from_str(specs).unwrap();
    let schedule = Schedule::new(&specs, &Key::new("stages")).unwrap();
    let last = schedule.stages()[1];
    assert_eq!((last.seconds, last.mutation.bias_sigma, last.selection.elites), (4.0, 0.5, 3));
    assert_eq!([1, 2, 3, 5].map(|generation| schedule.stage_of(generation)), [0, 0, 1, 1]);
    assert_eq!((schedule.generations(), schedule.cost(3)), (5, 2.0 * 120.0 + 48.0));
}
