//! Legends, and the symbols that they share with charts.

use std::f64::consts::PI;

use plotters::prelude::*;

use super::draw::{Area, Drawn, LEFT, LONGEST_NAME, ROOM, TEXT_LINE};
use super::style::{self, fit, px, width_of};
use super::{Colour, Point, Symbol};

/// The space above a legend, in pixels.
const GAP: u32 = 14;

/// Stands above its chart, where it covers no data.
pub struct Legend {
    /// Each name with its look and its offset from the top left.
    entries: Vec<(String, Colour, Symbol, (u32, u32))>,
}

impl Legend {
    pub fn new<'a>(names: impl Iterator<Item = (&'a str, Colour, Symbol)>) -> Self {
        let (mut entries, mut x, mut y) = (Vec::new(), 0, 0);
        for (name, colour, symbol) in names {
            let name = fit(name, LONGEST_NAME);
            let width = width_of(&name) + 36;
            if x + width > ROOM {
                (x, y) = (0, y + TEXT_LINE);
            }
            entries.push((name, colour, symbol, (x, y)));
            x += width;
        }
        Self { entries }
    }

    pub fn height(&self) -> u32 {
        GAP + TEXT_LINE + self.entries.last().map_or(0, |(.., (_, y))| *y)
    }

    /// Returns where the space below it begins.
    pub fn draw(&self, page: &Area, top: u32) -> Drawn<u32> {
        for (name, colour, symbol, (x, y)) in &self.entries {
            let (left, middle) = (px(LEFT + x), px(top + GAP + y + 7));
            page.draw(&symbol.at((left + px(9), middle), *colour))?;
            page.draw_text(name, &style::detail(), (left + px(24), middle))?;
        }
        Ok(top + self.height())
    }
}

impl Symbol {
    /// Its shape around a place that is given in drawing units.
    pub(super) fn at(self, place: (i32, i32), colour: Colour) -> Polygon<(i32, i32)> {
        let unit = f64::from(px(1));
        let placed = |(x, y): Point| {
            (place.0 + (x * unit).round() as i32, place.1 - (y * unit).round() as i32)
        };
        Polygon::new(self.outline().into_iter().map(placed).collect::<Vec<_>>(), colour.filled())
    }

    /// In pixels, with y up.
    fn outline(self) -> Vec<Point> {
        let turned = |(x, y): Point, angle: f64| {
            let (sine, cosine) = angle.sin_cos();
            (x * cosine - y * sine, x * sine + y * cosine)
        };
        let repeated = |part: &[Point], times: u32, first: f64| {
            let angles =
                (0..times).map(|index| first + 2.0 * PI * f64::from(index) / f64::from(times));
            angles.flat_map(|angle| part.iter().map(move |&point| turned(point, angle))).collect()
        };
        match self {
            Self::Dash => repeated(&[(9.0, -1.5), (9.0, 1.5)], 2, 0.0),
            Self::Block => repeated(&[(9.0, -5.0), (9.0, 5.0)], 2, 0.0),
            Self::Dot => repeated(&[(5.5, 0.0)], 20, 0.0),
            Self::Ring => {
                // Round the outside, then back round the inside.
                let circle = |radius: f64, way: f64| {
                    (0..=20)
                        .map(move |step| turned((radius, 0.0), way * f64::from(step) * PI / 10.0))
                };
                circle(7.0, 1.0).chain(circle(4.5, -1.0)).collect()
            }
            Self::Cross => repeated(&[(7.0, -1.2), (7.0, 1.2), (1.2, 1.2)], 4, PI / 4.0),
            Self::Star => repeated(&[(9.0, 0.0), (4.2, 1.7)], 8, 0.0),
            Self::Arrow(angle) => {
                repeated(&[(12.0, 0.0), (-8.0, 7.0), (-4.0, 0.0), (-8.0, -7.0)], 1, angle)
            }
        }
    }
}
