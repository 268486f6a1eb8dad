//! What a task has to show, as data. The report crate draws it.

/// One panel.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chart {
    /// What it shows.
    pub title: String,
    /// With its unit.
    pub x_label: String,
    /// With its unit.
    pub y_label: String,
    /// Drawn in order. Those with a name are in the legend.
    pub series: Vec<Series>,
}

/// Points that belong together.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// For the legend.
    pub name: String,
    /// How they are drawn.
    pub mark: Mark,
    /// Their x and y.
    pub points: Vec<[f64; 2]>,
}

/// A way to draw a series.
#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    /// Joined up.
    Line,
    /// Joined up in grey, as what another series should follow.
    Reference,
    /// Small dots.
    Dots,
    /// Large rings, for a few special points.
    Rings,
    /// Unit squares, shaded by one value each.
    Cells(Vec<f64>),
}

impl Chart {
    /// A panel with no series yet.
    pub fn new(title: impl Into<String>, x_label: &str, y_label: &str) -> Self {
        Self {
            title: title.into(),
            x_label: x_label.into(),
            y_label: y_label.into(),
            series: Vec::new(),
        }
    }

    /// With one more series.
    pub fn with(
        mut self,
        name: impl Into<String>,
        mark: Mark,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> Self {
        self.series.push(Series { name: name.into(), mark, points: points.into_iter().collect() });
        self
    }
}
