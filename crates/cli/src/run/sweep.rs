//! `homeon run --sweep`

use std::io::Write;

use homeon_experiment::{Metrics, Outcome, Scene, Trial, csv_text};
use homeon_input::Error;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::json;

use super::Arguments;
use super::range::SweepRange;
use crate::exit::Exit;
use crate::output::{count, print, print_json, save, table, warn};

/// The tries with one value.
#[derive(Serialize)]
struct Row {
    value: f64,
    /// How many ended early.
    failed: usize,
    metrics: Metrics,
    min: Metrics,
    max: Metrics,
}

pub fn execute(arguments: &Arguments, range: &SweepRange) -> Result<(), Exit> {
    let (values, scenes) = load(arguments, range)?;
    let trials: Vec<_> =
        scenes.iter().map(|scene| arguments.trial(scene)).collect::<Result<_, _>>()?;
    warn(&scenes[0].robot().warnings);

    let (seeds, engine) = (arguments.seeds(), trials[0].engine);
    let run = |(trial, &value): (&Trial, _)| {
        Row::new(value, &trial.run(&[&trial.scene.controller().network], &seeds)[0])
    };
    let rows: Vec<_> = trials.par_iter().zip(&values).with_max_len(1).map(run).collect();

    // Printing comes first, so that a file that cannot be written loses no result.
    if arguments.common.json {
        let (key, tries) = (&range.key, seeds.len());
        print_json(&json!({ "engine": engine.name(), "key": key, "tries": tries, "rows": rows }))?;
    } else {
        let (scene, tries) = (arguments.scene.display(), count(seeds.len(), "try", "tries"));
        print(format_args!("{scene} on {engine}, {tries} for each of {} values", rows.len()))?;
        print(table(&cells(&range.key, &rows, |mean| format!("{mean:.3}"))))?;
    }
    if let Some(path) = &arguments.csv {
        let cells = cells(&csv_text(&range.key), &rows, |mean| mean.to_string());
        save(path, |file| {
            let mut writer = csv::Writer::from_writer(file);
            cells.iter().try_for_each(|row| writer.write_record(row))?;
            writer.flush()
        })?;
    }
    if let Some(path) = &arguments.plot {
        let (subject, swept) = (arguments.subject(), (range.key.as_str(), &values[..]));
        let svg = homeon_report::sweep_svg(&subject, swept, &curves(&rows), engine, &seeds);
        save(path, |file| file.write_all(svg.as_bytes()))?;
    }
    Ok(())
}

/// Every value with its scene, so that a bad one is refused before any has run.
fn load(arguments: &Arguments, range: &SweepRange) -> Result<(Vec<f64>, Vec<Scene>), Error> {
    if range.key == "seconds" && arguments.seconds.is_some() {
        let error = Error::new("--seconds would replace every swept value").at(range);
        return Err(error.help("leave --seconds out"));
    }
    // A key that counts things refuses 3.0 where it takes 3.
    let counts = |values: &Vec<f64>| {
        let loads = |text: String| arguments.load(Some(range.set(text))).is_ok();
        !loads(format!("{:.1}", values[0])) && loads(values[0].to_string())
    };
    let values = range.whole_values().filter(counts).unwrap_or_else(|| range.values());
    let load = |value: &f64| {
        let change = range.set(value);
        arguments.load(Some(change.clone())).map_err(|error| {
            // A value can also make another key wrong, and then the error names only that key.
            let is_named = error.to_string().contains(&change.to_string());
            match is_named || arguments.load(None).is_err() {
                true => error,
                false => Error::new(format!("with {change}: {error}")),
            }
        })
    };
    let scenes: Vec<_> = values.iter().map(load).collect::<Result<_, _>>()?;
    if scenes[0].metric_names().is_empty() {
        let error = Error::new("the scene has no metrics for --sweep to compare");
        return Err(error.at(scenes[0].file()).help("add a [metrics] table"));
    }
    Ok((values, scenes))
}

impl Row {
    fn new(value: f64, tries: &[Outcome]) -> Self {
        let metrics = Metrics::mean(tries.iter().map(|outcome| &outcome.metrics));
        let [min, max] = [f64::min, f64::max].map(|pick| {
            let values = |name| tries.iter().filter_map(move |outcome| outcome.metrics.get(name));
            metrics.iter().map(|(name, _)| (name, values(name).fold(f64::NAN, pick))).collect()
        });
        let failed = tries.iter().filter(|outcome| outcome.failure.is_some()).count();
        Self { value, failed, metrics, min, max }
    }
}

/// The table of means, with its header.
fn cells(key: &str, rows: &[Row], number: fn(f64) -> String) -> Vec<Vec<String>> {
    let names = rows[0].metrics.iter().map(|(name, _)| name);
    let header = [key].into_iter().chain(names.map(|name| -> &str { name })).chain(["failed"]);
    let line = |row: &Row| {
        let means = row.metrics.iter().map(|(_, mean)| number(mean));
        [row.value.to_string()].into_iter().chain(means).chain([row.failed.to_string()]).collect()
    };
    [header.map(String::from).collect()].into_iter().chain(rows.iter().map(line)).collect()
}

/// Each metric's lowest, mean and highest in each row, and the failures if there are any.
fn curves(rows: &[Row]) -> Vec<(&'static str, Vec<[f64; 3]>)> {
    let curve = |(name, _)| {
        let figures = |row: &Row| {
            [&row.min, &row.metrics, &row.max].map(|metrics| metrics.get(name).unwrap_or(f64::NAN))
        };
        (name, rows.iter().map(figures).collect())
    };
    let failures = (rows.iter().any(|row| row.failed > 0)).then(|| {
        ("tries that ended early", rows.iter().map(|row| [row.failed as f64; 3]).collect())
    });
    rows[0].metrics.iter().map(curve).chain(failures).collect()
}
