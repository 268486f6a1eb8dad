//! What the neurons do at the end of a try, as in the thesis's Figure 29D.

use std::collections::VecDeque;

use homeon_experiment::Outcome;
use homeon_neuro::{Kind, Network, Neuron, Role};

use super::view::{Columns, View};
use crate::figure::{Axis, Figure, Line, PALETTE, Panel, Point, Section, plain_number};

/// Each panel's label, and values that its axis covers so that noise does not fill it.
const PANELS: [(&str, &[f64]); 4] = [
    ("Sensor neurons", &[-1.0, 1.0]),
    ("Hidden neurons", &[-1.0, 1.0]),
    ("Motor neurons", &[-1.0, 1.0]),
    ("Self-weights cξη", &[0.0, 1.0]),
];

pub struct Neurons {
    /// For each of [`PANELS`].
    curves: [Vec<Curve>; 4],
    /// Which neurons are shown, as in "Neurons of L1".
    subject: String,
    is_cut: bool,
    time: usize,
    period: f64,
    window: f64,
}

/// A factor times the product of some columns.
struct Curve {
    name: String,
    factor: f64,
    columns: Vec<usize>,
    points: VecDeque<Point>,
}

impl Neurons {
    /// Shows the whole network if each curve can have its own colour, or else one module instance.
    pub fn new(network: &Network, window: f64, period: f64, columns: Columns) -> Self {
        let too_many =
            |curves: &[Vec<Curve>]| curves.iter().any(|panel| panel.len() > PALETTE.len());
        let mut shown = curves(network, columns, |_| true);
        let mut subject = "Neurons".to_owned();
        let first = network.neurons.iter().find(|neuron| neuron.origin.module.is_some());
        if let Some(Neuron { name, origin, .. }) = first.filter(|_| too_many(&shown)) {
            shown = curves(network, columns, |Neuron { origin: other, .. }| {
                other.module == origin.module && other.instance == origin.instance
            });
            let instance = name.strip_suffix(&origin.name).unwrap_or(name).trim_end_matches('.');
            subject = format!("Neurons of {instance}");
        }
        let is_cut = too_many(&shown);
        shown.iter_mut().for_each(|panel| panel.truncate(PALETTE.len()));
        Self { curves: shown, subject, is_cut, time: columns.place("time"), period, window }
    }
}

/// Up to one more for each panel than it can show.
fn curves(network: &Network, columns: Columns, pick: impl Fn(&Neuron) -> bool) -> [Vec<Curve>; 4] {
    let mut panels: [Vec<Curve>; 4] = Default::default();
    let mut self_weights = vec![None; network.neurons.len()];
    for synapse in network.synapses.iter().filter(|synapse| synapse.from == synapse.to) {
        self_weights[synapse.to] = Some(synapse.weight);
    }
    for (neuron, self_weight) in network.neurons.iter().zip(self_weights) {
        let mut add = |panel: usize, factor, parts: &[&str]| {
            if pick(neuron) && !neuron.silent && panels[panel].len() <= PALETTE.len() {
                let place = |part| columns.place(&format!("{}.{part}", neuron.name));
                let (name, columns) = (neuron.name.clone(), parts.iter().map(place).collect());
                panels[panel].push(Curve { name, factor, columns, points: VecDeque::new() });
            }
        };
        let panel = match neuron.role {
            Role::Sensor(_) => 0,
            Role::Hidden => 1,
            Role::Motor(_) => 2,
        };
        add(panel, 1.0, &["output"]);
        if let (Kind::Srn, Some(weight)) = (neuron.kind, self_weight) {
            add(3, weight, &["receptor", "transmitter"]);
        }
    }
    panels
}

impl View for Neurons {
    fn push(&mut self, row: &[f64]) {
        let time = row[self.time];
        for curve in self.curves.iter_mut().flatten() {
            let product: f64 = curve.columns.iter().map(|&column| row[column]).product();
            curve.points.push_back((time, curve.factor * product));
            curve
                .points
                .pop_front_if(|(oldest, _)| *oldest < time + self.period / 2.0 - self.window);
        }
    }

    fn figure(&self, outcome: &Outcome) -> Figure {
        let panel = |(curves, (label, covers)): (&Vec<Curve>, _)| {
            let lines = curves.iter().zip(PALETTE).map(|(curve, colour)| Line {
                name: curve.name.clone(),
                colour,
                series: curve.points.iter().copied().collect(),
            });
            (!curves.is_empty()).then(|| Panel::Lines {
                covers,
                label,
                height: 110,
                lines: lines.collect(),
            })
        };
        let panels: Vec<_> = self.curves.iter().zip(PANELS).filter_map(panel).collect();
        let start = (outcome.seconds - self.window).max(0.0);
        let mut heading = self.subject.clone();
        if start > 0.0 {
            heading +=
                &format!(" from {} to {} s", plain_number(start), plain_number(outcome.seconds));
        }
        if self.is_cut {
            heading += &format!(", the first {} of each kind", PALETTE.len());
        }
        let has_data = !panels.is_empty() && outcome.seconds > 0.0;
        let section = Section::stack(heading, Axis::time(start..outcome.seconds), panels);
        let sections = Vec::from_iter(has_data.then_some(section));
        Figure { title: "Neurons".to_owned(), notes: Vec::new(), sections }
    }
}
