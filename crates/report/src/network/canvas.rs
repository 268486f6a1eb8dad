//! The marks that a drawing of a network is made of. Lengths are in pixels.

use nalgebra::Vector2;

use crate::figure::{Colour, SOFT_INK, escaped, fit};

pub type Place = Vector2<f64>;

/// Of a neuron.
pub const RADIUS: f64 = 10.0;

/// How far a line's control points may lie to its left. No two are opposite, or a line and its
/// reverse could fall together.
const BOWS: [f64; 7] = [12.0, -22.0, 32.0, -42.0, 52.0, -62.0, 72.0];
/// How far lines should keep from an obstacle.
const CLEARANCE: f64 = 20.0;

/// The inside of an SVG document.
#[derive(Default)]
pub struct Canvas(pub String);

/// How a line is drawn.
#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub opacity: f64,
    pub is_dashed: bool,
}

impl Pen {
    pub fn new(colour: Colour, width: f64) -> Self {
        Self { colour, width, opacity: 1.0, is_dashed: false }
    }

    pub fn dashed(colour: Colour) -> Self {
        Self { is_dashed: true, ..Self::new(colour, 1.2) }
    }
}

#[derive(Clone, Copy)]
pub enum Shape {
    Square,
    Circle,
    Diamond,
}

/// How a line ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Tip {
    Arrow,
    Bar,
    /// A dot at the very end, where the others stop short of a neuron.
    Dot,
}

fn hex(colour: Colour) -> String {
    format!("#{:02X}{:02X}{:02X}", colour.0, colour.1, colour.2)
}

fn points(places: &[Place]) -> String {
    Vec::from_iter(places.iter().map(|place| format!("{:.1},{:.1}", place.x, place.y))).join(" ")
}

/// A quarter turn, which takes a step to the right to a step up the page.
fn across(way: Place) -> Place {
    Place::new(way.y, -way.x)
}

/// The point at a `share` of a cubic Bézier curve.
fn along([start, first, second, end]: [Place; 4], share: f64) -> Place {
    let rest = 1.0 - share;
    rest * rest * (rest * start + 3.0 * share * first)
        + share * share * (3.0 * rest * second + share * end)
}

/// How deeply a curve cuts into the clearance of obstacles, other than those at its ends.
fn crowding(curve: [Place; 4], obstacles: &[Place]) -> f64 {
    let points: Vec<_> = (1..40).map(|step| along(curve, f64::from(step) / 40.0)).collect();
    let is_apart =
        |obstacle: &&Place| [curve[0], curve[3]].iter().all(|end| (*end - **obstacle).norm() > 1.0);
    let depth = |obstacle: &Place| {
        let nearest =
            points.iter().map(|point| (point - obstacle).norm_squared()).fold(f64::MAX, f64::min);
        (CLEARANCE - nearest.sqrt()).max(0.0)
    };
    obstacles.iter().filter(is_apart).map(depth).sum()
}

impl Canvas {
    /// Text that starts at `place`, and stands in at most `room`.
    pub fn text(&mut self, place: Place, text: &str, room: u32, style: &str) {
        let (x, y, text) = (place.x, place.y, escaped(&fit(text, room)));
        self.0 += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{text}</text>\n");
    }

    /// Small text around `place`, on a halo that keeps it legible over lines.
    pub fn label(&mut self, place: Place, text: &str, room: u32, colour: Colour) {
        let style = "font-size=\"11.5\" text-anchor=\"middle\" stroke=\"#F7F8FA\" stroke-width=\"3\" paint-order=\"stroke\"";
        self.text(place, text, room, &format!("{style} fill=\"{}\"", hex(colour)));
    }

    pub fn panel(&mut self, corner: Place, size: Place, title: &str) {
        self.0 += &format!(
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"6\" fill=\"#F7F8FA\" stroke=\"#DDE0E5\"/>\n",
            corner.x, corner.y, size.x, size.y
        );
        let style = format!("font-size=\"12\" font-weight=\"bold\" fill=\"{}\"", hex(SOFT_INK));
        self.text(corner + Place::new(8.0, 17.0), title, (size.x * 0.9) as u32, &style);
    }

    /// Draws what `draw` adds as one thing, which shows `hint` under the pointer.
    pub fn hinted(&mut self, hint: &str, draw: impl FnOnce(&mut Self)) {
        self.0 += &format!("<g><title>{}</title>\n", escaped(&fit(hint, 4000)));
        draw(self);
        self.0 += "</g>\n";
    }

    pub fn node(&mut self, centre: Place, shape: Shape, fill: Colour) {
        let paint =
            format!("fill=\"{}\" stroke=\"{}\" stroke-width=\"1.3\"", hex(fill), hex(SOFT_INK));
        let corners =
            |first: Place| [first, across(first), -first, -across(first)].map(|step| centre + step);
        self.0 += &match shape {
            Shape::Circle => format!(
                "<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"{RADIUS}\" {paint}/>\n",
                centre.x, centre.y
            ),
            Shape::Square => format!(
                "<polygon points=\"{}\" {paint}/>\n",
                points(&corners(Place::repeat(0.85 * RADIUS)))
            ),
            Shape::Diamond => format!(
                "<polygon points=\"{}\" {paint}/>\n",
                points(&corners(Place::new(1.2 * RADIUS, 0.0)))
            ),
        };
    }

    /// A line from one neuron to another, or a loop to itself. Returns its middle.
    ///
    /// It bows a little, so that opposite lines stay apart, and further to pass `obstacles`.
    pub fn link(
        &mut self,
        [from, to]: [Place; 2],
        obstacles: &[Place],
        pen: Pen,
        tip: Tip,
    ) -> Place {
        let span = to - from;
        let controls = if span.norm() < 1.0 {
            [Place::new(-2.4, -4.0), Place::new(2.4, -4.0)].map(|step| from + RADIUS * step)
        } else {
            let bowed = |pixels: f64| {
                let bow = across(span.normalize()) * pixels;
                [from + span / 3.0 + bow, to - span / 3.0 + bow]
            };
            let cost = |pixels: f64| {
                let [first, second] = bowed(pixels);
                crowding([from, first, second, to], obstacles)
                    + 0.02 * pixels.abs()
                    + if pixels < 0.0 { 1.0 } else { 0.0 }
            };
            let costs = BOWS.map(|pixels| (cost(pixels), pixels));
            bowed(costs.iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |best| best.1))
        };
        let (leaving, arriving) =
            ((controls[0] - from).normalize(), (to - controls[1]).normalize());
        let end = if tip == Tip::Dot { to } else { to - arriving * (RADIUS + 3.0) };
        self.curve([from + leaving * RADIUS, controls[0], controls[1], end], pen, tip);
        along([from, controls[0], controls[1], to], 0.5)
    }

    pub fn dot(&mut self, centre: Place, pen: Pen) {
        let (x, y, colour, opacity) = (centre.x, centre.y, hex(pen.colour), pen.opacity);
        self.0 += &format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4\" fill=\"{colour}\" opacity=\"{opacity}\"/>\n"
        );
    }

    /// A cubic Bézier curve.
    pub fn curve(&mut self, [start, first, second, end]: [Place; 4], pen: Pen, tip: Tip) {
        let (way, size) = ((end - second).normalize(), 5.0 + 1.5 * pen.width);
        let base = if tip == Tip::Arrow { end - way * size } else { end };
        let (colour, dashes) =
            (hex(pen.colour), if pen.is_dashed { " stroke-dasharray=\"4 3\"" } else { "" });
        self.0 += &format!(
            "<g opacity=\"{}\" fill=\"{colour}\"><path d=\"M{} C{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{:.1}\"{dashes}/>",
            pen.opacity,
            points(&[start]),
            points(&[first, second, base]),
            pen.width,
        );
        let (wing, depth) = (across(way) * size, way * 2.5);
        self.0 += &match tip {
            Tip::Arrow => format!(
                "<polygon points=\"{}\"/>",
                points(&[end, base + 0.45 * wing, base - 0.45 * wing])
            ),
            Tip::Bar => {
                let [left, right] = [end + 0.7 * wing, end - 0.7 * wing];
                format!(
                    "<polygon points=\"{}\"/>",
                    points(&[left, right, right - depth, left - depth])
                )
            }
            Tip::Dot => String::new(),
        };
        self.0 += "</g>\n";
        if tip == Tip::Dot {
            self.dot(end, pen);
        }
    }
}
