//! Naming neurons by class or by name.

use homeon_input::{Key, Problem, fits, suggest};
use homeon_neuro::{Neuron, Role};

const CLASSES: [&str; 3] = ["sensors", "hidden", "motors"];

/// Whether `entry`, which is a class or else a name with stars, means this neuron.
pub(crate) fn selects(entry: &str, neuron: &Neuron) -> bool {
    let class = match neuron.role {
        Role::Sensor(_) => CLASSES[0],
        Role::Hidden => CLASSES[1],
        Role::Motor(_) => CLASSES[2],
    };
    if is_class(entry) { entry == class } else { fits(entry, &neuron.origin.name) }
}

pub(crate) fn is_class(entry: &str) -> bool {
    CLASSES.contains(&entry)
}

/// The problem of an `entry` that [`selects`] none of the `neurons`.
pub(crate) fn selects_none<'a>(
    entry: &str,
    neurons: impl Iterator<Item = &'a Neuron>,
    key: &Key,
) -> Problem {
    let known = CLASSES.into_iter().chain(neurons.map(|neuron| neuron.origin.name.as_str()));
    key.problem(format!("{entry:?} names no neuron that fits here"), suggest(entry, known))
}
