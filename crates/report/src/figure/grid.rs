//! Draws small charts side by side.

use plotters::prelude::*;

use super::draw::{Area, Drawn, Frame, LEFT, ROOM, X_AXIS, stroke};
use super::style::{self, px};
use super::{Axis, Grid, PALETTE};

const COLUMNS: u32 = 3;
/// With more points than this, their dots would run together.
const MAX_DOTS: usize = 40;
// All in pixels.
const GAP: u32 = 72;
const CAPTION: u32 = 36;
const CHART: u32 = 140;
const ROW: u32 = CAPTION + CHART + X_AXIS;

impl Grid {
    pub(super) fn height(&self) -> u32 {
        (self.cells.len() as u32).div_ceil(COLUMNS) * ROW
    }

    pub(super) fn draw(&self, page: &Area, top: u32) -> Drawn {
        let (width, colour) = ((ROOM + GAP) / COLUMNS - GAP, PALETTE[0]);
        for (cell, index) in self.cells.iter().zip(0..) {
            let left = LEFT + index % COLUMNS * (width + GAP);
            let top = top + index / COLUMNS * ROW + CAPTION;
            page.draw_text(&cell.name, &style::heading(), (px(left), px(top - 14)))?;
            let y = Axis::around("", cell.line.iter().chain(&cell.band).map(|point| point.1));
            let frame = Frame { left, top, width, height: CHART, has_x_axis: true };
            let mut chart = frame.draw(page, &self.x, &y)?;
            chart.draw_series([Polygon::new(cell.band.clone(), colour.mix(0.2))])?;
            chart.draw_series(LineSeries::new(cell.line.clone(), stroke(colour)))?;
            if cell.line.len() <= MAX_DOTS {
                let dot = |&point| Circle::new(point, px(5) / 2, colour.filled());
                chart.draw_series(cell.line.iter().map(dot))?;
            }
        }
        Ok(())
    }
}
