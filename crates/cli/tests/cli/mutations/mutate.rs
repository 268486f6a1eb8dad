//! Seeded damage to a file, mostly of a kind that leaves its syntax whole.

use std::ops::Range;

use homeon_math::Seed;

const NUMBERS: &str = "0 -0.0 1 -1 2 3 0.5 1e-9 1e-45 5e-324 1e6 1e12 -1e12 3e38 1e39 1e308 255 \
                       65536 4294967295 4294967296 9223372036854775807 18446744073709551616 nan inf";
const SCRAPS: [&str; 24] = [
    "",
    " ",
    "\n",
    "\r",
    "\0",
    "\"",
    "\"\"",
    "'",
    "[]",
    "[[]]",
    "{}",
    "*",
    ".",
    ",",
    "-",
    "=",
    "<",
    "/>",
    "&",
    "(",
    "é",
    "\u{feff}",
    "\u{1f41c}",
    "1979-05-27",
];

/// Numbered choices that follow from a seed.
struct Dice(Seed);

impl Dice {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.nth(0);
        (self.0.0 % end.max(1) as u64) as usize
    }

    fn among<T: Clone + Default>(&mut self, choices: &[T]) -> T {
        choices.get(self.below(choices.len())).cloned().unwrap_or_default()
    }
}

/// `bytes` with one change.
pub fn mutate(bytes: &[u8], seed: Seed) -> Vec<u8> {
    let mut dice = Dice(seed);
    let words = runs(bytes, |byte| byte.is_ascii_alphanumeric() || b"_.-".contains(&byte));
    let (numbers, names): (Vec<_>, Vec<_>) =
        words.into_iter().partition(|word| bytes[word.end - 1].is_ascii_digit());
    let lines = runs(bytes, |byte| byte != b'\n');
    let at = dice.below(bytes.len());
    let (old, new): (Range<usize>, Vec<u8>) = match dice.below(12) {
        0..=3 => (dice.among(&numbers), dice.among(&Vec::from_iter(NUMBERS.split(' '))).into()),
        4 | 5 => (dice.among(&names), bytes[dice.among(&names)].into()),
        6 => (dice.among(&lines), Vec::new()),
        7 => {
            let end = dice.among(&lines).end;
            (end..end, [b"\n", &bytes[dice.among(&lines)]].concat())
        }
        8 => {
            let (open, close) = dice.among(&[(b'[', b']'), (b'{', b'}'), (b'"', b'"')]);
            let mut inside = runs(bytes, |byte| byte != open && byte != close);
            inside.retain(|run| bytes.get(run.end) == Some(&close));
            (dice.among(&inside), Vec::new())
        }
        9 => (dice.among(&[names, numbers].concat()), dice.among(&SCRAPS).into()),
        10 => (at..(at + 1).min(bytes.len()), vec![dice.below(256) as u8]),
        _ => (at..bytes.len(), Vec::new()),
    };
    [&bytes[..old.start], &new, &bytes[old.end..]].concat()
}

/// The longest stretches of bytes that pass `test`.
fn runs(bytes: &[u8], test: impl Fn(u8) -> bool) -> Vec<Range<usize>> {
    let (mut runs, mut start) = (Vec::new(), 0);
    for part in bytes.split(|&byte| !test(byte)) {
        runs.extend((!part.is_empty()).then_some(start..start + part.len()));
        start += part.len() + 1;
    }
    runs
}
