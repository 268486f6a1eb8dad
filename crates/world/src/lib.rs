//! Engine-neutral robots and arenas, in SI units with z up and x forward.

mod arena;
mod inertia;
mod kinematics;
mod limits;
mod load;
mod mesh;
mod mjcf;
mod parts;
mod reshape;
mod robot;
mod servos;
mod shape;
mod signal;
mod urdf;
mod world;
mod xml;

pub use arena::{Arena, ArenaSpec, Bumps, Light, StartZone};
pub use inertia::Inertia;
pub use mesh::Mesh;
pub use robot::{Format, Joint, JointKind, Link, Motor, Ray, Robot, Servo, Site};
pub use shape::{Shape, Solid};
pub use signal::Signal;
pub use world::{Start, World};
