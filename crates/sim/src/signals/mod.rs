//! Everything that can be read in an episode, by name.
//!
//! [`Signals`] is a scene's table of names. Controllers, terms, traces and Python each choose what
//! they need from it, and get [`Readings`] of only that: a signal that nothing reads costs nothing.

mod drive;
mod family;
mod inputs;
mod motion;
mod place;
mod readings;
mod selection;
mod sensors;
mod source;
mod table;

pub(crate) use self::family::{Frame, Moment};
pub use self::readings::Readings;
pub(crate) use self::selection::{Selection, Slot};
pub use self::table::Signals;
