//! One try of a scene, on any engine.

mod brain;
mod control;
mod driven;
mod fingerprint;
mod flaws;
mod memory;
mod ports;
mod stepping;

pub use self::brain::{Brain, Terminals};
pub use self::driven::{Driven, Interface};
pub use self::ports::{MotorPort, Ports, SensorPort};
pub use self::stepping::Episode;
