//! The parts of a report that only a run on a task has.

use homeon_experiment::{Parameter, Summary, TaskRecipe};
use homeon_input::{Error, File};
use homeon_reservoir::Model;

use super::html::Html;

/// The best model's fitness beside the untuned one's, and its metrics.
pub fn result(page: &mut Html, summary: &Summary) {
    let (Some(tuning), Some(search)) = (&summary.tuning, &summary.search) else {
        return page.paragraph("No candidate had a fitness: best.toml is the untuned model.");
    };
    let origin = if tuning.is_mean { "the mean of the distribution after" } else { "from" };
    let verdict = match (&summary.retest, summary.verified_fitness) {
        (None, _) => "It has not been re-tested.".to_owned(),
        (Some(_), None) => "It failed the re-test, as did all other finalists.".to_owned(),
        _ => format!("It came first of {} in a re-test with fresh seeds.", summary.finalists),
    };
    page.paragraph(&format!(
        "The task is {}. best.toml is {origin} generation {}. {verdict}",
        tuning.task, summary.best_generation
    ));

    let mut rows = vec![["", "tries", "fitness"].map(String::from).to_vec()];
    for (name, tries, fitness) in [
        ("best.toml in the search", Some(search), summary.fitness),
        ("best.toml in the re-test", summary.retest.as_ref(), summary.verified_fitness),
        ("start.toml in the re-test", summary.retest.as_ref(), tuning.start_fitness),
    ] {
        let fitness = fitness.map_or("failed".to_owned(), number);
        rows.extend(tries.map(|tries| vec![name.to_owned(), tries.tries.to_string(), fitness]));
    }
    page.table(&rows);

    let occasion = if summary.verified_fitness.is_some() { "Re-test" } else { "Search" };
    let mut rows = vec![vec!["Metric".to_owned(), occasion.to_owned()]];
    rows.extend(summary.metrics.iter().map(|(name, &value)| vec![name.clone(), number(value)]));
    page.table(&rows);
}

/// Where each parameter began and where it is in the `best` model, if there is one yet.
pub fn parameters(page: &mut Html, recipe: &TaskRecipe, best: &File) -> Result<(), Error> {
    if !best.exists() {
        return Ok(());
    }
    page.paragraph("To try it on seeds that it has not seen:");
    page.code(&format!("{} --model best.toml --tries 10", recipe.command()));

    page.heading("Parameters");
    let row = |(parameter, value): (&Parameter, Option<f64>)| {
        let range = parameter.dimension;
        let scale = if range.log { ", log" } else { "" };
        vec![
            parameter.key.clone(),
            format!("{} to {}{scale}", number(range.min), number(range.max)),
            number(range.start),
            value.map_or("absent".to_owned(), number),
        ]
    };
    let mut rows = vec![["", "range", "start.toml", "best.toml"].map(String::from).to_vec()];
    let values = recipe.values_in(&Model::load(best, &[])?);
    rows.extend(recipe.parameters().iter().zip(values).map(row));
    page.table(&rows);
    Ok(())
}

/// Four significant digits, since parameters come in all sizes.
fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().expect("Rust reads the numbers it writes");
    match value.abs() {
        0.0 | 1e-3..1e3 => rounded.to_string(),
        1e3..1e7 => format!("{value:.0}"),
        _ => format!("{rounded:e}"),
    }
}
