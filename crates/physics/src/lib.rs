//! Two physics engines for one [`homeon_world::World`].
//!
//! Rapier is the reference. Lanes is the accelerator: it steps one robot in each SIMD lane.

mod engine;
mod lanes;
mod rapier;
mod state;

pub use engine::Engine;
pub use lanes::{Lanes, lanes_obstacle};
pub use rapier::{Joints, Rapier, start_clearance, start_height};
pub use state::RobotState;
