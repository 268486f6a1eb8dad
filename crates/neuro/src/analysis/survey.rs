//! Attractors over ranges of parameters and of starting states. All of it runs on the current
//! Rayon pool, and gives the same results on any.

use std::cmp::Reverse;
use std::f64::consts::TAU;

use homeon_math::Real;
use rayon::prelude::*;

use super::{Attractor, Map, Probe, Regime, Span, System, lyapunov};

/// How far activations are moved off a starting state, and between the values of a sweep.
const START_NUDGE: f64 = 1e-6;
const SWEEP_NUDGE: f64 = 1e-3;
/// A dead neuron starts each value of a sweep from here, so that it can revive in time.
const REVIVED_RECEPTOR: f64 = 1e-4;
/// More attractors than this are not told apart.
const MAX_ATTRACTORS: usize = 1000;

/// The attractor at each value of a sweep, each reached from the one before.
#[derive(Clone, Debug)]
pub struct Bifurcation {
    /// From the lowest value to the highest.
    pub rising: Vec<Attractor>,
    /// Found from the highest value to the lowest, but listed in the same order as `rising`.
    pub falling: Vec<Attractor>,
}

/// Neighbouring values of a sweep at which the same thing happens.
#[derive(Clone, Debug, PartialEq)]
pub struct Stretch {
    /// The index of the first value, and that of the last.
    pub ends: [usize; 2],
    /// On the way up.
    pub rising: Regime,
    /// On the way down.
    pub falling: Regime,
    /// Whether the two ways found different attractors.
    pub bistable: bool,
}

impl Bifurcation {
    /// The sweep, cut wherever a regime changes or bistability begins or ends.
    pub fn stretches(&self) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        for (index, (up, down)) in self.rising.iter().zip(&self.falling).enumerate() {
            let (rising, falling, bistable) = (up.regime, down.regime, !up.is_like(down));
            match stretches.last_mut() {
                Some(last)
                    if (last.rising, last.falling, last.bistable)
                        == (rising, falling, bistable) =>
                {
                    last.ends[1] = index;
                }
                _ => stretches.push(Stretch { ends: [index; 2], rising, falling, bistable }),
            }
        }
        stretches
    }
}

/// Which starting states lead to which attractor.
#[derive(Clone, Debug)]
pub struct Basins {
    /// Each with the number of starts that lead to it, most first.
    pub attractors: Vec<(Attractor, usize)>,
    /// For each start, an index into `attractors`, or none if there were too many to list.
    pub cells: Vec<Option<usize>>,
}

impl System {
    /// Sweeps a parameter both ways, with up to `steps` steps at each value for the orbit to settle.
    pub fn bifurcation(&self, span: &Span, steps: usize, probes: &[Probe]) -> Bifurcation {
        let follow = |values: &mut dyn Iterator<Item = &f64>| -> Vec<Attractor> {
            let (mut system, mut state) = (self.clone(), self.start.clone());
            let at_value = |&value: &f64| {
                system.set(&span.knob, value);
                system.nudge(&mut state, SWEEP_NUDGE);
                for at in system.units.iter().filter_map(|unit| unit.strengths) {
                    state[at] = state[at].max(REVIVED_RECEPTOR);
                }
                system.settle(&mut state, steps, probes)
            };
            values.map(at_value).collect()
        };
        let (rising, mut falling) = rayon::join(
            || follow(&mut span.values.iter()),
            || follow(&mut span.values.iter().rev()),
        );
        falling.reverse();
        Bifurcation { rising, falling }
    }

    /// Swings a parameter between the ends of `span` in a sine of `period` steps. After `steps`
    /// steps or a few more, gives two cycles: a row for each step, of the value and each probe's.
    pub fn drive(
        &self,
        span: &Span,
        period: usize,
        steps: usize,
        probes: &[Probe],
    ) -> Vec<Vec<f64>> {
        let (low, high) = (span.values[0], span.values[span.values.len() - 1]);
        let (mut system, mut state) = self.clone().started();
        let (first, mut rows) = (steps.next_multiple_of(period), Vec::new());
        for step in 0..first + 2 * period {
            let (_, cosine) = Real::sin_cos(TAU * (step % period) as f64 / period as f64);
            let value = low + (high - low) * (1.0 - cosine) / 2.0;
            system.set(&span.knob, value);
            system.step(&mut state, &mut []);
            if step >= first {
                let readings = probes.iter().map(|probe| system.read(probe, &state));
                rows.push([value].into_iter().chain(readings).collect());
            }
        }
        rows
    }

    /// The regime that the start leads to, in each cell of a grid. The first span counts fastest.
    pub fn periods(&self, spans: &[Span], steps: usize) -> Vec<Regime> {
        let regime = |cell| {
            let (mut system, mut state) = self.in_cell(spans, cell).started();
            system.settle(&mut state, steps, &[]).regime
        };
        (0..cell_count(spans)).into_par_iter().map(regime).collect()
    }

    /// The attractors that a grid of starting states leads to. The first span counts fastest.
    pub fn basins(&self, spans: &[Span], steps: usize, probes: &[Probe]) -> Basins {
        let reach = |&cell: &usize| {
            let (mut system, mut state) = self.in_cell(spans, cell).started();
            system.settle(&mut state, steps, probes)
        };
        let (mut found, mut cells) = (Vec::<(Attractor, usize, usize)>::new(), Vec::new());
        for part in Vec::from_iter(0..cell_count(spans)).chunks(1024) {
            for attractor in part.par_iter().map(reach).collect::<Vec<_>>() {
                let mut index = found.iter().position(|(known, ..)| known.is_like(&attractor));
                if index.is_none() && found.len() < MAX_ATTRACTORS {
                    index = Some(found.len());
                    found.push((attractor, 0, found.len()));
                }
                if let Some(index) = index {
                    found[index].1 += 1;
                }
                cells.push(index);
            }
        }
        found.sort_by_key(|&(_, count, _)| Reverse(count));
        let mut ranks = vec![0; found.len()];
        found.iter().enumerate().for_each(|(rank, &(.., index))| ranks[index] = rank);
        Basins {
            attractors: found.into_iter().map(|(attractor, count, _)| (attractor, count)).collect(),
            cells: cells.into_iter().map(|index| Some(ranks[index?])).collect(),
        }
    }

    /// The [`lyapunov`] exponents from the start, in each cell of a grid. Without spans there is one.
    pub fn exponents(&self, spans: &[Span], count: usize, steps: usize) -> Vec<Vec<f64>> {
        let exponents = |cell| {
            let (mut system, mut state) = self.in_cell(spans, cell).started();
            lyapunov(&mut system, &mut state, count, steps)
        };
        (0..cell_count(spans)).into_par_iter().map(exponents).collect()
    }

    fn in_cell(&self, spans: &[Span], mut cell: usize) -> Self {
        let mut system = self.clone();
        for Span { knob, values } in spans {
            system.set(knob, values[cell % values.len()]);
            cell /= values.len();
        }
        system
    }

    fn started(self) -> (Self, Vec<f64>) {
        let mut state = self.start.clone();
        self.nudge(&mut state, START_NUDGE);
        (self, state)
    }
}

fn cell_count(spans: &[Span]) -> usize {
    spans.iter().map(|span| span.values.len()).product()
}
