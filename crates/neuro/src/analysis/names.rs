//! Finding things by a name in which `*` stands for any text.

use homeon_input::{Error, fits, suggest};

use crate::Network;

/// The slots, in order, of the neurons that any of `patterns` names, such as `L1.*` or `*.ThCx`.
pub fn choose(network: &Network, patterns: &[String]) -> Result<Vec<usize>, Error> {
    let known: Vec<_> = network.neurons.iter().map(|neuron| neuron.name.clone()).zip(0..).collect();
    let mut slots = Vec::new();
    for pattern in patterns {
        slots.extend(look_up(&known, pattern, "neuron")?.into_iter().map(|(_, slot)| *slot));
    }
    slots.sort_unstable();
    slots.dedup();
    Ok(slots)
}

/// The entry with exactly this name, or else all that the pattern fits.
pub(super) fn look_up<'a, T>(
    known: &'a [(String, T)],
    pattern: &str,
    what: &str,
) -> Result<Vec<&'a (String, T)>, Error> {
    if let Some(exact) = known.iter().find(|(name, _)| name == pattern) {
        return Ok(vec![exact]);
    }
    let found: Vec<_> = known.iter().filter(|(name, _)| fits(pattern, name)).collect();
    if found.is_empty() {
        let help = suggest(pattern, known.iter().map(|(name, _)| name));
        return Err(Error::new(format!("there is no {what} {pattern:?}")).help(help));
    }
    Ok(found)
}
