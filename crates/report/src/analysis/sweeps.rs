//! Attractors and exponents along one axis.

use homeon_neuro::analysis::{Attractor, Bifurcation, Probe, Span};

use super::Caption;
use crate::figure::{Axis, Body, FAINT, INK, MUTED, PALETTE, Plane, Point, Series, Shapes, Symbol};

/// A width and a height in pixels, for one of several panels and for one alone.
const PANEL: (u32, u32) = (u32::MAX, 170);
const ALONE: (u32, u32) = (u32::MAX, 340);

/// The SVG document of a bifurcation diagram, with a panel for each probe.
pub fn bifurcation_svg(
    caption: Caption,
    span: &Span,
    probes: &[Probe],
    diagram: &Bifurcation,
) -> String {
    let half_step = (span.values[1] - span.values[0]) / 2.0;
    let mut bistable: Vec<[f64; 2]> = Vec::new();
    for stretch in diagram.stretches().iter().filter(|stretch| stretch.bistable) {
        let [from, to] = stretch.ends.map(|index| span.values[index]);
        match bistable.last_mut() {
            Some([_, end]) if from - *end < 2.0 * half_step => *end = to + half_step,
            _ => bistable.push([from - half_step, to + half_step]),
        }
    }
    let panel = |(index, probe): (usize, &Probe)| {
        let [rising, falling] =
            [&diagram.rising, &diagram.falling].map(|attractors| -> Vec<Point> {
                let points = |(&x, attractor): (&f64, &Attractor)| {
                    Vec::from_iter(attractor.values[index].iter().map(|&y| (x, y)))
                };
                span.values.iter().zip(attractors).flat_map(points).collect()
            });
        let y = Axis::around(&probe.name, rising.iter().chain(&falling).map(|point| point.1));
        let bands =
            bistable.iter().map(|&[from, to]| ([(from, y.range.start), (to, y.range.end)], 0.6));
        let shapes = vec![
            (FAINT, Shapes::Cells(bands.collect())),
            (PALETTE[4], Shapes::Specks(rising, 4)),
            (PALETTE[0], Shapes::Specks(falling, 2)),
        ];
        let mut legend = vec![
            ("Rising".to_owned(), PALETTE[4], Symbol::Dot),
            ("Falling".to_owned(), PALETTE[0], Symbol::Dot),
        ];
        legend
            .extend(bistable.first().map(|_| ("Two attractors".to_owned(), FAINT, Symbol::Block)));
        legend.retain(|_| index == 0);
        let size = if probes.len() == 1 { ALONE } else { PANEL };
        Body::Plane(Plane { x: axis(span), y, size, legend, shapes })
    };
    caption.above(probes.iter().enumerate().map(panel))
}

/// The SVG document of named series over the same steps, each in a panel.
pub fn driven_svg(caption: Caption, columns: &[(&str, Vec<f64>)]) -> String {
    let panel = |(index, (name, values)): (usize, &(&str, Vec<f64>))| {
        let curve = Series::from_iter((0..).map(f64::from).zip(values.iter().copied())).points();
        Body::Plane(Plane {
            x: Axis { label: "Step".to_owned(), range: 0.0..values.len() as f64, counts: true },
            y: Axis::around(name, values.iter().copied()),
            size: if index == 0 { (u32::MAX, 100) } else { PANEL },
            legend: Vec::new(),
            shapes: vec![(if index == 0 { INK } else { PALETTE[0] }, Shapes::Curve(curve))],
        })
    };
    caption.above(columns.iter().enumerate().map(panel))
}

/// The SVG document of a spectrum of Lyapunov exponents for each value of `span`, or of just one.
pub fn exponents_svg(mut caption: Caption, span: Option<&Span>, spectra: &[Vec<f64>]) -> String {
    let finite = spectra.iter().flatten().copied().filter(|exponent| exponent.is_finite());
    if finite.clone().count() < spectra.iter().map(Vec::len).sum() {
        caption.notes.push("Exponents of −∞ are not drawn".to_owned());
    }
    let y = Axis::around("Exponent per step", finite.chain([0.0]));
    let count = spectra[0].len();
    let x = span.map_or(
        Axis { label: "Rank".to_owned(), range: 0.5..count as f64 + 0.5, counts: true },
        axis,
    );
    let mut shapes =
        vec![(MUTED, Shapes::Backdrop(vec![(x.range.start, 0.0), (x.range.end, 0.0)]))];
    let mut draw = |colour, points: Vec<Point>| {
        let pieces = points.split(|point| !point.1.is_finite());
        shapes.extend(pieces.map(|piece| (colour, Shapes::Curve(piece.to_vec()))));
    };
    let mut legend = Vec::new();
    match span {
        None => draw(PALETTE[0], (1..).map(f64::from).zip(spectra[0].iter().copied()).collect()),
        Some(span) => {
            for rank in (0..count).rev() {
                let exponents = spectra.iter().map(|spectrum| spectrum[rank]);
                draw(
                    *PALETTE.get(rank).unwrap_or(&MUTED),
                    span.values.iter().copied().zip(exponents).collect(),
                );
            }
            legend.extend(
                (1..=count)
                    .zip(PALETTE)
                    .map(|(rank, colour)| (format!("Exponent {rank}"), colour, Symbol::Dash)),
            );
        }
    }
    caption.above([Body::Plane(Plane { x, y, size: ALONE, legend, shapes })])
}

/// An axis on which each value of `span` has an equal share.
pub(super) fn axis(span: &Span) -> Axis {
    let (low, high) = (span.values[0], span.values[span.values.len() - 1]);
    let half_step = (span.values[1] - low) / 2.0;
    let start = if span.knob.quantity.is_start() { " at the start" } else { "" };
    Axis {
        label: format!("{}{start}", span.knob.name),
        range: low - half_step..high + half_step,
        counts: false,
    }
}
