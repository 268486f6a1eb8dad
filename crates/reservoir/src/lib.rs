//! Delay reservoirs, echo state networks and kWTA, with readouts and benchmark tasks.
//!
//! A [`Model`] is a description, from which a seed builds a [`Reservoir`]. A [`Regression`] takes
//! its states row by row and gives a [`Readout`]. A [`Task`] does all that for one benchmark,
//! and a [`Forecaster`] for a user's own time series.

mod chart;
mod dcr;
mod forecast;
mod kwta;
mod model;
mod network;
mod readout;
mod reservoir;
mod tasks;

pub use chart::{Chart, Mark, Series};
pub use dcr::{
    Dcr, DcrSettings, DelayLine, Fdcr, FdcrState, Integrator, Lesson, Mask, Plasticity, Teaching,
};
pub use forecast::{Accuracy, Forecast, Forecaster, Goal, Search, Validation};
pub use kwta::{KwtaPhase, KwtaSettings};
pub use model::{Model, Substrate};
pub use network::{EsnSettings, Neuron, Synapse, Wiring};
pub use readout::{Readout, Regression};
pub use reservoir::{Batch, Reservoir};
pub use tasks::{Ablation, Attempt, Score, Task};
