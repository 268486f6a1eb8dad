//! Fitness over the generations of a run.

use homeon_experiment::Generation;

use crate::figure::{Axis, Figure, Line, PALETTE, Panel, Section};

pub fn fitness_curves(history: &[Generation]) -> Figure {
    let line = |name: &str, colour, fitness: fn(&Generation) -> Option<f64>| Line {
        name: name.to_owned(),
        colour,
        series: (history.iter())
            .filter_map(|row| Some((f64::from(row.generation), fitness(row)?)))
            .collect(),
    };
    let lines = vec![
        line("Best candidate", PALETTE[0], |row| row.best_fitness),
        line("Mean of those that did not fail", PALETTE[4], |row| row.mean_fitness),
    ];
    let stages = history.chunk_by(|a, b| a.stage == b.stage).skip(1);
    let starts: Vec<_> = stages.map(|stage| stage[0].generation.to_string()).collect();
    let note = format!("A stage with its own settings begins at generation {}", starts.join(", "));
    let last = history.last().map_or(0, |row| row.generation).max(1);
    let x = Axis { label: "Generation".to_owned(), range: 0.0..f64::from(last), counts: true };
    let mut panels = vec![Panel::Lines { label: "Fitness", covers: &[], height: 260, lines }];
    if history.iter().any(|row| row.spread > 0.0) {
        let name = "Step size, as a share of range";
        let lines = vec![line(name, PALETTE[1], |row| Some(row.spread))];
        panels.push(Panel::Lines { label: "Spread", covers: &[0.0], height: 120, lines });
    }
    Figure {
        title: "Fitness in each generation".to_owned(),
        notes: Vec::from_iter((!starts.is_empty()).then_some(note)),
        sections: vec![Section::stack("", x, panels)],
    }
}
