//! Engine-neutral robots and arenas, in SI units with z up and x forward.

mod inertia;
mod mjcf;
mod robot;
mod shape;
mod signal;
mod world;

pub use robot::{Inertia, Joint, Link, Motor, Robot, Servo, Site};
pub use shape::{Shape, Solid};
pub use signal::Signal;
pub use world::{Start, World};
