//! Random streams that derive from one seed by name, so that no part can disturb another's.

use rand::{Rng, SeedableRng};
use rand_distr::StandardNormal;

/// A random number generator.
pub type Stream = rand_xoshiro::Xoshiro256PlusPlus;

/// A node in a tree of seeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seed(pub u64);

impl Seed {
    /// The child for a purpose or a named part.
    pub fn named(self, name: &str) -> Self {
        name.bytes().fold(self.nth(name.len() as u64), |seed, byte| seed.nth(byte.into()))
    }

    /// The child for a generation, a try or another count.
    pub fn nth(self, index: u64) -> Self {
        Self(scramble(scramble(self.0) ^ index))
    }

    /// The generator for this seed.
    pub fn stream(self) -> Stream {
        Stream::seed_from_u64(self.0)
    }
}

/// One step of SplitMix64.
fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

/// A draw from the standard normal distribution.
#[inline(always)]
pub fn normal(stream: &mut Stream) -> f64 {
    stream.sample(StandardNormal)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn different_paths_give_different_seeds() {
        let mut seen = BTreeSet::new();
        for (root, generation) in (0..30).flat_map(|a| (0..30).map(move |b| (a, b))) {
            for name in ["", "a", "ab", "ba"] {
                assert!(seen.insert(Seed(root).nth(generation).named(name).0));
                assert!(seen.insert(Seed(root).named(name).nth(generation + 1000).0));
            }
        }
    }
}
