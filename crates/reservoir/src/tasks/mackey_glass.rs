//! Blind prediction of Mackey-Glass series over a range of delays (Iacob and others, section V).

use homeon_input::{Document, Error, Key, Problem};
use homeon_math::Seed;
use rand::Rng;
use serde::{Deserialize, Serialize};

use super::benchmark::{Ablation, Attempt, Benchmark, Entry, Score};
use super::mackey_glass_series::series;
use crate::{Batch, Chart, Mark, Model, Readout, Regression, Reservoir};

pub(super) const ENTRY: Entry = Entry {
    name: "mackey-glass",
    summary: "Predict Mackey-Glass series blind, with delays from 12 to 22",
    default_model: "addn",
    read: MackeyGlass::read,
};

/// The range of the series, which is mapped onto the model's `input_range`.
const RANGE: [f64; 2] = [0.2, 1.4];

#[derive(Debug, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
struct MackeyGlass {
    taus: Vec<f64>,
    /// Unless 0, this many delays are drawn from the span of `taus` in their place.
    random_taus: usize,
    /// For training, and as many again for testing.
    sequences: usize,
    warm_up: usize,
    /// Of each sequence. A plastic model spends `adapt_steps` of them without the readout.
    train_steps: usize,
    adapt_steps: usize,
    test_steps: usize,
    /// The largest error, as a share of the test sequence's variance.
    margin: f64,
    /// Takes the place of the model's ridges.
    #[serde(skip_serializing_if = "Option::is_none")]
    ridge: Option<f64>,
}

impl Default for MackeyGlass {
    fn default() -> Self {
        Self {
            taus: (12..=22).map(f64::from).collect(),
            random_taus: 0,
            sequences: 5,
            warm_up: 400,
            train_steps: 1500,
            adapt_steps: 500,
            test_steps: 500,
            margin: 0.1,
            ridge: None,
        }
    }
}

/// A test sequence, and what the model made of it with its own output for input.
struct Forecast {
    truth: Vec<f64>,
    prediction: Vec<f64>,
}

impl Forecast {
    /// The steps before the first miss, and all steps inside the margin.
    fn counts(&self, margin: f64) -> [f64; 2] {
        let centre = mean(self.truth.iter().copied());
        let limit = margin * mean(self.truth.iter().map(|x| (x - centre) * (x - centre)));
        let hits = self.truth.iter().zip(&self.prediction).map(|(x, y)| (x - y).abs() < limit);
        [hits.clone().take_while(|&hit| hit).count() as f64, hits.filter(|&hit| hit).count() as f64]
    }

    fn chart(&self, tau: f64) -> Chart {
        // A prediction that runs away must not squash the picture.
        let points = |values: &[f64]| -> Vec<[f64; 2]> {
            let visible = values.iter().take_while(|value| (-1.0..3.0).contains(*value));
            visible.zip(1..).map(|(&value, step)| [f64::from(step), value]).collect()
        };
        Chart::new(format!("Blind prediction at τ = {tau}"), "step", "x")
            .with("truth", Mark::Reference, points(&self.truth))
            .with("prediction", Mark::Line, points(&self.prediction))
    }
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len();
    values.sum::<f64>() / count as f64
}

/// A value of the series as the model takes it.
fn as_input(model: &Model, x: f64) -> f64 {
    let [low, high] = model.input_range;
    low + (x - RANGE[0]) * ((high - low) / (RANGE[1] - RANGE[0]))
}

/// Gives each copy its next value.
fn feed(batch: &mut dyn Batch, model: &Model, values: impl Iterator<Item = f64>) {
    batch.step(&values.map(|x| as_input(model, x)).collect::<Vec<_>>());
}

impl MackeyGlass {
    fn read(document: &Document) -> Result<Box<dyn Benchmark>, Error> {
        let task: Self = document.parse()?;
        task.check_settings().map_err(|problem| document.locate(problem))?;
        Ok(Box::new(task))
    }

    fn check_settings(&self) -> Result<(), Problem> {
        let key = Key::new("taus");
        if !(1..=1000).contains(&self.taus.len()) {
            return Err(key.problem("there are no delays, or too many", "list from 1 to 1000"));
        }
        for (index, &tau) in self.taus.iter().enumerate() {
            key.child(index).within(tau, 5.0..=200.0)?;
        }
        Key::new("random_taus").within(self.random_taus, 0..=1000)?;
        Key::new("sequences").within(self.sequences, 2..=64)?;
        Key::new("warm_up").within(self.warm_up, 1..=100_000)?;
        Key::new("train_steps").within(self.train_steps, 2..=100_000)?;
        Key::new("adapt_steps").within(self.adapt_steps, 0..=100_000)?;
        Key::new("test_steps").within(self.test_steps, 2..=100_000)?;
        Key::new("margin").within(self.margin, 0.0..=100.0)?;
        self.ridge.map_or(Ok(()), |ridge| Key::new("ridge").within(ridge, 0.0..=1e6).map(drop))
    }

    fn taus(&self, seed: Seed) -> Vec<f64> {
        if self.random_taus == 0 {
            return self.taus.clone();
        }
        let low = self.taus.iter().copied().fold(f64::INFINITY, f64::min);
        let high = self.taus.iter().copied().fold(low, f64::max);
        let mut stream = seed.named("taus").stream();
        let draw = |_| (10.0 * stream.random_range(low..=high)).round() / 10.0;
        (0..self.random_taus).map(draw).collect()
    }

    /// Sequences of the warm-up and `steps` more samples, each from its own starting value.
    fn draw(&self, tau: f64, steps: usize, seed: Seed) -> Vec<Vec<f64>> {
        let mut stream = seed.stream();
        let sequence = |_| series(tau, stream.random_range(0.5..1.2), self.warm_up + steps);
        (0..self.sequences).map(sequence).collect()
    }

    /// Adapts and trains a fresh copy of `untrained` at one delay, and tests it there.
    fn trial(
        &self,
        attempt: &Attempt,
        untrained: &dyn Reservoir,
        tau: f64,
        seed: Seed,
    ) -> Vec<Forecast> {
        let (model, mut reservoir) = (attempt.model, untrained.duplicate());
        let mut supervised = self.train_steps;
        if model.is_plastic() && attempt.ablation.is_none() && self.adapt_steps > 0 {
            let mut sequences = self.draw(tau, self.adapt_steps, seed.named("adapt"));
            sequences.iter_mut().flatten().for_each(|x| *x = as_input(model, *x));
            reservoir.adapt(&sequences.iter().map(Vec::as_slice).collect::<Vec<_>>());
            supervised -= self.adapt_steps;
        }
        let training = self.draw(tau, supervised, seed.named("train"));
        let readout = self.train(model, &*reservoir, &training);
        let tests = self.draw(tau, self.test_steps, seed.named("test"));
        self.forecast(model, &*reservoir, &readout, &tests)
    }

    /// Copies of the reservoir that have seen each sequence's warm-up.
    fn warmed(
        &self,
        model: &Model,
        reservoir: &dyn Reservoir,
        sequences: &[Vec<f64>],
    ) -> Box<dyn Batch> {
        let mut batch = reservoir.batch(sequences.len());
        for step in 0..self.warm_up {
            feed(&mut *batch, model, sequences.iter().map(|sequence| sequence[step]));
        }
        batch
    }

    /// Teacher forcing, one step ahead. The first sequence decides between ridges.
    fn train(&self, model: &Model, reservoir: &dyn Reservoir, sequences: &[Vec<f64>]) -> Readout {
        let ridges = self.ridge.as_ref().map_or(&model.ridges[..], std::slice::from_ref);
        let mut rows = Regression::new(reservoir.features(), 1);
        let mut held_out = (ridges.len() > 1).then(|| rows.clone());
        let mut batch = self.warmed(model, reservoir, sequences);
        for step in self.warm_up..sequences[0].len() {
            for (copy, sequence) in sequences.iter().enumerate() {
                let regression = held_out.as_mut().filter(|_| copy == 0).unwrap_or(&mut rows);
                regression.push(batch.state(copy), &[sequence[step]]);
            }
            feed(&mut *batch, model, sequences.iter().map(|sequence| sequence[step]));
        }
        match &mut held_out {
            Some(held_out) => rows.solve_validated(held_out, ridges).0,
            None => rows.solve(ridges[0]),
        }
    }

    /// Runs free after the warm-up.
    fn forecast(
        &self,
        model: &Model,
        reservoir: &dyn Reservoir,
        readout: &Readout,
        sequences: &[Vec<f64>],
    ) -> Vec<Forecast> {
        let mut batch = self.warmed(model, reservoir, sequences);
        let mut forecasts: Vec<Forecast> = (sequences.iter())
            .map(|values| Forecast { truth: values[self.warm_up..].into(), prediction: Vec::new() })
            .collect();
        for step in 0..self.test_steps {
            for (copy, forecast) in forecasts.iter_mut().enumerate() {
                forecast.prediction.push(readout.output(0, batch.state(copy)));
            }
            feed(&mut *batch, model, forecasts.iter().map(|forecast| forecast.prediction[step]));
        }
        forecasts
    }
}

impl Benchmark for MackeyGlass {
    fn metric_names(&self) -> Vec<&'static str> {
        vec!["horizon", "steps_in_margin"]
    }

    fn check(&self, model: &Model, ablation: Option<Ablation>) -> Result<(), Error> {
        match ablation {
            Some(Ablation::Feedback) => Err(Error::new("mackey-glass has no feedback to spare")
                .help("a blind prediction is its own input; this task can ablate only plasticity")),
            Some(Ablation::Plasticity) if !model.is_plastic() => {
                Err(Error::new("the model has no plasticity to switch off")
                    .help("leave out --ablate, or try `--model addn`"))
            }
            None if model.is_plastic() && self.adapt_steps >= self.train_steps => {
                Err(Error::new("adaptation leaves no steps to train the readout")
                    .help("make `adapt_steps` smaller than `train_steps`"))
            }
            _ => Ok(()),
        }
    }

    fn attempt(&self, attempt: &Attempt) -> Score {
        let untrained = attempt.model.build(1, attempt.seed.named("reservoir"));
        let (mut profiles, mut last) = ([Vec::new(), Vec::new()], None);
        for (tau, index) in self.taus(attempt.seed).into_iter().zip(0..) {
            let seed = attempt.seed.named("data").nth(index);
            let forecasts = self.trial(attempt, &*untrained, tau, seed);
            for (way, profile) in profiles.iter_mut().enumerate() {
                let counts = forecasts.iter().map(|forecast| forecast.counts(self.margin)[way]);
                profile.push([tau, mean(counts)]);
            }
            last = Some((tau, forecasts));
        }
        profiles.iter_mut().for_each(|profile| profile.sort_by(|a, b| a[0].total_cmp(&b[0])));
        let metrics = profiles.iter().map(|by_tau| mean(by_tau.iter().map(|at| at[1]))).collect();
        let [horizon, in_margin] = profiles;
        let shown = last.filter(|_| attempt.wants_charts);
        Score {
            metrics,
            profiles: vec![("horizon_by_tau", horizon), ("steps_in_margin_by_tau", in_margin)],
            charts: shown.iter().map(|(tau, forecasts)| forecasts[0].chart(*tau)).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_horizon_ends_at_the_first_miss_and_the_other_count_goes_on() {
        // The variance is 4, so the margin is 0.4.
        let truth = vec![2.0, -2.0, 2.0, -2.0, 2.0, -2.0];
        let prediction = vec![2.39, -2.0, 1.59, -2.1, f64::NAN, -1.7];
        assert_eq!(Forecast { truth, prediction }.counts(0.1), [2.0, 4.0]);
    }
}
