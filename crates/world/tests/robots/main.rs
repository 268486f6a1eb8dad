//! Reading robots from their files.

mod files;
mod mjcf;
mod mjcf_parts;
mod mjcf_rules;
mod refusals;
mod urdf;
mod urdf_habits;

use homeon_input::{Error, File};
use homeon_world::{Machine, Robot};

fn parse(text: &str) -> Result<Robot, Error> {
    Robot::from_text(&File::on_disk("a.xml"), text)
}

#[track_caller]
fn machine(text: &str) -> Machine {
    Machine::from_text(&File::on_disk("a.xml"), text).unwrap()
}

#[track_caller]
fn assert_near(actual: &[f64], expected: &[f64]) {
    let near = actual.iter().zip(expected).all(|(one, other)| (one - other).abs() < 1e-7);
    assert!(near && actual.len() == expected.len(), "{actual:?} is not {expected:?}");
}
