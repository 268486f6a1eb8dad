//! `homeon evolve --seeds`

use homeon_experiment::{Repeats, resume_command};
use serde_json::json;

use super::session::{Session, facts};
use crate::exit::{Exit, failure};
use crate::output::{note, print, print_json, quoted, table, warn};

/// Does the runs one after another. One in which every candidate fails does not hold up the rest.
pub fn evolve_all(session: &Session, repeats: &Repeats) -> Result<(), Exit> {
    let mut rows = vec![["seed", "generations", "fitness", "re-test"].map(String::from).to_vec()];
    let (mut runs, mut result) = (Vec::new(), Ok(()));
    for (index, seed) in repeats.seeds().enumerate() {
        let run = repeats.run(seed).map_err(|error| failure(error, Some(repeats.path())))?;
        if index == 0 {
            warn(&run.recipe().warnings());
        }
        let (directory, summary) = session.evolve(run, None, repeats.path())?;
        let of_seed = |warning| format!("seed {seed}: {warning}");
        warn(&Vec::from_iter(directory.warnings(&summary).into_iter().map(of_seed)));
        let figure =
            |value: Option<f64>| value.map_or("none".into(), |value| format!("{value:.3}"));
        rows.push(vec![
            seed.to_string(),
            summary.generations.to_string(),
            figure(summary.fitness),
            figure(summary.verified_fitness),
        ]);
        runs.push(facts(&summary, &directory));
        if summary.interrupted {
            note(format_args!("Interrupted. To continue:\n  {}", resume_command(repeats.path())));
            result = Err(Exit::Interrupted);
            break;
        }
        if summary.fitness.is_none() {
            result = Err(Exit::Failed(directory.all_failed(&directory.recipe()?)));
        }
    }
    if session.arguments.common.json {
        print_json(&json!({ "directory": repeats.path().to_string_lossy(), "runs": runs }))?;
    } else {
        let folder = quoted(repeats.path());
        print(format_args!(
            "{}\n\nTo set them beside other runs:\n  homeon compare {folder} OTHER",
            table(&rows)
        ))?;
    }
    result
}
