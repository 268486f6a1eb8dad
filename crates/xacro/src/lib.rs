//! ROS's macro language and its packages, with no ROS installed.
//!
//! ```
//! use homeon_input::File;
//! use homeon_xacro::{Expansion, Packages};
//!
//! let text = r#"<robot><xacro:property name="r" value="2"/><ball size="${2 * r}"/></robot>"#;
//! let file = File::in_memory("ball.xacro", text);
//! let expansion = Expansion::of(&file, text, &Packages::around(&file))?;
//!
//! assert!(expansion.text().contains(r#"<ball size="4"/>"#));
//! # Ok::<(), homeon_input::Error>(())
//! ```
//!
//! xacro-rs and xurdf are not used: their XML trees keep no positions, which errors need.

mod budget;
mod context;
mod elements;
mod expansion;
mod fault;
mod packages;
mod parameters;
mod python;
mod scopes;
mod sources;
mod tree;
mod write;
mod yaml;

pub use expansion::Expansion;
pub use packages::Packages;
