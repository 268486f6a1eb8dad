//! Plots and the HTML report.

mod figure;
mod plots;

pub use plots::TryPlot;
