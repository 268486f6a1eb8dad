//! What a run found, and what to type next.

use std::path::Path;
use std::time::Duration;

use homeon_experiment::{Recipe, RunDirectory, Summary, Tries};

use super::progress::span;
use crate::output::{count, quoted, table};

/// The closing summary.
pub fn closing(
    summary: &Summary,
    directory: &RunDirectory,
    recipe: &Recipe,
    elapsed: Duration,
) -> String {
    let planned = recipe.schedule().generations();
    let mut text = format!(
        "{} {} of {} in {}: {}, {} simulated.\n",
        if summary.interrupted { "Interrupted after" } else { "Finished" },
        summary.generations,
        count(planned as usize, "generation", "generations"),
        span(elapsed.as_secs_f64()),
        count(summary.evaluations as usize, "evaluation", "evaluations"),
        span(summary.simulated_seconds),
    );
    let best = directory.best();
    if let (Some(fitness), Some(tries)) = (summary.fitness, &summary.search) {
        text += &format!(
            "\nThe best controller, from generation {}, is {best}\n",
            summary.best_generation
        );
        text += &format!("  fitness {fitness:.3} in the search ({})\n", extent(tries));
    }
    if let (Some(fitness), Some(tries)) = (summary.verified_fitness, &summary.retest) {
        let rivals = summary.finalists;
        text += &format!(
            "  fitness {fitness:.3} in the re-test ({}; best of {rivals})\n",
            extent(tries)
        );
    }
    if !summary.metrics.is_empty() {
        let occasion = if summary.verified_fitness.is_some() { "re-test" } else { "search" };
        let row = |(name, value): (&String, &f64)| vec![name.clone(), format!("{value:.3}")];
        let rows: Vec<_> = summary.metrics.iter().map(row).collect();
        text += &format!("\nIts metrics in the {occasion}:\n{}\n", table(&rows));
    }
    text += &format!(
        "\nTo try it on seeds that it has not seen:\n  homeon run {} --tries 10",
        quoted(directory.path()),
    );
    if summary.interrupted || summary.generations < planned {
        text += &format!("\nTo continue the run:\n  {}", resume_command(directory.path()));
    }
    text
}

/// Why the result is less than it seems.
pub fn warnings(summary: &Summary) -> Vec<String> {
    let warning = match (summary.fitness, summary.verified_fitness) {
        (Some(_), None) if summary.retest.is_some() => {
            "every finalist failed the re-test on Rapier, so best.toml is the search's best; \
             longer or more tries in the last stage make for sturdier controllers"
        }
        (Some(search), Some(retest)) if search - retest > 0.25 * search.abs() => {
            "the re-test is far below the search, whose figure owes much to luck or to its engine; \
             try more tries, a lower `motors.max_speed`, a penalty on slip, or --engine rapier"
        }
        _ => return Vec::new(),
    };
    vec![warning.to_owned()]
}

/// The command that continues the run in `folder`.
pub fn resume_command(folder: &Path) -> String {
    format!("homeon evolve --resume {}", quoted(folder))
}

fn extent(tries: &Tries) -> String {
    format!("{}, {} of {} s", tries.engine, count(tries.tries, "try", "tries"), tries.seconds)
}
