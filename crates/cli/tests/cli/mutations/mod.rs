//! Damaged copies of the project's own files either load or get an error that names a place.

mod input;
mod mutate;

use std::{env, panic};

use homeon_math::Seed;

use self::input::Input;
use self::mutate::mutate;

/// The variable `HOMEON_MUTATIONS` asks for another number than `usual`.
fn try_mutations(input: Input, usual: u64) {
    let count = env::var("HOMEON_MUTATIONS").map_or(usual, |count| count.parse().unwrap());
    let samples = input.samples();
    assert!(samples.iter().all(|sample| input.accepts(sample)));
    let accepts = |&(index, sample): &(u64, &Vec<u8>)| {
        let changed = (0..=index % 3)
            .fold(sample.clone(), |bytes, round| mutate(&bytes, Seed(index).nth(round)));
        panic::catch_unwind(|| input.accepts(&changed)).unwrap_or_else(|_| {
            panic!("mutation {index} of {input:?}:\n{}", String::from_utf8_lossy(&changed))
        })
    };
    let accepted = (0..count).zip(samples.iter().cycle()).filter(accepts).count() as u64;
    // Otherwise they would all stop at the syntax, or change nothing.
    assert!(0 < accepted && accepted < count, "{accepted} of {count} {input:?} were accepted");
}

#[test]
fn damaged_robots_and_meshes_load_or_are_refused() {
    [Input::Mjcf, Input::Urdf, Input::Xacro, Input::Mesh, Input::Dae]
        .into_iter()
        .for_each(|input| try_mutations(input, 300));
}

#[test]
fn damaged_scenes_and_controllers_load_or_are_refused() {
    [Input::Scene, Input::Controller].into_iter().for_each(|input| try_mutations(input, 200));
}

#[test]
fn damaged_recipes_formulas_and_overrides_load_or_are_refused() {
    let inputs = [Input::Recipe, Input::Formula, Input::Set];
    inputs.into_iter().for_each(|input| try_mutations(input, 150));
}

#[test]
fn damaged_tables_and_models_load_or_are_refused() {
    [Input::Csv, Input::Model].into_iter().for_each(|input| try_mutations(input, 300));
}

#[test]
fn damaged_runs_open_or_are_refused() {
    try_mutations(Input::Run, 60);
}
