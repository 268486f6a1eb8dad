//! Predictions for a table and beyond its end, and how good they are.

use std::ops::Range;

use homeon_input::{Error, Table};

use super::Forecaster;
use super::column::{column, variance};
use super::run::Run;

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
