//! Plots and the HTML report.

mod analysis;
mod figure;
mod network;
mod page;
mod plots;
mod recording;

pub use analysis::{
    Caption, basins_svg, bifurcation_svg, comparison_svg, driven_svg, exponents_svg, lesions_svg,
    periods_svg,
};
pub use network::network_svg;
pub use page::report;
pub use plots::{TryPlot, charts_svg, sweep_svg};
pub use recording::{TryFiles, try_subject};
