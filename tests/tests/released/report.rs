//! What `homeon_report` has released.

use std::fmt::{Debug, Display};
use std::path::Path;

use homeon_experiment::{Outcome, Trial};
use homeon_input::Error;
use homeon_report::{
    Caption, TryFiles, TryPlot, basins_svg, bifurcation_svg, charts_svg, comparison_svg,
    driven_svg, exponents_svg, lesions_svg, network_svg, periods_svg, report, sweep_svg,
    try_subject,
};

fields! {
    Caption { title: String, notes: Vec<String> }
    TryFiles<'static> { trace: Option<&'static Path>, plot: Option<&'static Path> }
}

members! {
    TryPlot { new, push, svg }
}

implements! {
    Caption { Clone, Debug, Display, Send, Sync }
    TryFiles<'static> { Copy, Debug, Send, Sync }
    TryPlot {  }
}

functions! {
    basins_svg, bifurcation_svg, charts_svg, comparison_svg, driven_svg, exponents_svg, lesions_svg,
    network_svg, periods_svg, report, sweep_svg, try_subject
}

fn try_files_record(
    this: TryFiles<'_>,
    trial: &Trial<'_>,
    scene: &Path,
    seed: u64,
    sink: impl FnMut(&[f64]),
) {
    let _: Result<Outcome, Error> = <TryFiles<'_>>::record(this, trial, scene, seed, sink);
}
