//! Cue, memory and behaviour on one time axis.

use std::ops::Range;

use homeon_experiment::{Cues, Outcome};
use homeon_neuro::{Block, Network};

use super::view::{Columns, View};
use super::words::{Phrase, in_words};
use crate::figure::{Axis, Figure, Group, Line, MUTED, PALETTE, Panel, Row, Section, Series};

/// A bar is drawn at least this share of the axis wide, or a brief cue in a long try would vanish.
const NARROWEST: f64 = 0.003;
/// More bars than this in one row are a solid line anyway.
const MAX_BARS: usize = 2000;

const MAIN_METRICS: [Phrase; 3] = [
    ("correct", "Share of cues obeyed", 2, ""),
    ("response_s", "response after", 1, " s"),
    ("delay_steps", "held for", 0, " steps"),
];

pub struct CueStory {
    time: usize,
    period: f64,
    /// Each cue's and then each distractor's column and bars.
    stimuli: Vec<(usize, Row)>,
    cue_count: usize,
    /// The last cue's value, then the readouts.
    memory: Vec<Curve>,
    behaviour: Curve,
}

struct Curve {
    name: String,
    column: usize,
    series: Series,
}

impl CueStory {
    pub fn new(cues: &Cues, network: &Network, period: f64, columns: Columns) -> Self {
        let curve = |name: &str, column: &str| Curve {
            name: name.to_owned(),
            column: columns.place(column),
            series: Series::new(),
        };
        let row = |name: &str| {
            let row = Row { name: name.to_owned(), intervals: Vec::new() };
            (columns.place(&format!("{name}.shown")), row)
        };
        let readouts = network.blocks.iter().flat_map(Block::signals).take(PALETTE.len());
        Self {
            time: columns.place("time"),
            period,
            stimuli: cues.names().map(row).collect(),
            cue_count: cues.count(),
            memory: [curve("last cue", "cue.last")]
                .into_iter()
                .chain(readouts.map(|name| curve(&name, &name)))
                .collect(),
            behaviour: curve(cues.behaviour(), "cue.behaviour"),
        }
    }
}

impl View for CueStory {
    fn push(&mut self, row: &[f64]) {
        let time = row[self.time];
        for (_, Row { intervals, .. }) in
            self.stimuli.iter_mut().filter(|(column, _)| row[*column] > 0.0)
        {
            let is_full = intervals.len() == MAX_BARS;
            match intervals.last_mut() {
                Some(last) if is_full || last.end > time - self.period / 2.0 => {
                    last.end = time + self.period
                }
                _ => intervals.push(time..time + self.period),
            }
        }
        for curve in self.memory.iter_mut().chain([&mut self.behaviour]) {
            curve.series.push((time, row[curve.column]));
        }
    }

    fn figure(&self, outcome: &Outcome) -> Figure {
        let widened = |bar: &Range<f64>| {
            bar.start..bar.end.max(bar.start + NARROWEST * outcome.seconds).min(outcome.seconds)
        };
        let group = |name: &str, colour, stimuli: &[(usize, Row)]| {
            let row = |(_, row): &(usize, Row)| Row {
                name: row.name.clone(),
                intervals: row.intervals.iter().map(widened).collect(),
            };
            (!stimuli.is_empty()).then(|| Group {
                name: name.to_owned(),
                colour,
                rows: stimuli.iter().map(row).collect(),
            })
        };
        let (cues, distractors) = self.stimuli.split_at(self.cue_count);
        let groups = [group("cues", PALETTE[1], cues), group("distractors", MUTED, distractors)];
        let line = |(curve, colour): (&Curve, _)| Line {
            name: curve.name.clone(),
            colour,
            series: curve.series.clone(),
        };
        let memory = self.memory.iter().zip([MUTED].into_iter().chain(PALETTE)).map(line).collect();
        let behaviour = vec![line((&self.behaviour, PALETTE[2]))];
        let panels = vec![
            Panel::Intervals(groups.into_iter().flatten().collect()),
            Panel::Lines { label: "Memory", covers: &[-1.0, 1.0], height: 120, lines: memory },
            Panel::Lines { label: "Behaviour", covers: &[0.0], height: 140, lines: behaviour },
        ];
        let section = Section::stack("", Axis::time(0.0..outcome.seconds), panels);
        Figure {
            title: "Cues".to_owned(),
            notes: vec![in_words(&outcome.metrics, &MAIN_METRICS)],
            sections: Vec::from_iter((outcome.seconds > 0.0).then_some(section)),
        }
    }
}
