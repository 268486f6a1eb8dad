//! Draws named rows of bars and dots on one axis.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::draw::{Area, Drawn, Frame, LEFT, ROOM, X_AXIS};
use super::legend::Legend;
use super::style::{self, UNITS_PER_PIXEL, fit, px, width_of};
use super::{Axis, INK, Ranking, SOFT_INK};

/// In pixels.
const LONGEST_NAME: u32 = 400;

impl Ranking {
    pub(super) fn height(&self) -> u32 {
        self.legend().height() + self.rows.len() as u32 * self.row_height + X_AXIS
    }

    fn legend(&self) -> Legend {
        Legend::new(self.legend.iter().map(|(name, colour, symbol)| (&**name, *colour, *symbol)))
    }

    pub(super) fn draw(&self, page: &Area, top: u32) -> Drawn {
        let top = self.legend().draw(page, top)?;
        let names: Vec<_> = self.rows.iter().map(|row| fit(&row.name, LONGEST_NAME)).collect();
        let left = names.iter().map(|name| width_of(name) + 12).fold(LEFT, u32::max);
        let numbers = self.rows.iter().flat_map(|row| {
            let bar = row.bar.into_iter().flat_map(|end| [0.0, end]);
            bar.chain(row.whisker.into_iter().flatten()).chain(row.dots.iter().copied())
        });
        let x = Axis::around(&self.label, numbers.filter(|number| number.is_finite()));
        let count = self.rows.len() as u32;
        let y = Axis { label: String::new(), range: f64::from(count.max(1))..0.0, counts: false };
        let (width, height) = (LEFT + ROOM - left, count.max(1) * self.row_height);
        let mut chart = Frame { left, top, width, height, has_x_axis: true }.draw(page, &x, &y)?;

        let before = style::detail().pos(Pos::new(HPos::Right, VPos::Center));
        let within = |value: f64| value.clamp(x.range.start, x.range.end);
        for ((row, name), index) in self.rows.iter().zip(&names).zip(0..) {
            let (middle, level) =
                (f64::from(index) + 0.5, px(top + index * self.row_height + self.row_height / 2));
            page.draw_text(name, &before, (px(left - 8), level))?;
            let bar = |end| {
                Rectangle::new(
                    [(0.0, middle - 0.36), (end, middle + 0.36)],
                    row.colour.mix(0.75).filled(),
                )
            };
            chart.draw_series(row.bar.map(bar))?;
            let line = |ends: [(f64, f64); 2], width| {
                PathElement::new(ends, INK.stroke_width(width * UNITS_PER_PIXEL / 2))
            };
            chart.draw_series(
                row.whisker.map(|ends| line(ends.map(|end| (within(end), middle)), 3)),
            )?;
            let tick = row.tick.filter(|tick| tick.is_finite());
            chart
                .draw_series(tick.map(|at| line([(at, middle - 0.36), (at, middle + 0.36)], 5)))?;
            // Dots take turns above and below the line, so that equal ones show.
            let dots = row
                .dots
                .iter()
                .filter(|dot| dot.is_finite())
                .zip([-0.2, 0.2, -0.09, 0.09].into_iter().cycle());
            let (radius, colour) =
                if row.bar.is_some() { (px(2), SOFT_INK) } else { (px(7) / 2, row.colour) };
            chart.draw_series(dots.map(|(&at, shift)| {
                Circle::new((at, middle + shift), radius, colour.mix(0.8).filled())
            }))?;
            if !row.remark.is_empty() {
                page.draw_text(&row.remark, &before, (px(left + width - 6), level))?;
            }
        }
        Ok(())
    }
}
