//! Selection, descent and stages.

use std::collections::BTreeSet;

use homeon_evolution::{Genealogy, Schedule, Search, Selection, StageSpec, Variation};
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

    fn cross(&self, [one, other]: [&f64; 2], _: &mut Stream) -> f64 {
        one.midpoint(*other)
    }
}

const SELECTION: Selection =
    Selection { population: 20, elites: 2, tournament: 3, crossover: 0.0, pareto: false };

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
    let schedule = Schedule::new(&specs, false, &Key::new("stages")).unwrap();
    let last = schedule.stages()[1];
    assert_eq!((last.seconds, last.mutation.bias_sigma, last.selection.elites), (4.0, 0.5, 3));
    assert_eq!([1, 2, 3, 5].map(|generation| schedule.stage_of(generation)), [0, 0, 1, 1]);
    assert_eq!((schedule.generations(), schedule.cost(3)), (5, 2.0 * 120.0 + 48.0));
}

#[test]
fn nsga2_spreads_over_the_true_front_where_tournaments_crowd_at_one_end() {
    // Every genome from 3 to 5 is optimal, and no other.
    let front = |pareto| {
        let mut search = Search::new(Seed(5));
        for _ in 0..40 {
            let batch = search.ask(&Selection { population: 40, pareto, ..SELECTION }, &Walk, &0.3);
            let values = |x: f64| [5.0, 5.0, 3.0].map(|goal| -(x - goal).powi(2)).to_vec();
            let scores = batch.individuals.iter().map(|one| Some(values(one.genome))).collect();
            search.tell(batch, scores);
        }
        Vec::from_iter(search.front().into_iter().map(|one| one.individual.genome))
    };
    let widest_gap = |front: &[f64]| {
        let all = [&[5.0], front, &[3.0]].concat();
        all.windows(2).map(|pair| pair[0] - pair[1]).fold(0.0, f64::max)
    };
    let spread = front(true);
    assert!(spread.iter().all(|x| (2.95..5.05).contains(x)), "{spread:?}");
    assert!(widest_gap(&spread) < 0.25, "{spread:?}");
    assert!(widest_gap(&front(false)) > 1.0);
}

#[test]
fn a_child_of_crossover_names_both_parents() {
    let mut search = Search::new(Seed(6));
    advance(&mut search, &SELECTION);
    let genome = |id| {
        search.ranked().iter().find(|one| Some(one.individual.id) == id).unwrap().individual.genome
    };
    let batch = search.ask(&Selection { crossover: 1.0, ..SELECTION }, &Walk, &0.0);
    for child in &batch.individuals[2..] {
        assert_eq!(child.genome, genome(child.parent).midpoint(genome(child.mate)));
    }
}

#[test]
fn a_genealogy_forgets_dead_lines_but_no_ancestor_of_the_living() {
    let (mut search, mut whole, mut lean) =
        (Search::new(Seed(7)), Genealogy::default(), Genealogy::default());
    for _ in 0..50 {
        advance(&mut search, &SELECTION);
        whole.record(&search);
        lean.record(&search);
        lean.keep_lines_of(search.ranked().iter().map(|one| one.individual.id));
    }
    assert!(lean.size() < whole.size() / 10);
    for id in search.ranked().iter().map(|one| one.individual.id) {
        let line = lean.line(id);
        assert_eq!(line, whole.line(id));
        assert_eq!((line[0].generation, line[line.len() - 1].individual.id), (1, id));
    }
}

#[test]
fn failures_rank_by_their_promise_but_below_any_success() {
    let mut search = Search::new(Seed(8));
    let batch = search.ask(&Selection { population: 4, ..SELECTION }, &Walk, &1.0);
    search.tell(batch, vec![None, None, Some(vec![-9.0]), None]);
    search.rank_failures(|id| [None, Some(1.0), None, Some(2.0)][id as usize]);
    let order: Vec<u64> = search.ranked().iter().map(|one| one.individual.id).collect();
    assert_eq!(order, [2, 3, 1, 0]);
}
