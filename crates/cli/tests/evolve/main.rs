//! `homeon evolve`, driven as a user would, with tiny populations.

mod bench;
#[cfg(unix)]
mod crashes;
mod refusals;
mod results;
mod resuming;
mod tuning;
