//! The evolution strategy, on the weights of a dense controller.

use homeon_evolution::{Batch, Breeder, Encoding, Evaluation, Genome, Schedule, StageSpec};
use homeon_input::{Document, File, Key};
use homeon_math::Seed;
use homeon_neuro::Blueprint;
use serde::de::DeserializeOwned;

const SEED: Seed = Seed(1);
const DENSE: &str = r#"
neurons = { "in{1..25}" = { sensor = "x" }, "out{1..20}" = { kind = "tanh" } }
synapses = [{ from = "in*", to = "out*" }, { from = "out*", to = "out1" }]
"#;

fn parse<T: DeserializeOwned>(text: &str) -> T {
    let file = File::in_memory("test.toml", &format!("format = 1\n{text}"));
    Document::read(&file, &[]).unwrap().parse().unwrap()
}

struct Rig {
    encoding: Encoding,
    schedule: Schedule,
    breeder: Breeder,
    /// Of each weight, either way from 0.
    reach: f64,
}

impl Rig {
    fn new(reach: f64, stages: &str) -> Self {
        let rules = format!(
            "[shared]\nfixed_biases = ['*']\n\
             synapses = [{{ from = 'in*', to = '*', weight = [-{reach}, {reach}] }}]"
        );
        let encoding = Encoding::new(&parse(DENSE), &parse(&rules), &Key::default()).unwrap();
        let specs: Vec<StageSpec> = serde_json::from_str(stages).unwrap();
        let schedule = Schedule::new(&specs, false, &Key::default()).unwrap();
        schedule.check_for(&encoding, &Key::default()).unwrap();
        Self { encoding, schedule, breeder: Breeder::new(SEED), reach }
    }

    fn weights(&self, genome: &Genome) -> Vec<f64> {
        self.encoding.network(genome).synapses.iter().map(|one| one.weight / self.reach).collect()
    }

    /// The mean square of the way to a goal. It is 0.125 at the start.
    fn error(&self, genome: &Genome) -> f64 {
        let weights = self.weights(genome).into_iter().zip(0..);
        weights.map(|(weight, at)| (weight - 0.5 * f64::from(at).sin()).powi(2) / 500.0).sum()
    }

    fn ask(&self) -> Batch<Genome> {
        self.breeder.ask(&self.schedule, &self.encoding)
    }

    fn mean(&self) -> Genome {
        self.ask().individuals.swap_remove(0).genome
    }

    /// `judge` gets each candidate's place and error.
    fn advance(&mut self, generations: u32, judge: fn(usize, f64) -> Evaluation<'static>) {
        for _ in 0..generations {
            let batch = self.ask();
            let members = batch.individuals.iter().enumerate();
            let scores =
                Vec::from_iter(members.map(|(at, one)| judge(at, self.error(&one.genome))));
            self.breeder.tell(&self.schedule, &self.encoding, batch, &scores);
        }
    }
}

fn honest(_: usize, error: f64) -> Evaluation<'static> {
    Evaluation::new(Some(-error))
}

fn stopped(_: usize, error: f64) -> Evaluation<'static> {
    let mut evaluation = Evaluation::new(None);
    evaluation.promise = Some(-error);
    evaluation
}

const ES: &str = r#"[{ "method": "es", "population": 64, "generations": 600 }]"#;

#[test]
fn it_solves_500_dimensions_where_blind_ranks_do_not() {
    let error = |reach, judge| {
        let mut rig = Rig::new(reach, ES);
        assert_eq!((rig.encoding.choices().parameters(), rig.ask().individuals.len()), (500, 64));
        rig.advance(600, judge);
        rig.error(&rig.mean())
    };
    // In the narrow range, the grid that mutation keeps to would leave an error of about 0.02.
    for reach in [1.0, 0.002] {
        let error = error(reach, honest);
        assert!(error < 0.002, "{error} at {reach}");
    }
    assert!(error(1.0, |at, _| Evaluation::new(Some(at as f64))) > 0.1);
}

#[test]
fn failures_rank_last_and_by_their_promise() {
    let mean = |judge| {
        let mut rig = Rig::new(1.0, ES);
        rig.advance(5, judge);
        rig.mean()
    };
    assert_eq!(mean(stopped), mean(honest));
    assert_eq!(
        mean(|at, error| if at % 3 == 0 { stopped(at, error - 9.0) } else { honest(at, error) }),
        mean(|at, error| honest(at, if at % 3 == 0 { error + 9.0 } else { error })),
    );
}

#[test]
fn a_tie_leaves_the_mean_alone() {
    let mut rig = Rig::new(1.0, ES);
    rig.advance(5, honest);
    let before = rig.mean();
    rig.advance(2, |_, _| Evaluation::new(Some(1.0)));
    rig.advance(2, |_, _| Evaluation::new(None));
    assert_eq!(rig.mean(), before);
}

#[test]
fn sigma_shrinks_from_its_first_share_of_the_range_to_its_last() {
    let stages = r#"[{ "method": "es", "generations": 3, "sigma": 0.04, "final_sigma": 0.01 }]"#;
    let mut rig = Rig::new(1.0, stages);
    for expected in [0.08, 0.04, 0.02] {
        let batch = rig.ask();
        let [plus, minus] = [2, 3].map(|at| rig.weights(&batch.individuals[at].genome));
        let squares = plus.iter().zip(minus).map(|(plus, minus)| (plus - minus).powi(2) / 2000.0);
        assert!((squares.sum::<f64>().sqrt() / expected - 1.0).abs() < 0.1);
        rig.advance(1, honest);
    }
}

#[test]
fn a_restored_search_goes_on_exactly_through_all_stages() {
    let stages = r#"[{ "method": "es", "population": 16, "generations": 4 },
        { "population": 7, "sigma": 0.01 }, { "method": "tournament" }, { "method": "es" }]"#;
    let (mut steady, mut broken) = (Rig::new(1.0, stages), Rig::new(1.0, stages));
    for _ in 0..16 {
        steady.advance(1, honest);
        broken.advance(1, honest);
        let text = serde_json::to_string(&broken.breeder.save()).unwrap();
        let saved = serde_json::from_str(&text).unwrap();
        broken.breeder = Breeder::restore(saved, &broken.encoding, SEED).unwrap().0;
        assert_eq!(text, serde_json::to_string(&steady.breeder.save()).unwrap());
    }
}

#[test]
fn the_mean_is_the_favourite_and_passes_to_the_next_stage() {
    for next in ["es", "cmaes", "tournament"] {
        let mut rig = Rig::new(
            1.0,
            &format!(
                r#"[{{ "method": "es", "population": 16, "generations": 4, "elites": 0 }},
                {{ "method": "{next}" }}]"#
            ),
        );
        rig.advance(3, honest);
        let mean = rig.mean();
        rig.advance(1, |at, _| Evaluation::new(Some(f64::from(at > 1))));
        assert_eq!(rig.breeder.contenders().next().unwrap().individual.genome, mean);
        let [before, after] = [mean, rig.mean()].map(|genome| rig.weights(&genome));
        assert!(before.iter().zip(after).all(|(a, b)| (a - b).abs() < 0.0015), "{next}");
    }
}

#[test]
fn a_saved_controller_has_the_same_network_and_the_same_free_weights() {
    let mut rig = Rig::new(1.0, ES);
    rig.advance(3, honest);
    let text = rig.encoding.blueprint(&rig.mean()).to_toml("");
    let saved: Blueprint = parse(text.strip_prefix("format = 1").unwrap());
    assert_eq!(saved.expand().unwrap(), rig.encoding.network(&rig.mean()));
    assert_eq!(saved.synapses.len(), 500);
}
