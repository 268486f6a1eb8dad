//! The formulas of a scene's own metrics over time.

use homeon_experiment::{Outcome, Scene};

use super::view::{Columns, View};
use crate::figure::{Axis, Figure, Line, PALETTE, Panel, Section, Series};

const MAX_PANELS: usize = 8;

pub struct CustomMetrics {
    time: usize,
    curves: Vec<Curve>,
    all: usize,
}

struct Curve {
    metric: &'static str,
    formula: String,
    column: usize,
    series: Series,
}

impl CustomMetrics {
    /// None if the scene has no metrics of its own.
    pub fn new(scene: &Scene, columns: Columns) -> Option<Self> {
        let curve = |metric| {
            let signal = format!("metrics.custom.{metric}");
            let formula = scene.signals().formula(&signal)?.text().to_owned();
            Some(Curve { metric, formula, column: columns.place(&signal), series: Series::new() })
        };
        let mut curves: Vec<_> = scene.metric_names().into_iter().filter_map(curve).collect();
        let all = curves.len();
        curves.truncate(MAX_PANELS);
        (all > 0).then(|| Self { time: columns.place("time"), curves, all })
    }
}

impl View for CustomMetrics {
    fn push(&mut self, row: &[f64]) {
        for curve in self.curves.iter_mut().filter(|curve| row[curve.column].is_finite()) {
            curve.series.push((row[self.time], row[curve.column]));
        }
    }

    fn figure(&self, outcome: &Outcome) -> Figure {
        let panel = |Curve { metric, formula, series, .. }: &Curve| {
            let short: String = formula
                .chars()
                .take(60)
                .chain((formula.chars().count() > 60).then_some('…'))
                .collect();
            let line = Line { name: short, colour: PALETTE[0], series: series.clone() };
            Panel::Lines { label: metric, covers: &[], height: 120, lines: vec![line] }
        };
        let value = |curve: &Curve| {
            Some(format!("{} {:.3}", curve.metric, outcome.metrics.get(curve.metric)?))
        };
        let mut notes =
            vec![Vec::from_iter(self.curves.iter().filter_map(value)).join(", ").replace('-', "−")];
        notes.extend(
            (self.all > MAX_PANELS)
                .then(|| format!("Showing the first {MAX_PANELS} of {} metrics", self.all)),
        );
        let (x, panels) =
            (Axis::time(0.0..outcome.seconds.max(1e-3)), self.curves.iter().map(panel).collect());
        Figure { title: "Metrics".to_owned(), notes, sections: vec![Section::stack("", x, panels)] }
    }
}
