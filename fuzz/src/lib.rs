//! What all targets share. The loaders and the mutations are those of the seeded tests.

#[path = "../../crates/cli/tests/cli/mutations/input.rs"]
mod input;
#[path = "../../crates/cli/tests/cli/mutations/mutate.rs"]
mod mutate;
#[path = "../../crates/cli/tests/cli/project.rs"]
mod project;

use std::fs;
use std::path::Path;

use homeon_math::Seed;

pub use self::input::Input;
use self::mutate::mutate;

/// The fuzz target for one kind of [`Input`].
#[macro_export]
macro_rules! target {
    ($kind:ident) => {
        libfuzzer_sys::fuzz_target!(
            init: $crate::seed_corpus($crate::Input::$kind, env!("CARGO_BIN_NAME")),
            |bytes: &[u8]| {
                $crate::Input::$kind.accepts(bytes);
            }
        );
        libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], size: usize, most: usize, seed: u32| {
            $crate::mutate_in_place(buffer, size, most, seed)
        });
    };
}

/// Puts the project's own files where cargo-fuzz looks for the corpus of `target`.
pub fn seed_corpus(input: Input, target: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    fs::create_dir_all(&folder).unwrap();
    for (index, sample) in input.samples().iter().enumerate() {
        fs::write(folder.join(format!("sample-{index}")), sample).unwrap();
    }
}

/// Changes of single bytes seldom get past the syntax, so most are of whole words and lines.
pub fn mutate_in_place(buffer: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    if seed.is_multiple_of(3) {
        return libfuzzer_sys::fuzzer_mutate(buffer, size, most);
    }
    let changed = mutate(&buffer[..size], Seed(seed.into()));
    let size = changed.len().min(most);
    buffer[..size].copy_from_slice(&changed[..size]);
    size
}
