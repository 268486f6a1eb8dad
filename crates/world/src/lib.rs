//! Engine-neutral robots and arenas, in SI units with z up and x forward.

mod arena;
mod files;
mod inertia;
mod mjcf;
mod reshape;
mod robot;
mod shape;
mod signal;
mod world;

pub use arena::{Arena, ArenaSpec, Bumps, Light, StartZone};
pub use robot::{Inertia, Joint, Link, Motor, Ray, Robot, Servo, Site};
pub use shape::{Shape, Solid};
pub use signal::Signal;
pub use world::{Start, World};
