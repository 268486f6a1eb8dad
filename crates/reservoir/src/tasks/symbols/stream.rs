//! The three streams of symbols, and what is asked about them.

use homeon_math::Seed;
use rand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    /// Four symbols, equally likely.
    Rand4,
    /// A, B, C, D in a ring, with a 5% chance of each other transition.
    Markov85,
    /// Random bits, of which the parity of the last three is asked.
    Parity3,
}

impl Source {
    /// The names of its symbols, and so of its answers.
    pub(super) fn symbols(self) -> &'static [&'static str] {
        match self {
            Self::Rand4 | Self::Markov85 => &["A", "B", "C", "D"],
            Self::Parity3 => &["0", "1"],
        }
    }

    pub(super) fn draw(self, count: usize, seed: Seed) -> Vec<u8> {
        let (mut stream, alphabet) = (seed.stream(), self.symbols().len() as u8);
        let mut last = stream.random_range(0..alphabet);
        let next = |_| {
            // The uniform draw gives the successor its last 5%.
            let follows = self == Self::Markov85 && stream.random_bool(0.8);
            last = if follows { (last + 1) % alphabet } else { stream.random_range(0..alphabet) };
            last
        };
        (0..count).map(next).collect()
    }

    /// The right answer about step `time`.
    pub(super) fn answer(self, symbols: &[u8], time: usize) -> usize {
        usize::from(match self {
            Self::Rand4 | Self::Markov85 => symbols[time],
            Self::Parity3 => symbols[time] ^ symbols[time - 1] ^ symbols[time - 2],
        })
    }

    /// The last `length` symbols as one number, whose lowest digit is the newest.
    pub(super) fn word(self, symbols: &[u8], time: usize, length: usize) -> usize {
        let recent = symbols[time + 1 - length..=time].iter();
        recent.fold(0, |word, &symbol| word * self.symbols().len() + usize::from(symbol))
    }

    /// For each symbol an input row, which is `high` in its own place and `low` elsewhere.
    pub(super) fn rows(self, [low, high]: [f64; 2]) -> Vec<Vec<f64>> {
        let places = 0..self.symbols().len();
        let row =
            |symbol| places.clone().map(|place| if place == symbol { high } else { low }).collect();
        places.clone().map(row).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transitions_have_their_stated_chances() {
        for (source, chances) in
            [(Source::Rand4, [0.25; 4]), (Source::Markov85, [0.05, 0.85, 0.05, 0.05])]
        {
            let symbols = source.draw(40_000, Seed(1));
            for (stride, chance) in (0..).zip(chances) {
                let count =
                    symbols.windows(2).filter(|pair| (pair[0] + stride) % 4 == pair[1]).count();
                assert!((count as f64 / 40_000.0 - chance).abs() < 0.01);
            }
        }
    }

    #[test]
    fn parity_is_that_of_the_newest_three_bits() {
        let answers = [2, 3, 4, 5].map(|time| Source::Parity3.answer(&[1, 1, 1, 0, 0, 0], time));
        assert_eq!(answers, [1, 0, 1, 0]);
    }
}
