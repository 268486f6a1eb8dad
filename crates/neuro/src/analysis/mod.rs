//! What a network does by itself, with its inputs held: attractors, bifurcations and stability.
//!
//! A [`System`] is some or all of a network's neurons as a map, in double precision. A [`Knob`] is
//! one of its numbers that can be set or swept, and a [`Probe`] one that can be watched.

mod attractor;
mod knob;
mod lyapunov;
mod names;
mod probe;
mod step;
mod survey;
mod system;
mod transfer;

pub use attractor::{Attractor, MAX_PERIOD, Regime};
pub use knob::{Knob, Quantity, Span};
pub use lyapunov::{Map, lyapunov};
pub use names::choose;
pub use probe::Probe;
pub use survey::{Basins, Bifurcation, Stretch};
pub use system::System;
