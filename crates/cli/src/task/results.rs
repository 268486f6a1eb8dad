//! The tries of a task, as JSON, as a table and as a picture.

use homeon_experiment::Metrics;
use homeon_reservoir::{Chart, Mark, Score, Task};
use serde::{Serialize, Serializer};

use crate::output::{metrics_table, table};

/// All tries with one model.
#[derive(Serialize)]
pub struct Results {
    task: &'static str,
    model: String,
    metrics: Metrics,
    profiles: Profiles,
    tries: Vec<Try>,
    #[serde(skip)]
    charts: Vec<Chart>,
}

#[derive(Serialize)]
struct Try {
    seed: u64,
    metrics: Metrics,
    profiles: Profiles,
}

struct Profiles(Vec<(&'static str, Vec<[f64; 2]>)>);

impl Serialize for Profiles {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, points)| (name, points)))
    }
}

impl Profiles {
    fn get(&self, name: &str) -> &[[f64; 2]] {
        self.0.iter().find(|(known, _)| *known == name).map_or(&[], |(_, points)| points)
    }

    /// At each x of each profile, the mean of the tries that have it.
    fn mean(tries: &[Try]) -> Self {
        let mean = |name: &'static str| {
            let mut points: Vec<_> = tries.iter().flat_map(|one| one.profiles.get(name)).collect();
            points.sort_by(|a, b| a[0].total_cmp(&b[0]));
            let means = points.chunk_by(|a, b| a[0] == b[0]).map(|same| {
                [same[0][0], same.iter().map(|point| point[1]).sum::<f64>() / same.len() as f64]
            });
            (name, means.collect())
        };
        Self(names(tries.iter().map(|one| &one.profiles)).into_iter().map(mean).collect())
    }
}

/// Each name once, in order of appearance.
fn names<'a>(profiles: impl Iterator<Item = &'a Profiles>) -> Vec<&'static str> {
    let mut names = Vec::new();
    for (name, _) in profiles.flat_map(|profiles| &profiles.0) {
        if !names.contains(name) {
            names.push(*name);
        }
    }
    names
}

impl Results {
    pub fn new(task: &Task, model: &str, seeds: &[u64], mut scores: Vec<Score>) -> Self {
        let charts = std::mem::take(&mut scores[0].charts);
        let one = |(&seed, score): (&u64, Score)| Try {
            seed,
            metrics: task.metric_names().into_iter().zip(score.metrics).collect(),
            profiles: Profiles(score.profiles),
        };
        let tries: Vec<_> = seeds.iter().zip(scores).map(one).collect();
        let metrics = Metrics::mean(tries.iter().map(|one| &one.metrics));
        let profiles = Profiles::mean(&tries);
        Self { task: task.name(), model: model.to_owned(), metrics, profiles, tries, charts }
    }

    pub fn each_try(&self) -> Vec<&Metrics> {
        self.tries.iter().map(|one| &one.metrics).collect()
    }

    /// A metric's mean, with its standard error if there are several tries.
    fn estimate(&self, name: &str) -> String {
        let Some(mean) = self.metrics.get(name) else { return String::new() };
        let values = self.tries.iter().filter_map(|one| one.metrics.get(name));
        let squares: f64 = values.map(|value| (value - mean).powi(2)).sum();
        match self.tries.len() {
            1 => format!("{mean:.3}"),
            tries => format!("{mean:.3} ± {:.3}", (squares / (tries * (tries - 1)) as f64).sqrt()),
        }
    }
}

/// One model's metrics with their range, or a row for each of several models.
pub fn summary(results: &[Results]) -> String {
    let first = &results[0];
    if results.len() == 1 {
        return metrics_table(&first.metrics, &first.each_try());
    }
    let names = || first.metrics.iter().map(|(name, _)| name);
    let corner = if first.tries.len() > 1 { "mean ± standard error" } else { "" };
    let header = [corner].into_iter().chain(names()).map(String::from).collect();
    let row = |one: &Results| {
        [one.model.clone()].into_iter().chain(names().map(|name| one.estimate(name))).collect()
    };
    table(&Vec::from_iter([header].into_iter().chain(results.iter().map(row))))
}

/// The mean profiles, then the first try. Of several models, first tries are drawn only for want
/// of profiles.
pub fn svg(subject: &str, results: &[Results]) -> String {
    let profile = |name: &str| {
        let words = capitalised(&name.replace('_', " "));
        let (y, x) = words.split_once(" by ").unwrap_or((&words, ""));
        let chart = Chart::new(&words, &capitalised(x), y);
        results.iter().fold(chart, |chart, one| {
            chart.with(&one.model, Mark::Line, one.profiles.get(name).iter().copied())
        })
    };
    let profiles = names(results.iter().map(|one| &one.profiles));
    let mut charts: Vec<_> = profiles.into_iter().map(profile).collect();
    if results.len() == 1 || charts.is_empty() {
        // With one try, the task's own chart of a profile would be the same picture again.
        let own = || results[0].charts.iter().flat_map(|chart| &chart.series);
        charts.retain(|chart| own().all(|series| series.points != chart.series[0].points));
        for one in results {
            charts.extend(one.charts.iter().cloned().map(|chart| match results.len() {
                1 => chart,
                _ => Chart { title: format!("{}: {}", one.model, chart.title), ..chart },
            }));
        }
    }

    let (tries, seed) = (results[0].tries.len(), results[0].tries[0].seed);
    let conditions = match tries {
        1 => format!("One try with seed {seed}"),
        _ => format!("Means of {tries} tries from seed {seed}; pictures of one try show the first"),
    };
    let scores = results.iter().map(|one| {
        let metrics = one.metrics.iter().map(|(name, _)| format!("{name} {}", one.estimate(name)));
        format!("{}: {}", one.model, Vec::from_iter(metrics).join(", "))
    });
    let notes = [conditions].into_iter().chain(scores).collect();
    homeon_report::charts_svg(&format!("Task {subject}"), notes, &charts)
}

fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    let words: String =
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    words.replace("Nrmse", "NRMSE").replace("nrmse", "NRMSE")
}
