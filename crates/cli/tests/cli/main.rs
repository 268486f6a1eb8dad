//! The `homeon` command, as a user meets it. All tests share one binary, since each costs a link.

mod commands;
mod evolve;
mod judging;
mod plots;
mod reservoirs;
mod robots;
mod support;
