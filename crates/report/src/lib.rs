//! Plots and the HTML report.

mod figure;
mod page;
mod plots;

pub use page::report;
pub use plots::{TryPlot, charts_svg, sweep_svg};
