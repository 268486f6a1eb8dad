//! report.html: what a run found, on one page that needs no other file and runs no script.

mod html;
mod outcome;
mod search;
mod tuning;

use homeon_experiment::{AnyRecipe, Backend, RunDirectory, Scene, Trial};
use homeon_input::Error;

use self::html::Html;
use crate::{TryPlot, network_svg};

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

    if let Some(condition) = summary.as_ref().and_then(|summary| summary.stopped_by.as_ref()) {
        page.paragraph(&format!("The search ended early, because this held: {condition}"));
    }

    let task = match &recipe {
        AnyRecipe::Robot(_) => None,
        AnyRecipe::Task(recipe) => Some(recipe),
    };
    page.heading(if task.is_some() { "The best model" } else { "The best controller" });
    if summary.is_none() {
        page.paragraph("The run has not ended, so nothing is re-tested. If it has stopped:");
        page.code("homeon evolve --resume .");
    }
    if let Some(recipe) = task {
        summary.iter().for_each(|summary| tuning::result(&mut page, summary));
        tuning::parameters(&mut page, recipe, &directory.best())?;
    } else if directory.best().exists() {
        let scene = Scene::load_with(&directory.scene()?, Some(&directory.best()), &[])?;
        if let Some(summary) = &summary {
            outcome::figures(&mut page, summary, &history, &scene, recipe.fitness())?;
        }
        let retested = summary.as_ref().is_some_and(|summary| summary.retest.is_some());
        behaviour(&mut page, &scene, retested)?;
        network(&mut page, &scene);
    }
    if let Some(front) = directory.front()?.filter(|front| !front.members.is_empty()) {
        search::front(&mut page, &front, summary.as_ref());
    }
    if let Some(last) = history.last() {
        let steering = directory.steering()?;
        search::course(&mut page, &recipe, &history, &steering);
        search::repeat(&mut page, &recipe, last, &steering);
    }
    Ok(page.finish())
}

/// Draws a short try. A run that has done without Rapier's re-test is spared Rapier if it can be.
fn behaviour(page: &mut Html, scene: &Scene, retested: bool) -> Result<(), Error> {
    page.heading("What it does");
    let mut trial = Trial::new(scene);
    trial.seconds = trial.seconds.min(match scene.gait() {
        Some(_) => GAIT_SECONDS,
        None => scene.settling_seconds() + OTHER_SECONDS,
    });
    if !retested {
        trial = trial.on(Backend::fastest_for(scene)?);
    }
    let network = &scene.controller().network;
    let mut plot = TryPlot::new(&trial, network, 0);
    let outcome = trial.trace(network, 0, |row| plot.push(row));
    page.figure(&plot.svg("best.toml", &outcome));
    page.paragraph("To draw a try of full length on Rapier:");
    page.code("homeon run scene.toml --controller best.toml --plot best.svg");
    Ok(())
}

fn network(page: &mut Html, scene: &Scene) {
    page.heading("How it is wired");
    let network = &scene.controller().network;
    let slots: Vec<_> = (0..network.neurons.len()).collect();
    page.figure(&network_svg("Network of best.toml", network, &slots));
    page.paragraph(
        "Point at a neuron or a synapse for its values. To find out which of them matter:",
    );
    page.code("homeon analyze lesions . --plot lesions.svg");
}
