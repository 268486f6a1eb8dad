//! Running a fitted model over rows of input, and then on its own predictions.

use std::collections::VecDeque;

use homeon_input::Error;

use super::drawn::CLIP;
use super::features::Features;
use super::fitted::Fitted;
use crate::Reservoir;

/// A free run this many half-ranges from the middle of training has run away.
const RUNAWAY: f64 = 1e6;

/// What a pass over some rows gives.
pub struct Run {
    /// The first is for the row at the horizon.
    pub predictions: Vec<f64>,
    /// For each input, the first row outside its range and how many there are.
    pub outside: Vec<(usize, usize)>,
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
