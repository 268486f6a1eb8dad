//! Lays a figure out and draws it as SVG.

use std::io;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::style::{self, GRID, SOFT_INK, UNITS_PER_PIXEL, fit, px, width_of};
use super::{Colour, Figure, Group, Line, Panel, plain_number};

// All in pixels.
const WIDTH: u32 = 920;
const LEFT: u32 = 88;
const RIGHT: u32 = 24;
const TITLE: u32 = 40;
const TEXT_LINE: u32 = 20;
const BAR_ROW: u32 = 24;
const PANEL_GAP: u32 = 14;
const X_AXIS: u32 = 48;
const LONGEST_NAME: u32 = 220;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<io::Error>>;

impl Figure {
    /// A whole SVG document, which can also stand inside HTML.
    pub fn svg(&self) -> String {
        let panels = self.panels.iter().map(Panel::outer_height).sum::<u32>();
        let (width, height) = (WIDTH + self.indent(), self.heading_height() + panels + X_AXIS);
        let size = (width * UNITS_PER_PIXEL, height * UNITS_PER_PIXEL);
        let mut svg = String::new();
        self.draw(&SVGBackend::with_string(&mut svg, size).into_drawing_area())
            .expect("drawing into a string cannot fail");
        // The view box stays in drawing units, while the size on the page is in pixels.
        let rest = &svg[svg.find("viewBox").expect("the backend writes a view box")..];
        format!(r#"<svg width="{width}" height="{height}" stroke-linejoin="round" {rest}"#)
    }

    fn heading_height(&self) -> u32 {
        TITLE + TEXT_LINE * self.notes.len() as u32
    }

    /// The width that is added on the left to make room for long names of rows.
    fn indent(&self) -> u32 {
        let groups = self.panels.iter().flat_map(|panel| match panel {
            Panel::Intervals(groups) => &groups[..],
            Panel::Lines { .. } => &[],
        });
        let rows = groups.flat_map(|group| &group.rows);
        let widest = rows.map(|row| width_of(&fit(&row.name, LONGEST_NAME))).max();
        (widest.unwrap_or(0) + 16).saturating_sub(LEFT)
    }

    fn draw(&self, sheet: &Area) -> Drawn {
        sheet.fill(&WHITE)?;
        let page = &sheet.margin(0, 0, px(self.indent()), 0);
        let room = WIDTH - LEFT - RIGHT;
        page.draw_text(&fit(&self.title, room * 3 / 4), &style::title(), (px(LEFT), px(24)))?;
        for (note, index) in self.notes.iter().zip(0..) {
            let middle = TITLE + TEXT_LINE * index + 8;
            page.draw_text(&fit(note, WIDTH - LEFT), &style::detail(), (px(LEFT), px(middle)))?;
        }

        let mut top = self.heading_height();
        for (index, panel) in self.panels.iter().enumerate() {
            let legend = Legend::new(panel);
            legend.draw(page, top + PANEL_GAP)?;
            top += panel.outer_height();
            let axis_height = if index + 1 == self.panels.len() { X_AXIS } else { 0 };
            let area = page.clone().shrink(
                (0, px(top - panel.height())),
                (px(WIDTH - RIGHT), px(panel.height() + axis_height)),
            );
            let mut chart = self.draw_axes(&area, panel, axis_height)?;
            match panel {
                Panel::Lines { lines, .. } => draw_lines(&mut chart, lines)?,
                Panel::Intervals(groups) => draw_intervals(sheet, &mut chart, groups)?,
            }
        }
        sheet.present()
    }

    fn draw_axes<'a, 'b>(
        &self,
        area: &'a Area<'b>,
        panel: &Panel,
        axis_height: u32,
    ) -> Drawn<Chart<'a, 'b>> {
        let (y_label, y_range, y_marks) = match panel {
            Panel::Lines { label, lines, height } => (*label, fitting_range(lines), height / 24),
            Panel::Intervals(groups) => ("", rows_spanned(groups)..0.0, 0),
        };
        let span = self.x.range.end - self.x.range.start;
        let x_marks = if self.x.counts { (span as usize + 1).min(12) } else { 12 };
        let mut chart = ChartBuilder::on(area)
            .y_label_area_size(px(LEFT - 20))
            .margin_left(px(20))
            .x_label_area_size(px(axis_height.saturating_sub(8)))
            .margin_bottom(px(axis_height.min(8)))
            .build_cartesian_2d(self.x.range.clone(), y_range)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .light_line_style(TRANSPARENT)
            .bold_line_style(GRID.stroke_width(UNITS_PER_PIXEL))
            .axis_style(SOFT_INK.stroke_width(UNITS_PER_PIXEL * 3 / 4))
            .set_all_tick_mark_size(px(4))
            .label_style(style::detail())
            .axis_desc_style(style::label())
            .x_desc(self.x.label)
            .y_desc(y_label)
            .x_labels(x_marks)
            .y_labels(y_marks as usize)
            .x_label_formatter(&|&value| plain_number(value))
            .y_label_formatter(&|&value| plain_number(value))
            .draw()?;
        Ok(chart)
    }
}

impl Panel {
    fn height(&self) -> u32 {
        match self {
            Self::Lines { height, .. } => *height,
            Self::Intervals(groups) => (rows_spanned(groups) * f64::from(BAR_ROW)) as u32,
        }
    }

    fn outer_height(&self) -> u32 {
        PANEL_GAP + Legend::new(self).height + self.height()
    }
}

/// A range around all points, which is never empty.
fn fitting_range(lines: &[Line]) -> Range<f64> {
    let values = || lines.iter().flat_map(|line| line.series.points()).map(|(_, y)| y);
    let (low, high) = (values().reduce(f64::min), values().reduce(f64::max));
    // Plotters cannot mark an axis whose length overflows.
    let [low, high] = [low, high].map(|end| end.unwrap_or(0.0).clamp(-1e100, 1e100));
    let margin = (0.06 * (high - low)).max(1e-3 * high.abs().max(1.0));
    low - margin..high + margin
}

fn draw_lines(chart: &mut Chart, lines: &[Line]) -> Drawn {
    for line in lines {
        let (points, stroke) = (line.series.points(), line.colour.stroke_width(px(3) as u32 / 2));
        match points[..] {
            [point] => chart.draw_series([Circle::new(point, px(3), line.colour.filled())])?,
            _ => chart.draw_series(LineSeries::new(points, stroke))?,
        };
    }
    Ok(())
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

/// Stands above its panel, where it covers no data.
struct Legend {
    /// Each name with its colour and its offset from the top left.
    entries: Vec<(String, Colour, (u32, u32))>,
    swatch_height: u32,
    height: u32,
}

impl Legend {
    fn new(panel: &Panel) -> Self {
        let (names, swatch_height): (Vec<_>, _) = match panel {
            Panel::Lines { lines, .. } => {
                (lines.iter().map(|line| (&line.name, line.colour)).collect(), 3)
            }
            Panel::Intervals(groups) => {
                (groups.iter().map(|group| (&group.name, group.colour)).collect(), 10)
            }
        };
        let (mut entries, mut x, mut y) = (Vec::new(), 0, 0);
        for (name, colour) in names {
            let name = fit(name, LONGEST_NAME);
            let width = width_of(&name) + 40;
            if x + width > WIDTH - LEFT - RIGHT {
                (x, y) = (0, y + TEXT_LINE);
            }
            entries.push((name, colour, (x, y)));
            x += width;
        }
        Self { entries, swatch_height, height: y + TEXT_LINE }
    }

    fn draw(&self, page: &Area, top: u32) -> Drawn {
        for (name, colour, (x, y)) in &self.entries {
            let (left, middle, half) = (px(LEFT + x), px(top + y + 7), px(self.swatch_height) / 2);
            let corners = [(left, middle - half), (left + px(18), middle + half)];
            page.draw(&Rectangle::new(corners, colour.filled()))?;
            page.draw_text(name, &style::detail(), (left + px(24), middle))?;
        }
        Ok(())
    }
}
