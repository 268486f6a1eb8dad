//! Teacher forcing: an fDCR is fed the outputs that it should give, and learns to give them.

use homeon_input::Error;
use homeon_math::{Seed, normal};

use super::{Fdcr, FdcrState};
use crate::Regression;

/// One unbroken recording, which starts from rest.
#[derive(Clone, Copy, Debug)]
pub struct Lesson<'a> {
    /// A row of inputs for each step.
    pub inputs: &'a [f64],
    /// For each step, the row of outputs that should follow from its inputs. Values past
    /// [`Fdcr::clip`] are fitted as they are, but fed back clipped.
    pub teacher: &'a [f64],
}

/// How lessons are taught.
#[derive(Clone, Copy, Debug)]
pub struct Teaching<'a> {
    /// The standard deviation of the noise on what is fed back. It teaches the loop to undo errors.
    pub noise: f64,
    /// The ridge on the mean squared error, or several, which the last fifth of the steps chooses from.
    pub ridges: &'a [f64],
    /// How many steps at the start of each lesson are not fitted.
    pub washout: usize,
    /// Decides the noise.
    pub seed: Seed,
}

impl Fdcr {
    /// Fits the readouts. Every lesson starts from [`Fdcr::initial`], as a run will, so set that first.
    pub fn train(&mut self, lessons: &[Lesson], teaching: &Teaching) -> Result<(), Error> {
        let (inputs, outputs, nodes) = (self.inputs(), self.outputs(), self.line.delays.len());
        let rows = self.count_rows(lessons, teaching)?;
        let mut parts = [(); 2].map(|()| Regression::new(nodes, outputs));
        let fitted = if teaching.ridges.len() == 1 { rows } else { rows - rows / 5 };
        let (mut stream, rest) = (teaching.seed.stream(), FdcrState::<f64>::new(self));
        let (mut activity, mut noisy, mut row) = (Vec::new(), Vec::new(), 0);
        let [low, high] = self.clip.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        for lesson in lessons {
            let mut state = rest.clone();
            for (step, teacher) in lesson.teacher.chunks_exact(outputs).enumerate() {
                state.step(&lesson.inputs[step * inputs..][..inputs]);
                noisy.clear();
                noisy.extend(
                    teacher
                        .iter()
                        .map(|value| value.clamp(low, high) + teaching.noise * normal(&mut stream)),
                );
                state.force(&noisy);
                if step >= teaching.washout {
                    activity.clear();
                    activity.extend(state.nodes());
                    parts[usize::from(row >= fitted)].push(&activity, teacher);
                    row += 1;
                }
            }
        }
        let [training, validation] = &mut parts;
        let readout = match teaching.ridges {
            [only] => training.solve(*only),
            ridges => training.solve_validated(validation, ridges).0,
        };
        if !readout
            .weights
            .iter()
            .flatten()
            .chain(&readout.intercepts)
            .all(|value| value.is_finite())
        {
            return Err(Error::new("the delay line broke down during training").help(
                "check that the recordings are finite, and lower the gains or raise the bias",
            ));
        }
        self.readout = readout;
        Ok(())
    }

    /// How many steps will be fitted, if the lessons suit this fDCR.
    fn count_rows(&self, lessons: &[Lesson], teaching: &Teaching) -> Result<usize, Error> {
        let (inputs, outputs, nodes) = (self.inputs(), self.outputs(), self.line.delays.len());
        if outputs == 0 || teaching.ridges.is_empty() {
            return Err(Error::new("there is nothing to fit").help("give an output and a ridge"));
        }
        let mut rows = 0;
        for (index, lesson) in lessons.iter().enumerate() {
            let steps = lesson.teacher.len() / outputs;
            if [lesson.inputs.len(), lesson.teacher.len()] != [steps * inputs, steps * outputs] {
                return Err(Error::new(format!("the rows of lesson {index} do not match")).help(
                    format!("give {inputs} inputs and {outputs} teacher values for each step"),
                ));
            }
            rows += steps.saturating_sub(teaching.washout);
        }
        if rows <= nodes {
            return Err(Error::new(format!("{rows} steps are too few to fit {nodes} nodes"))
                .help("record for longer, or use fewer nodes"));
        }
        Ok(rows)
    }
}
