//! Times what a generation of 64 costs besides its simulation, for 300 and for 3,000 weights.

use std::hint::black_box;
use std::time::Instant;

use homeon_evolution::{Breeder, Encoding, Evaluation, Schedule, StageSpec};
use homeon_input::{Document, File, Key};
use homeon_math::Seed;
use homeon_neuro::Dynamics;
use serde::de::DeserializeOwned;

fn parse<T: DeserializeOwned>(text: &str) -> T {
    let file = File::in_memory("dense.toml", &format!("format = 1\n{text}"));
    Document::read(&file, &[]).and_then(|document| document.parse()).expect("the text is valid")
}

/// The best of several, since other programs may interrupt.
fn time<T>(name: &str, mut work: impl FnMut() -> T) {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    println!("  {name:<20}{:7.2} ms", 1e3 * (0..20).map(once).fold(f64::MAX, f64::min));
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for targets in [10, 100] {
        println!("{} weights", 30 * targets);
        let start = parse(&format!(
            "neurons = {{ 'in{{1..30}}' = {{ sensor = 'x' }}, 'h{{1..{targets}}}' = {{}} }}\n\
             synapses = [{{ from = 'in*', to = 'h*' }}]"
        ));
        let rules = parse("shared.synapses = [{ from = '*', to = '*', weight = [-1, 1] }]");
        let encoding = Encoding::new(&start, &rules, &Key::default())?;
        let stage: StageSpec = parse("method = 'es'\npopulation = 64");
        let schedule = Schedule::new(&[stage], false, &Key::default())?;
        let mut breeder = Breeder::new(Seed(1));
        let scores = Vec::from_iter((0..64).map(|at| Evaluation::new(Some(at.into()))));
        time("ask and tell", || {
            let batch = breeder.ask(&schedule, &encoding);
            breeder.tell(&schedule, &encoding, batch, &scores)
        });

        let genomes = || breeder.search().ranked().iter().map(|one| &one.individual.genome);
        let champion = genomes().next().ok_or("there is no champion")?;
        let network = encoding.network(champion);
        time("networks", || genomes().for_each(|one| drop(black_box(encoding.network(one)))));
        time("wiring, one lane", || Dynamics::<f32>::new(&[&network], |_| 0.0));
        time("space", || encoding.space(champion));
        time("champion's size", || encoding.blueprint(champion).expand());
        time("champion's file", || encoding.blueprint(champion).to_toml(""));
        time("checkpoint", || serde_json::to_string(&breeder.save()));
    }
    Ok(())
}
