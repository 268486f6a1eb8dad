//! What a run found, and what to type next.

use std::path::Path;
use std::time::Duration;

use homeon_experiment::{AnyRecipe, RunDirectory, Summary, Tries};
use homeon_input::Error;

use super::progress::span;
use crate::output::{count, quoted, table};

/// The closing summary.
pub fn closing(
    summary: &Summary,
    directory: &RunDirectory,
    recipe: &AnyRecipe,
    elapsed: Duration,
) -> String {
    let planned = recipe.generations();
    let (subject, simulated) = match recipe {
        AnyRecipe::Robot(_) => {
            ("controller", format!(", {} simulated", span(summary.simulated_seconds)))
        }
        AnyRecipe::Task(_) => ("model", String::new()),
    };
    let mut text = format!(
        "{} {} of {} in {}: {}{simulated}.\n",
        if summary.interrupted { "Interrupted after" } else { "Finished" },
        summary.generations,
        count(planned as usize, "generation", "generations"),
        span(elapsed.as_secs_f64()),
        count(summary.evaluations as usize, "evaluation", "evaluations"),
    );
    if let Some(condition) = &summary.stopped_by {
        text += &format!("It stopped early, because {condition}\n");
    }
    if let Ok(Some(front)) = directory.front() {
        let size = count(front.members.len(), "controller", "controllers");
        let path = directory.path().join("pareto.csv");
        text += &format!("\nThe Pareto front has {size}, listed in {}\n", path.display());
    }
    let best = directory.best();
    if let (Some(fitness), Some(tries)) = (summary.fitness, &summary.search) {
        let is_mean = summary.tuning.as_ref().is_some_and(|tuning| tuning.is_mean);
        text += &format!(
            "\nThe best {subject}, {} generation {}, is {best}\n",
            if is_mean { "the mean after" } else { "from" },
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
    if let Some(fitness) = start_fitness(summary) {
        text += &format!("  fitness {fitness:.3} for the untuned model in the same tries\n");
    }
    if !summary.metrics.is_empty() {
        let occasion = if summary.verified_fitness.is_some() { "re-test" } else { "search" };
        let row = |(name, value): (&String, &f64)| vec![name.clone(), format!("{value:.3}")];
        let rows: Vec<_> = summary.metrics.iter().map(row).collect();
        text += &format!("\nIts metrics in the {occasion}:\n{}\n", table(&rows));
    }
    let command = match recipe {
        AnyRecipe::Robot(_) => format!("homeon run {}", quoted(directory.path())),
        AnyRecipe::Task(recipe) => format!("{} --model {}", recipe.command(), quoted(best.path())),
    };
    text += &format!("\nTo try it on seeds that it has not seen:\n  {command} --tries 10");
    if summary.interrupted || (summary.generations < planned && summary.stopped_by.is_none()) {
        text += &format!("\nTo continue the run:\n  {}", resume_command(directory.path()));
    }
    text
}

/// Why the result is less than it seems.
pub fn warnings(summary: &Summary) -> Vec<String> {
    let is_task = summary.tuning.is_some();
    let warning = match (summary.fitness, summary.verified_fitness) {
        (Some(_), None) if is_task && summary.retest.is_some() => {
            "every finalist failed the re-test, so best.toml is the search's best; \
             more `cmaes.tries` make for sturdier models"
        }
        (_, Some(retest)) if start_fitness(summary).is_some_and(|start| start > retest) => {
            "the untuned model, start.toml, did better in the re-test than every finalist; \
             try more generations, more `cmaes.tries` or a smaller `cmaes.sigma`"
        }
        (Some(search), Some(retest)) if is_task && is_far_below(retest, search) => {
            "the re-test is far below the search, whose figure owes much to luck; \
             try more `cmaes.tries`"
        }
        (Some(_), None) if summary.retest.is_some() => {
            "every finalist failed the re-test on Rapier, so best.toml is the search's best; \
             longer or more tries in the last stage make for sturdier controllers"
        }
        (Some(search), Some(retest)) if is_far_below(retest, search) => {
            "the re-test is far below the search, whose figure owes much to luck or to its engine; \
             try more tries, a lower `motors.max_speed`, a penalty on slip, or --engine rapier"
        }
        _ => return Vec::new(),
    };
    vec![warning.to_owned()]
}

/// The error of a run in which no candidate had a fitness.
pub fn all_failed(directory: &RunDirectory, recipe: &AnyRecipe) -> Error {
    let start = quoted(directory.start().path());
    let (message, suspects, command) = match recipe {
        AnyRecipe::Robot(recipe) => (
            "every candidate fell, diverged, was stopped or had no finite fitness",
            "the fitness formula and any `stop_try`",
            format!("homeon run {} --controller", quoted(recipe.scene().file().path())),
        ),
        AnyRecipe::Task(recipe) => (
            "every candidate was an invalid model or had no finite fitness",
            "the fitness formula and the ranges",
            format!("{} --model", recipe.command()),
        ),
    };
    (Error::new(message).at(directory.path().display()))
        .help(format!("check {suspects}, and see what happens with: {command} {start}"))
}

/// The command that continues the run in `folder`.
pub fn resume_command(folder: &Path) -> String {
    format!("homeon evolve --resume {}", quoted(folder))
}

fn start_fitness(summary: &Summary) -> Option<f64> {
    summary.tuning.as_ref()?.start_fitness
}

fn is_far_below(retest: f64, search: f64) -> bool {
    search - retest > 0.25 * search.abs()
}

fn extent(tries: &Tries) -> String {
    let number = count(tries.tries, "try", "tries");
    if tries.seconds > 0.0 {
        format!("{}, {number} of {} s", tries.engine, tries.seconds)
    } else {
        number
    }
}
