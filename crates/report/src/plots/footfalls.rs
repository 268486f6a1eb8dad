//! When each foot is on the ground, above how fast the body moves.

use std::collections::VecDeque;
use std::ops::Range;

use homeon_experiment::{GaitSettings, Outcome};

use super::view::{Columns, View};
use super::words::{Phrase, in_words};
use crate::figure::{Axis, Figure, Group, INK, Line, MUTED, PALETTE, Panel, Row, Section, Series};

/// A longer try shows only its last so many seconds, since more steps could not be told apart.
const WINDOW: f64 = 20.0;
/// The seconds over which speed is averaged: a stride or so.
const SMOOTHING: f64 = 1.0;

const MAIN_METRICS: [Phrase; 6] = [
    ("speed", "Speed", 2, " m/s"),
    ("step_frequency", "step frequency", 2, " Hz"),
    ("tripod_index", "tripod index", 2, ""),
    ("slip", "slip", 2, ""),
    ("airborne", "airborne", 2, ""),
    ("belly_contact", "belly contact", 2, ""),
];

pub struct Footfalls {
    groups: [Vec<Foot>; 2],
    time: usize,
    forward: usize,
    period: f64,
    /// The time and the root's x at each step in the window.
    path: VecDeque<(f64, f64)>,
}

struct Foot {
    name: String,
    column: usize,
    was_down: bool,
    stances: VecDeque<Range<f64>>,
}

impl Footfalls {
    pub fn new(gait: &GaitSettings, period: f64, columns: Columns) -> Self {
        let foot = |name: &String| Foot {
            name: name.clone(),
            column: columns.place(&format!("{name}.contact")),
            was_down: false,
            stances: VecDeque::new(),
        };
        Self {
            groups: gait.feet.each_ref().map(|names| names.iter().map(foot).collect()),
            time: columns.place("time"),
            forward: columns.place("root.x"),
            period,
            path: VecDeque::new(),
        }
    }

    /// The mean forward speed over each stretch of `seconds`, placed at its middle.
    fn speed(&self, seconds: f64) -> Series {
        let steps = (seconds / self.period).round().max(1.0) as usize;
        let stretches = self.path.iter().zip(self.path.iter().skip(steps));
        let speed = |(from, to): (&(f64, f64), &(f64, f64))| {
            (from.0.midpoint(to.0), (to.1 - from.1) / (to.0 - from.0))
        };
        stretches.map(speed).collect()
    }

    fn stance_panel(&self, start: f64) -> Panel {
        let kind = if self.groups.iter().all(|feet| feet.len() == 3) { "Tripod" } else { "Group" };
        let row = |foot: &Foot| Row {
            name: foot.name.clone(),
            intervals: foot.stances.iter().map(|span| span.start.max(start)..span.end).collect(),
        };
        let groups = self.groups.iter().zip(['A', 'B']).zip(PALETTE);
        let groups = groups.map(|((feet, letter), colour)| Group {
            name: format!("{kind} {letter} on the ground"),
            colour,
            rows: feet.iter().map(row).collect(),
        });
        Panel::Intervals(groups.collect())
    }

    fn speed_panel(&self) -> Panel {
        let line = |name, colour, seconds| Line { name, colour, series: self.speed(seconds) };
        let lines = vec![
            line("Each control step".to_owned(), MUTED, self.period),
            line(format!("Mean over {SMOOTHING} s"), INK, SMOOTHING),
        ];
        Panel::Lines { label: "Speed along x (m/s)", covers: &[], height: 150, lines }
    }
}

impl View for Footfalls {
    fn push(&mut self, row: &[f64]) {
        let (time, end) = (row[self.time], row[self.time] + self.period);
        self.path.push_back((time, row[self.forward]));
        self.path.pop_front_if(|(oldest, _)| *oldest < end - WINDOW - self.period / 2.0);
        for foot in self.groups.iter_mut().flatten() {
            let is_down = row[foot.column] > 0.5;
            match foot.stances.back_mut() {
                Some(stance) if is_down && foot.was_down => stance.end = end,
                _ if is_down => foot.stances.push_back(time..end),
                _ => {}
            }
            foot.was_down = is_down;
            foot.stances.pop_front_if(|stance| stance.end <= end - WINDOW);
        }
    }

    fn figure(&self, outcome: &Outcome) -> Figure {
        let start = self.path.front().map_or(0.0, |(time, _)| *time);
        let end = self.path.back().map_or(0.0, |(time, _)| *time) + self.period;
        let mut notes = vec![in_words(&outcome.metrics, &MAIN_METRICS)];
        if start > 0.0 {
            notes.push(format!(
                "Showing the last {WINDOW} s; the metrics also cover the time before"
            ));
        }
        let panels = vec![self.stance_panel(start), self.speed_panel()];
        Figure {
            title: "Footfalls".to_owned(),
            notes,
            sections: vec![Section::stack("", Axis::time(start..end), panels)],
        }
    }
}
