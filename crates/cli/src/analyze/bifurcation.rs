//! `homeon analyze bifurcation`

use homeon_experiment::csv_text;
use homeon_neuro::analysis::{Attractor, Probe, Stretch};
use homeon_report::{bifurcation_svg, driven_svg};
use serde_json::{Value, json};

use super::maps::{attractor_json, regime_json};
use super::setup::{Job, Setup, Shape, Show};
use crate::exit::Exit;
use crate::output::table;
use crate::results::{Results, cell, words};

/// A longer list of stretches is left to --json.
const MAX_LISTED: usize = 30;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    show: Show,
    /// Leave no time to settle: sweep to and fro in a sine of N steps, and show two cycles
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..=100_000))]
    drive: Option<u32>,
}

pub fn execute(arguments: &Arguments) -> Result<(), Exit> {
    let job =
        arguments.setup.job(&Shape { spans: [1, 1], of_start: false, values: [401; 2] }, 2)?;
    let probes = arguments.show.probes(&job)?;
    let deliver = |results: Results| arguments.setup.common.deliver(results);
    match arguments.drive {
        Some(period) => driven(&job, &probes, period as usize, deliver),
        None => settled(&job, &probes, deliver),
    }
}

fn settled(
    job: &Job,
    probes: &[Probe],
    deliver: impl Fn(Results) -> Result<(), Exit>,
) -> Result<(), Exit> {
    let (span, caption) = (&job.spans[0], job.caption("Bifurcation diagram"));
    let diagram = job.system.bifurcation(span, job.steps, probes);
    let stretches = diagram.stretches();
    let ends = |stretch: &Stretch| stretch.ends.map(|index| span.values[index]);

    let mut lines = vec![words([&span.knob.name, "rising", "falling", ""])];
    lines.extend(stretches.iter().take(MAX_LISTED).map(|stretch| {
        let [from, to] = ends(stretch);
        vec![
            if from == to { from.to_string() } else { format!("{from} to {to}") },
            stretch.rising.to_string(),
            stretch.falling.to_string(),
            if stretch.bistable { "two attractors" } else { "" }.to_owned(),
        ]
    }));
    let mut text = format!("{caption}\n{}", table(&lines));
    if stretches.len() > MAX_LISTED {
        text += &format!("\n  and {} more, which --json lists", stretches.len() - MAX_LISTED);
    }

    let stretch_json = |stretch: &Stretch| {
        let [from, to] = ends(stretch);
        let (rising, falling) = (regime_json(stretch.rising), regime_json(stretch.falling));
        json!({ "from": from, "to": to, "rising": rising, "falling": falling, "bistable": stretch.bistable })
    };
    let ways = [("rising", &diagram.rising), ("falling", &diagram.falling)];
    let mut json =
        job.json(json!({ "stretches": Value::from_iter(stretches.iter().map(stretch_json)) }));
    for (way, attractors) in ways {
        json[way] = attractors.iter().map(|attractor| attractor_json(attractor, probes)).collect();
    }

    let header = [span.knob.name.as_str(), "direction", "period", "dead"].into_iter();
    let header = header.chain(probes.iter().map(|probe| probe.name.as_str()));
    let rows_of = |way: &str, value: f64, attractor: &Attractor| -> Vec<Vec<String>> {
        let period = attractor.regime.period.map(|period| period.to_string()).unwrap_or_default();
        let facts = [cell(Some(value)), way.to_owned(), period, attractor.regime.dead.to_string()];
        let row = |point: usize| {
            let values = attractor.values.iter().map(|values| cell(Some(values[point])));
            facts.iter().cloned().chain(values).collect()
        };
        (0..attractor.values[0].len()).map(row).collect()
    };
    let rows = ways.into_iter().flat_map(|(way, attractors)| {
        span.values
            .iter()
            .zip(attractors)
            .flat_map(move |(&value, attractor)| rows_of(way, value, attractor))
    });
    deliver(Results {
        text,
        json,
        rows: Box::new(
            [header.map(|name| csv_text(name).into_owned()).collect()].into_iter().chain(rows),
        ),
        svg: Box::new(|| bifurcation_svg(caption, span, probes, &diagram)),
    })
}

fn driven(
    job: &Job,
    probes: &[Probe],
    period: usize,
    deliver: impl Fn(Results) -> Result<(), Exit>,
) -> Result<(), Exit> {
    let (span, mut caption) = (&job.spans[0], job.caption("Driven response"));
    caption.notes.push(format!("{} swings to and fro every {period} steps", span.knob.name));
    let steps = job.system.drive(span, period, job.steps, probes);
    let names: Vec<&str> = [&span.knob.name]
        .into_iter()
        .chain(probes.iter().map(|probe| &probe.name))
        .map(String::as_str)
        .collect();
    let columns: Vec<(&str, Vec<f64>)> = names
        .iter()
        .enumerate()
        .map(|(column, name)| (*name, steps.iter().map(|row| row[column]).collect()))
        .collect();

    let mut lines = vec![words(["", "min", "max"])];
    lines.extend(columns.iter().map(|(name, values)| {
        let [min, max] = [f64::min, f64::max]
            .map(|pick| format!("{:.3}", values.iter().copied().fold(f64::NAN, pick)));
        vec![(*name).to_owned(), min, max]
    }));
    let header = ["step"].iter().chain(&names).map(|name| csv_text(name).into_owned()).collect();
    let rows = steps.iter().enumerate().map(|(step, row)| {
        [step.to_string()].into_iter().chain(row.iter().map(|&value| cell(Some(value)))).collect()
    });
    deliver(Results {
        text: format!("{caption}\n{}", table(&lines)),
        json: job
            .json(json!({ "drive": period, "series": Value::from_iter(columns.iter().cloned()) })),
        rows: Box::new([header].into_iter().chain(rows)),
        svg: Box::new(|| driven_svg(caption, &columns)),
    })
}
