//! `homeon analyze basins` and `periods`

use std::collections::BTreeMap;

use homeon_experiment::csv_text;
use homeon_neuro::analysis::{Attractor, Probe, Regime, Span};
use homeon_report::{basins_svg, periods_svg};
use serde_json::{Value, json};

use super::setup::{Setup, Shape, Show};
use crate::exit::Exit;
use crate::output::table;
use crate::results::{Results, cell, words};

/// A longer list is left to --json.
const MAX_LISTED: usize = 20;

#[derive(clap::Args)]
pub struct BasinsArguments {
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    show: Show,
}

pub fn basins(arguments: &BasinsArguments) -> Result<(), Exit> {
    let job = arguments.setup.job(&Shape { spans: [2, 2], of_start: true, values: [80, 40] }, 1)?;
    let (probes, caption) = (arguments.show.probes(&job)?, job.caption("Basins of attraction"));
    let basins = job.system.basins(&job.spans, job.steps, &probes);
    let share = |count: usize| count as f64 / basins.cells.len() as f64;

    let mut lines = vec![words(["attractor", "starts"])];
    lines[0].extend(probes.iter().map(|probe| probe.name.clone()));
    for ((attractor, count), number) in basins.attractors.iter().zip(1..).take(MAX_LISTED) {
        let facts = [format!("{number}: {}", attractor.regime), percent(share(*count))];
        lines.push(
            facts.into_iter().chain(attractor.values.iter().map(|values| extent(values))).collect(),
        );
    }
    let numbers: Vec<_> = basins.cells.iter().map(|index| index.map(|index| index + 1)).collect();
    let attractors = basins.attractors.iter().map(|(attractor, count)| {
        let mut facts = attractor_json(attractor, &probes);
        facts["share"] = json!(share(*count));
        facts
    });
    let facts = basins.cells.iter().map(|index| match *index {
        Some(index) => {
            [vec![(index + 1).to_string()], regime_cells(basins.attractors[index].0.regime)]
                .concat()
        }
        None => words([""; 3]),
    });
    arguments.setup.common.deliver(Results {
        text: format!("{caption}\n{}{}", table(&lines), unlisted(basins.attractors.len())),
        json: job.json(json!({ "attractors": Value::from_iter(attractors), "cells": grid(&job.spans, &numbers) })),
        rows: Box::new(rows(&job.spans, words(["attractor", "period", "dead"]), facts)),
        svg: Box::new(|| basins_svg(caption, &job.spans, &basins)),
    })
}

pub fn periods(setup: &Setup) -> Result<(), Exit> {
    let job = setup.job(&Shape { spans: [2, 2], of_start: false, values: [81, 41] }, 1)?;
    let (regimes, caption) = (job.system.periods(&job.spans, job.steps), job.caption("Periods"));
    let mut counts = BTreeMap::new();
    regimes.iter().for_each(|&regime| *counts.entry(regime).or_insert(0_usize) += 1);
    let mut shares: Vec<_> = counts
        .into_iter()
        .map(|(regime, count)| (regime, count as f64 / regimes.len() as f64))
        .collect();
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));

    let over = Vec::from_iter(job.spans.iter().map(|span| span.knob.name.as_str())).join(" and ");
    let mut lines = vec![words([&format!("over {over}"), "cells"])];
    lines.extend(
        shares
            .iter()
            .take(MAX_LISTED)
            .map(|(regime, share)| vec![regime.to_string(), percent(*share)]),
    );
    let share_json = |(regime, share): &(Regime, f64)| json!({ "period": regime.period, "dead": regime.dead, "share": share });
    let periods: Vec<_> = regimes.iter().map(|regime| regime.period).collect();
    setup.common.deliver(Results {
        text: format!("{caption}\n{}{}", table(&lines), unlisted(shares.len())),
        json: job.json(json!({ "regimes": Value::from_iter(shares.iter().map(share_json)), "cells": grid(&job.spans, &periods) })),
        rows: Box::new(rows(&job.spans, words(["period", "dead"]), regimes.iter().map(|&regime| regime_cells(regime)))),
        svg: Box::new(|| periods_svg(caption, &job.spans, &regimes)),
    })
}

pub fn regime_json(regime: Regime) -> Value {
    json!({ "period": regime.period, "dead": regime.dead })
}

pub fn attractor_json(attractor: &Attractor, probes: &[Probe]) -> Value {
    let mut facts = regime_json(attractor.regime);
    facts["values"] =
        probes.iter().map(|probe| probe.name.clone()).zip(attractor.values.clone()).collect();
    facts
}

/// A table with a row for each cell of `spans`: its place, and then its `facts` under `headings`.
pub fn rows(
    spans: &[Span],
    headings: Vec<String>,
    facts: impl Iterator<Item = Vec<String>>,
) -> impl Iterator<Item = Vec<String>> {
    let names = spans.iter().map(|span| csv_text(&span.knob.name).into_owned());
    let row = move |(mut index, facts): (usize, Vec<String>)| {
        let place = |span: &Span| {
            let value = span.values[index % span.values.len()];
            index /= span.values.len();
            cell(Some(value))
        };
        spans.iter().map(place).chain(facts).collect()
    };
    [names.chain(headings).collect()].into_iter().chain(facts.enumerate().map(row))
}

/// A list for each value of the second span.
fn grid(spans: &[Span], cells: &[Option<usize>]) -> Value {
    cells.chunks(spans[0].values.len()).map(|row| json!(row)).collect()
}

fn regime_cells(regime: Regime) -> Vec<String> {
    vec![
        regime.period.map(|period| period.to_string()).unwrap_or_default(),
        regime.dead.to_string(),
    ]
}

fn extent(values: &[f64]) -> String {
    let [low, high] = [f64::min, f64::max]
        .map(|pick| format!("{:.3}", values.iter().copied().fold(f64::NAN, pick)));
    if low == high { low } else { format!("{low} to {high}") }
}

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

fn unlisted(count: usize) -> String {
    match count.saturating_sub(MAX_LISTED) {
        0 => String::new(),
        more => format!("\n  and {more} more, which --json lists"),
    }
}
