//! The argument of `--sweep`.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use homeon_input::{Error, Override};

const STEPS: RangeInclusive<u32> = 2..=1000;
/// Far beyond what any key allows, while whole numbers are still exact.
const LARGEST: f64 = 1e15;

/// `KEY=FROM:TO:STEPS`
#[derive(Clone)]
pub struct SweepRange {
    pub key: String,
    from: f64,
    to: f64,
    steps: u32,
}

impl FromStr for SweepRange {
    type Err = String;

    fn from_str(typed: &str) -> Result<Self, String> {
        let form = "write KEY=FROM:TO:STEPS, as in arena.corner_deg=20:90:8";
        let (key, range) = typed.split_once('=').ok_or(form)?;
        let parts: Vec<_> = range.split(':').map(str::trim).collect();
        let (&[from, to, steps], Ok(_)) = (&parts[..], typed.parse::<Override>()) else {
            return Err(form.to_owned());
        };
        let number = |text: &str| {
            let number = text.parse().ok().filter(|number: &f64| number.abs() <= LARGEST);
            number.ok_or(format!(
                "in place of {text:?} write a number such as 0.5, within ±{LARGEST:e}"
            ))
        };
        let (from, to) = (number(from)?, number(to)?);
        let steps = (steps.parse().ok().filter(|steps| STEPS.contains(steps))).ok_or(format!(
            "STEPS is the number of values: use {} to {}",
            STEPS.start(),
            STEPS.end()
        ))?;
        if (to - from).abs() <= 1e-12 * from.abs().max(1.0) {
            return Err("FROM and TO must differ; for one value use --set".to_owned());
        }
        Ok(Self { key: key.trim().to_owned(), from, to, steps })
    }
}

impl SweepRange {
    /// Every value with what `load` makes of it, so that a bad one is refused before any has run.
    pub fn load<T>(
        &self,
        load: impl Fn(Option<Override>) -> Result<T, Error>,
    ) -> Result<(Vec<f64>, Vec<T>), Error> {
        // A key that counts things refuses 3.0 where it takes 3.
        let counts = |values: &Vec<f64>| {
            let loads = |text: String| load(Some(self.set(text))).is_ok();
            !loads(format!("{:.1}", values[0])) && loads(values[0].to_string())
        };
        let values = self.whole_values().filter(counts).unwrap_or_else(|| self.values());
        let load_one = |value: &f64| {
            let change = self.set(value);
            load(Some(change.clone())).map_err(|error| {
                // A value can also make another key wrong, and then the error names only that key.
                let is_named = error.to_string().contains(&change.to_string());
                match is_named || load(None).is_err() {
                    true => error,
                    false => Error::new(format!("with {change}: {error}")),
                }
            })
        };
        let loaded = values.iter().map(load_one).collect::<Result<_, _>>()?;
        Ok((values, loaded))
    }

    /// Evenly spaced values, without digits that are finer than a ten-thousandth of a step.
    fn values(&self) -> Vec<f64> {
        let step = (self.to - self.from) / f64::from(self.steps - 1);
        let places = (4.0 - step.abs().log10().floor()).max(0.0) as usize;
        let between = (1..self.steps - 1).map(|index| {
            let rounded = format!("{:.places$}", self.from + step * f64::from(index));
            // Adding zero turns −0 into 0.
            rounded.parse::<f64>().expect("a number was written") + 0.0
        });
        [self.from].into_iter().chain(between).chain([self.to]).collect()
    }

    /// The nearest whole numbers, each once, if both ends are whole.
    fn whole_values(&self) -> Option<Vec<f64>> {
        let mut values: Vec<_> = self.values().iter().map(|value| value.round()).collect();
        values.dedup();
        (self.from.fract() == 0.0 && self.to.fract() == 0.0).then_some(values)
    }

    /// Sets the key to `value`, in the name of `--sweep`.
    fn set(&self, value: impl fmt::Display) -> Override {
        let change: Override =
            format!("{}={value}", self.key).parse().expect("the key was checked");
        change.blaming(format!("{self}, at {value}"))
    }
}

impl fmt::Display for SweepRange {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "--sweep {}={}:{}:{}", self.key, self.from, self.to, self.steps)
    }
}
