//! Lays a figure out and draws it as SVG.

use std::io;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::style::{self, GRID, SOFT_INK, UNITS_PER_PIXEL, fit, px};
use super::{Axis, Body, Colour, Figure, Section, plain_number};

// All in pixels.
pub const WIDTH: u32 = 920;
pub const LEFT: u32 = 88;
pub const RIGHT: u32 = 24;
/// The width between the margins.
pub const ROOM: u32 = WIDTH - LEFT - RIGHT;
pub const TEXT_LINE: u32 = 20;
pub const X_AXIS: u32 = 48;
pub const LONGEST_NAME: u32 = 220;
const TITLE: u32 = 40;
const HEADING: u32 = 28;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Chart<'a, 'b> =
    ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
pub type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<io::Error>>;

impl Figure {
    /// A whole SVG document, which can also stand inside HTML.
    pub fn svg(&self) -> String {
        let sections = self.sections.iter().map(Section::height).sum::<u32>();
        let (width, height) = (WIDTH + self.indent(), self.heading_height() + sections);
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
        let indent = |section: &Section| match &section.body {
            Body::Stack(stack) => stack.indent(),
            Body::Map(_) | Body::Grid(_) | Body::Plane(_) | Body::Ranking(_) => 0,
        };
        self.sections.iter().map(indent).max().unwrap_or(0)
    }

    fn draw(&self, sheet: &Area) -> Drawn {
        sheet.fill(&WHITE)?;
        let page = &sheet.margin(0, 0, px(self.indent()), 0);
        page.draw_text(&fit(&self.title, ROOM * 3 / 4), &style::title(), (px(LEFT), px(24)))?;
        for (note, index) in self.notes.iter().zip(0..) {
            let middle = TITLE + TEXT_LINE * index + 8;
            page.draw_text(&fit(note, WIDTH), &style::detail(), (px(LEFT), px(middle)))?;
        }

        let mut top = self.heading_height();
        for section in &self.sections {
            if !section.heading.is_empty() {
                let heading = fit(&section.heading, ROOM);
                page.draw_text(&heading, &style::heading(), (px(LEFT), px(top + HEADING - 8)))?;
            }
            let below = top + section.heading_height();
            match &section.body {
                Body::Stack(stack) => stack.draw(sheet, page, below)?,
                Body::Map(map) => map.draw(page, below)?,
                Body::Grid(grid) => grid.draw(page, below)?,
                Body::Plane(plane) => plane.draw(page, below)?,
                Body::Ranking(ranking) => ranking.draw(page, below)?,
            }
            top += section.height();
        }
        sheet.present()
    }
}

impl Section {
    fn heading_height(&self) -> u32 {
        if self.heading.is_empty() { 0 } else { HEADING }
    }

    fn height(&self) -> u32 {
        let body = match &self.body {
            Body::Stack(stack) => stack.height(),
            Body::Map(map) => map.height(),
            Body::Grid(grid) => grid.height(),
            Body::Plane(plane) => plane.height(),
            Body::Ranking(ranking) => ranking.height(),
        };
        self.heading_height() + body
    }
}

/// Where a chart's data stand on the page, in pixels. Its axes go around that.
pub struct Frame {
    pub left: u32,
    pub top: u32,
    pub width: u32,
    pub height: u32,
    /// Whether the horizontal axis has numbers and a label.
    pub has_x_axis: bool,
}

impl Frame {
    /// Draws the axes and their grid, and gives the chart for the data.
    pub fn draw<'a>(&self, page: &Area<'a>, x: &Axis, y: &Axis) -> Drawn<Chart<'a, 'a>> {
        let (beside, below) = (LEFT - 20, if self.has_x_axis { X_AXIS - 8 } else { 0 });
        let area = page.clone().shrink(
            (px(self.left - beside), px(self.top)),
            (px(beside + self.width), px(self.height + below)),
        );
        let mut chart = ChartBuilder::on(&area)
            .y_label_area_size(px(beside))
            .x_label_area_size(px(below))
            .build_cartesian_2d(x.range.clone(), y.range.clone())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .light_line_style(TRANSPARENT)
            .bold_line_style(GRID.stroke_width(UNITS_PER_PIXEL))
            .axis_style(SOFT_INK.stroke_width(UNITS_PER_PIXEL * 3 / 4))
            .set_all_tick_mark_size(px(4))
            .label_style(style::detail())
            .axis_desc_style(style::label())
            .x_desc(fit(&x.label, self.width))
            .y_desc(fit(&y.label, self.height + X_AXIS * 2))
            .x_labels(x.marks((self.width / 64).max(6)))
            .y_labels(y.marks((self.height / 24).min(self.width / 64).max(4)))
            .x_label_formatter(&|&value| plain_number(value))
            .y_label_formatter(&|&value| plain_number(value))
            .draw()?;
        Ok(chart)
    }
}

impl Axis {
    /// An axis around all `values`, which is never empty.
    pub fn around(label: &str, values: impl Iterator<Item = f64> + Clone) -> Self {
        let Range { start: low, end: high } = extent(values);
        let margin = (0.06 * (high - low)).max(1e-3 * high.abs().max(1.0));
        Self { label: label.to_owned(), range: low - margin..high + margin, counts: false }
    }

    /// How many numbers to show where there is room for `most`. Rows, which run down, have none.
    fn marks(&self, most: u32) -> usize {
        match self.range.end - self.range.start {
            ..0.0 => 0,
            span if self.counts => (span as usize + 1).min(most as usize),
            _ => most as usize,
        }
    }
}

/// From the lowest to the highest value.
pub fn extent(values: impl Iterator<Item = f64> + Clone) -> Range<f64> {
    let ends = [values.clone().reduce(f64::min), values.reduce(f64::max)];
    // Plotters cannot mark an axis whose length overflows.
    let [low, high] = ends.map(|end| end.unwrap_or(0.0).clamp(-1e100, 1e100));
    low..high
}

/// The pen for a curve.
pub fn stroke(colour: Colour) -> ShapeStyle {
    colour.stroke_width(px(3) as u32 / 2)
}
