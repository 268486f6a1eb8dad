//! `homeon analyze`

mod bifurcation;
mod exponents;
mod lesions;
mod maps;
mod network;
mod setup;
mod subject;

use crate::exit::Exit;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    kind: Kind,
}

#[derive(clap::Subcommand)]
#[command(subcommand_value_name = "KIND", subcommand_help_heading = "Kinds")]
enum Kind {
    /// Sweep an input or a parameter both ways, and show where the neurons settle
    Bifurcation(bifurcation::Arguments),
    /// Map which starting states lead to which attractor
    Basins(maps::BasinsArguments),
    /// Map the attractor's period over two inputs or parameters
    Periods(setup::Setup),
    /// Measure how fast nearby orbits part: above 0 is chaos
    Lyapunov(exponents::Arguments),
    /// Rank synapses and neurons by the fitness lost without them, and prune
    Lesions(lesions::Arguments),
    /// List and draw the neurons and synapses
    Network(subject::Common),
}

pub fn execute(arguments: &Arguments) -> Result<(), Exit> {
    match &arguments.kind {
        Kind::Bifurcation(arguments) => bifurcation::execute(arguments),
        Kind::Basins(arguments) => maps::basins(arguments),
        Kind::Periods(setup) => maps::periods(setup),
        Kind::Lyapunov(arguments) => exponents::execute(arguments),
        Kind::Lesions(arguments) => lesions::execute(arguments),
        Kind::Network(common) => network::execute(common),
    }
}
