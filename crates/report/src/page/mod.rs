//! report.html: what a run found, on one page that needs no other file and runs no script.

mod html;
mod tuning;

use homeon_experiment::{
    AnyRecipe, EngineKind, Generation, RunDirectory, Scene, Summary, Trial, Tries,
};
use homeon_input::Error;

use self::html::Html;
use crate::TryPlot;
use crate::plots::fitness_curves;

/// The most seconds of a walk that are drawn: several strides, yet quick to simulate.
const GAIT_SECONDS: f64 = 6.0;
/// The same for other scenes, after settling. A spectrum or a path takes longer to form.
const OTHER_SECONDS: f64 = 60.0;

/// The report on a run, which may be unfinished. It names no folder and no clock time.
pub fn report(directory: &RunDirectory) -> Result<String, Error> {
    let (recipe, history) = (directory.recipe()?, directory.history()?);
    let summary = directory.summary();
    let mut page = Html::new(&format!("Evolution by the recipe “{}”", directory.name()));
    let (done, planned) = (history.len(), recipe.generations());
    let evaluations = history.last().map_or(0, |row| row.evaluations);
    page.paragraph(&format!(
        "Seed {}, generation {done} of {planned}, {evaluations} evaluations. \
         Commands on this page are typed in the run's folder.",
        recipe.seed()
    ));

    let task = match &recipe {
        AnyRecipe::Robot(_) => None,
        AnyRecipe::Task(recipe) => Some(recipe),
    };
    page.heading(if task.is_some() { "The best model" } else { "The best controller" });
    match &summary {
        Some(summary) if task.is_some() => tuning::result(&mut page, summary),
        Some(summary) => result(&mut page, summary, &history),
        None => {
            page.paragraph("The run has not ended, so nothing is re-tested. If it has stopped:");
            page.code("homeon evolve --resume .");
        }
    }
    if let Some(recipe) = task {
        tuning::parameters(&mut page, recipe, &directory.best())?;
    } else if directory.best().exists() {
        let scene = Scene::load_with(&directory.scene()?, Some(&directory.best()), &[])?;
        let retested = summary.as_ref().is_some_and(|summary| summary.retest.is_some());
        behaviour(&mut page, &scene, retested)?;
    }
    if let Some(last) = history.last() {
        search(&mut page, &recipe, &history);
        page.heading("Repeating the run");
        let engine = match task {
            Some(_) => "",
            None if last.engine == EngineKind::Rapier.name() => " --engine rapier",
            None => " --engine lanes",
        };
        page.code(&format!(
            "homeon evolve evolve.toml --seed {}{engine} --generations {done} --out repeat",
            recipe.seed(),
        ));
    }
    Ok(page.finish())
}

/// The search's figures beside the re-test's.
fn result(page: &mut Html, summary: &Summary, history: &[Generation]) {
    let Some(tries) = &summary.search else {
        return page.paragraph("No candidate had a fitness: best.toml is the starting controller.");
    };
    let verdict = match (&summary.retest, summary.verified_fitness) {
        (None, _) => "It has not been re-tested on Rapier.".to_owned(),
        (Some(_), None) => {
            "It failed the re-test on Rapier, as did all other finalists.".to_owned()
        }
        (Some(_), Some(_)) => format!(
            "It came first of {} in a re-test on Rapier with fresh seeds.",
            summary.finalists
        ),
    };
    page.paragraph(&format!("best.toml is from generation {}. {verdict}", summary.best_generation));

    // The history has metrics for champions only, and a runner-up may win the re-test.
    let as_champion = (history.iter()).find(|row| {
        row.generation == summary.best_generation && row.best_fitness == summary.fitness
    });
    let names = || summary.metrics.keys();
    let headings = ["", "engine", "tries", "fitness"].map(String::from);
    let mut columns = vec![Vec::from_iter(headings.into_iter().chain(names().cloned()))];
    let metrics = names().map(|name| as_champion?.metrics.get(name).copied());
    columns.push(column("Search", tries, [summary.fitness].into_iter().chain(metrics)));
    if let (Some(tries), Some(fitness)) = (&summary.retest, summary.verified_fitness) {
        let values = [fitness].into_iter().chain(summary.metrics.values().copied());
        columns.push(column("Re-test", tries, values.map(Some)));
    }
    let row = |index: usize| columns.iter().map(|column| column[index].clone()).collect();
    page.table(&(0..columns[0].len()).map(row).collect::<Vec<_>>());
}

fn column(heading: &str, tries: &Tries, values: impl Iterator<Item = Option<f64>>) -> Vec<String> {
    let extent = format!("{} × {} s", tries.tries, tries.seconds);
    let cell = |value: Option<f64>| value.map_or("not kept".into(), |value| format!("{value:.3}"));
    [heading.to_owned(), tries.engine.clone(), extent].into_iter().chain(values.map(cell)).collect()
}

/// Draws a short try. A run that has done without Rapier's re-test is spared Rapier if it can be.
fn behaviour(page: &mut Html, scene: &Scene, retested: bool) -> Result<(), Error> {
    let mut trial = Trial::new(scene);
    trial.seconds = trial.seconds.min(match scene.gait() {
        Some(_) => GAIT_SECONDS,
        None => scene.settling_seconds() + OTHER_SECONDS,
    });
    if !retested && scene.lanes_obstacle().is_none() {
        trial.engine = EngineKind::lanes()?;
    }
    let network = &scene.controller().network;
    let mut plot = TryPlot::new(&trial, network, 0);
    let outcome = trial.trace(network, 0, |row| plot.push(row));
    page.figure(&plot.svg("best.toml", &outcome));
    page.paragraph("To draw a try of full length on Rapier:");
    page.code("homeon run scene.toml --controller best.toml --plot best.svg");
    Ok(())
}

fn search(page: &mut Html, recipe: &AnyRecipe, history: &[Generation]) {
    page.heading("The search");
    page.paragraph("Fitness is the mean over tries of:");
    page.code(recipe.fitness().text());
    page.figure(&fitness_curves(history).svg());
}
