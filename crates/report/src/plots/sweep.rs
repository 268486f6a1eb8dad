//! Each metric against a swept value.

use homeon_experiment::EngineKind;

use super::words::engine_name;
use crate::figure::{Axis, Body, Cell, Figure, Grid, Point, Section};

/// The SVG document for a sweep of `key` over at least two different `values`.
///
/// Each of `metrics` has a name and, for each value, its lowest, mean and highest over the tries
/// with these `seeds`, on an `engine` if they need one.
pub fn sweep_svg(
    subject: &str,
    (key, values): (&str, &[f64]),
    metrics: &[(&str, Vec<[f64; 3]>)],
    engine: Option<EngineKind>,
    seeds: &[u64],
) -> String {
    let cell = |(name, figures): &(&str, Vec<[f64; 3]>)| {
        let [lowest, line, highest] = [0, 1, 2].map(|part| -> Vec<Point> {
            let points = values.iter().zip(figures).map(|(&x, figures)| (x, figures[part]));
            points.filter(|(_, y)| y.is_finite()).collect()
        });
        let band = lowest.into_iter().chain(highest.into_iter().rev()).collect();
        Cell { name: (*name).to_owned(), line, band }
    };
    let [low, high] =
        [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick).unwrap_or(0.0));
    let margin = 0.03 * (high - low);
    let counts = values.iter().all(|value| value.fract() == 0.0);
    let x = Axis { label: key.to_owned(), range: low - margin..high + margin, counts };
    let (engine, first) = (
        engine.map(|engine| format!("on {} ", engine_name(engine))).unwrap_or_default(),
        seeds.first().unwrap_or(&0),
    );
    let note = match seeds.len() {
        1 => format!("One try for each value, {engine}with seed {first}"),
        tries => {
            format!("Mean and range of {tries} tries for each value, {engine}from seed {first}")
        }
    };
    let body = Body::Grid(Grid { x, cells: metrics.iter().map(cell).collect() });
    let sections = vec![Section { heading: String::new(), body }];
    Figure { title: format!("Sweep of {subject}"), notes: vec![note], sections }.svg()
}
