//! A run's folder, and each kind of file in it.

mod advice;
pub(crate) mod checkpoint;
mod front;
pub(crate) mod history;
pub(crate) mod origin;
pub(crate) mod steer;
mod steering;
mod summary;
mod view;

pub(crate) use self::advice::is_far_apart;
pub use self::advice::resume_command;
pub use self::front::{Front, FrontMember};
pub use self::steer::Steer;
pub use self::summary::{Summary, Tuned};
pub use self::view::RunDirectory;
