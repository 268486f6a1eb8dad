//! Running a fitted model over a table, and beyond its end.

use std::collections::VecDeque;
use std::ops::Range;

use homeon_input::{Error, Table};

use super::features::{CLIP, Features};
use super::{Fitted, Forecaster, column};
use crate::Reservoir;

/// A free run this many half-ranges from the middle of training has run away.
const RUNAWAY: f64 = 1e6;

/// Predictions for consecutive rows.
#[derive(Clone, Debug)]
pub struct Forecast<'a> {
    forecaster: &'a Forecaster,
    /// Empty if the table lacks the column.
    targets: &'a [f64],
    /// The first is for the row at the horizon.
    predictions: Vec<f64>,
    /// Where inputs were far outside their range in training.
    pub warnings: Vec<String>,
}

/// Errors over rows whose target is known, each as a share of the target's standard deviation there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Accuracy {
    /// How many rows.
    pub rows: usize,
    /// Of the predictions.
    pub nrmse: f64,
    /// Of the naive forecast.
    pub baseline_nrmse: f64,
    /// Of the predictions, in the target's own unit.
    pub rmse: f64,
}

impl Forecaster {
    /// Predicts every row of a table that has a past, and `ahead` rows more. Those beyond the
    /// horizon run free: the model reads its own predictions.
    pub fn predict<'a>(&'a self, table: &'a Table, ahead: usize) -> Result<Forecast<'a>, Error> {
        let (fitted, rows) = (&self.0, table.rows());
        if ahead > 0 && fitted.horizon == 0 {
            return Err(Error::new(
                "this model has a horizon of 0: it needs each row's own inputs",
            )
            .help("leave --ahead out, or fit with --horizon 1 or more"));
        }
        if rows < fitted.horizon + usize::from(ahead == 0) {
            let error = Error::new(format!("the series is too short: it has {rows} rows"));
            return Err(
                error.help(format!("give more rows than the horizon of {}", fitted.horizon))
            );
        }
        let columns = self.inputs().into_iter().map(|name| Ok(column(table, name)?.1));
        let columns = columns.collect::<Result<Vec<_>, Error>>()?;
        let reservoir = fitted.reservoir.as_ref().map(|drawn| drawn.build(columns.len()));
        let Run { predictions, outside } = fitted.run(&columns, reservoir, ahead)?;

        let strayed = outside.iter().enumerate().filter(|(_, (_, count))| *count > 0);
        let warnings =
            strayed.map(|(input, &(first, count))| self.warning(input, first, count)).collect();
        let targets = table.column(&fitted.target).map_or(&[][..], |column| &column.values);
        Ok(Forecast { forecaster: self, targets, predictions, warnings })
    }

    /// Whether the naive forecast is the last known value. Otherwise it is the mean in training.
    pub fn knows_last_value(&self) -> bool {
        self.0.own_input().is_some()
    }

    fn warning(&self, place: usize, first: usize, count: usize) -> String {
        let (fitted, input) = (&self.0, &self.0.inputs[place]);
        let is_change = fitted.differences && fitted.own_input() == Some(place);
        let effect = match fitted.reservoir {
            Some(_) => "the reservoir sees it clipped, so predictions there are less sure",
            None => "predictions there are extrapolated",
        };
        format!(
            "{}{:?} is far outside its range in training in {count} {}, first in row {}: {effect}",
            if is_change { "the change of " } else { "" },
            input.name,
            if count == 1 { "row" } else { "rows" },
            first + 1,
        )
    }
}

/// What a pass over some rows gives.
pub struct Run {
    /// The first is for the row at the horizon.
    pub predictions: Vec<f64>,
    /// For each input, the first row outside its range and how many there are.
    outside: Vec<(usize, usize)>,
}

impl Fitted {
    /// Runs its `reservoir` over the inputs' `columns`, and `ahead` rows further.
    pub(super) fn run(
        &self,
        columns: &[&[f64]],
        reservoir: Option<Box<dyn Reservoir>>,
        ahead: usize,
    ) -> Result<Run, Error> {
        let mut features = Features::new(self, reservoir);
        let rows = columns[0].len();
        let steps = rows + ahead - self.horizon;
        let (mut predictions, mut inputs) = (Vec::with_capacity(steps), Vec::new());
        // Predicted rows of input that wait for their turn.
        let mut imagined = VecDeque::<f64>::new();
        let mut outside = vec![(0, 0); columns.len()];
        for row in 0..steps {
            inputs.clear();
            match row < rows {
                true => inputs.extend(columns.iter().map(|values| values[row])),
                false => inputs.extend(imagined.drain(..columns.len())),
            }
            features.push(&inputs);
            for ((first, count), scaled) in outside.iter_mut().zip(features.scaled()) {
                *first = if *count == 0 { row } else { *first };
                *count += usize::from(scaled.abs() > CLIP);
                if row >= rows && scaled.abs() > RUNAWAY {
                    return Err(broken_down(row, true));
                }
            }
            let prediction = features.origin() + self.readout.output(0, features.values());
            if !prediction.is_finite() {
                return Err(broken_down(row + self.horizon, row >= rows));
            }
            predictions.push(prediction);
            if (rows..steps).contains(&(row + self.horizon)) {
                inputs.fill(prediction);
                for (output, input) in self.fed_back().enumerate() {
                    inputs[input] = self.readout.output(1 + output, features.values());
                }
                imagined.extend(&inputs);
            }
        }
        Ok(Run { predictions, outside })
    }
}

fn broken_down(row: usize, is_free: bool) -> Error {
    Error::new(format!("the forecast grows without bound by row {}", row + 1)).help(match is_free {
        true => "ask for fewer rows ahead, or fit with a larger --ridge or a longer --horizon",
        false => "check that the data are like those of training",
    })
}

impl Forecast<'_> {
    /// The rows that it predicts.
    pub fn rows(&self) -> Range<usize> {
        self.forecaster.horizon()..self.forecaster.horizon() + self.predictions.len()
    }

    /// The prediction for one of [`Forecast::rows`].
    pub fn prediction(&self, row: usize) -> f64 {
        self.predictions[row - self.forecaster.horizon()]
    }

    /// A row's true value, if the table has it.
    pub fn target(&self, row: usize) -> Option<f64> {
        self.targets.get(row).copied().filter(|value| !value.is_nan())
    }

    /// Over these of its rows, if their target is known and varies.
    pub fn accuracy(&self, rows: Range<usize>) -> Option<Accuracy> {
        let known = rows.filter_map(|row| Some((row, self.target(row)?)));
        let (count, spread) =
            (known.clone().count(), variance(known.clone().map(|(_, target)| target)));
        let rmse = |predict: &dyn Fn(usize) -> f64| {
            let squares = known.clone().map(|(row, target)| (predict(row) - target).powi(2));
            (squares.sum::<f64>() / count as f64).sqrt()
        };
        let naive = |row: usize| match self.forecaster.knows_last_value() {
            true => self.targets[row - self.forecaster.horizon()],
            false => self.forecaster.0.mean,
        };
        let (error, naive_error) = (rmse(&|row| self.prediction(row)), rmse(&naive));
        (spread > 0.0).then(|| Accuracy {
            rows: count,
            nrmse: error / spread.sqrt(),
            baseline_nrmse: naive_error / spread.sqrt(),
            rmse: error,
        })
    }
}

/// Exactly 0 for values that are all the same.
pub fn variance(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let (count, first) = (values.clone().count() as f64, values.clone().next().unwrap_or(0.0));
    let mean = values.clone().map(|value| value - first).sum::<f64>() / count;
    values.map(|value| (value - first - mean).powi(2)).sum::<f64>() / count
}
