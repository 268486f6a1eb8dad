//! Draws panels that share their horizontal axis.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::draw::{Area, Chart, Drawn, Frame, LEFT, LONGEST_NAME, ROOM, X_AXIS, stroke};
use super::legend::Legend;
use super::style::{self, fit, px, width_of};
use super::{Axis, Group, Line, Panel, Point, Stack, Symbol};

/// In pixels.
const BAR_ROW: u32 = 24;

impl Stack {
    pub(super) fn height(&self) -> u32 {
        self.panels.iter().map(|panel| panel.legend().height() + panel.height()).sum::<u32>()
            + X_AXIS
    }

    /// The width that long names of rows need beyond the left margin.
    pub(super) fn indent(&self) -> u32 {
        let groups = self.panels.iter().flat_map(|panel| match panel {
            Panel::Intervals(groups) => &groups[..],
            Panel::Lines { .. } => &[],
        });
        let rows = groups.flat_map(|group| &group.rows);
        let widest = rows.map(|row| width_of(&fit(&row.name, LONGEST_NAME))).max();
        (widest.unwrap_or(0) + 16).saturating_sub(LEFT)
    }

    pub(super) fn draw(&self, sheet: &Area, page: &Area, mut top: u32) -> Drawn {
        for (index, panel) in self.panels.iter().enumerate() {
            top = panel.legend().draw(page, top)?;
            let (height, has_x_axis) = (panel.height(), index + 1 == self.panels.len());
            let frame = Frame { left: LEFT, top, width: ROOM, height, has_x_axis };
            let mut chart = frame.draw(page, &self.x, &panel.y_axis())?;
            match panel {
                Panel::Lines { lines, .. } => draw_lines(&mut chart, lines)?,
                Panel::Intervals(groups) => draw_intervals(sheet, &mut chart, groups)?,
            }
            top += height;
        }
        Ok(())
    }
}

impl Panel {
    fn height(&self) -> u32 {
        match self {
            Self::Lines { height, .. } => *height,
            Self::Intervals(groups) => (rows_spanned(groups) * f64::from(BAR_ROW)) as u32,
        }
    }

    fn y_axis(&self) -> Axis {
        match self {
            Self::Lines { label, covers, lines, .. } => {
                let values = lines.iter().flat_map(|line| line.series.points()).map(|(_, y)| y);
                Axis::around(label, values.chain(covers.iter().copied()))
            }
            Self::Intervals(groups) => {
                Axis { label: String::new(), range: rows_spanned(groups)..0.0, counts: false }
            }
        }
    }

    fn legend(&self) -> Legend {
        match self {
            Self::Lines { lines, .. } => {
                Legend::new(lines.iter().map(|line| (&*line.name, line.colour, Symbol::Dash)))
            }
            Self::Intervals(groups) => {
                Legend::new(groups.iter().map(|group| (&*group.name, group.colour, Symbol::Block)))
            }
        }
    }
}

fn draw_lines(chart: &mut Chart, lines: &[Line]) -> Drawn {
    let near = 0.01 * (chart.y_range().end - chart.y_range().start);
    for (index, line) in lines.iter().enumerate() {
        let (points, mut stroke) = (line.series.points(), stroke(line.colour));
        // Of two curves in step, the one beneath shows only if it is wider. Paler keeps the two apart.
        if lines[index + 1..].iter().any(|later| mean_gap(&points, &later.series.points()) < near) {
            stroke = line.colour.mix(0.45).stroke_width(3 * stroke.stroke_width);
        }
        match points[..] {
            [point] => chart.draw_series([Circle::new(point, px(3), line.colour.filled())])?,
            _ => chart.draw_series(LineSeries::new(points, stroke))?,
        };
    }
    Ok(())
}

fn mean_gap(one: &[Point], other: &[Point]) -> f64 {
    let gaps = one.iter().zip(other).map(|(one, other)| (one.1 - other.1).abs());
    gaps.sum::<f64>() / one.len().min(other.len()) as f64
}

/// The space around each group of bars, in rows.
const GROUP_GAP: f64 = 0.4;

fn rows_spanned(groups: &[Group]) -> f64 {
    groups.iter().map(|group| group.rows.len() as f64 + GROUP_GAP).sum()
}

fn draw_intervals(sheet: &Area, chart: &mut Chart, groups: &[Group]) -> Drawn {
    let name_style = style::detail().pos(Pos::new(HPos::Right, VPos::Center));
    let mut middle = 0.5 + GROUP_GAP / 2.0;
    for group in groups {
        for row in &group.rows {
            let (left, y) = chart.backend_coord(&(chart.x_range().start, middle));
            sheet.draw_text(&fit(&row.name, LONGEST_NAME), &name_style, (left - px(8), y))?;
            chart.draw_series(row.intervals.iter().map(|interval| {
                let corners = [(interval.start, middle - 0.34), (interval.end, middle + 0.34)];
                Rectangle::new(corners, group.colour.filled())
            }))?;
            middle += 1.0;
        }
        middle += GROUP_GAP;
    }
    Ok(())
}
