//! The start that all cue experiments share: teacher forcing, then closing the loop.

use homeon_input::{Error, Key, Problem};

use super::experiment::{Experiment, GAPS, HIGH, LOW, Moment, Script};
use crate::tasks::benchmark::{Ablation, Attempt};
use crate::{DcrSettings, Fdcr, FdcrState, Lesson, Model, Substrate, Teaching};

/// Steps for the fading memory to wash out.
const OFFSET: usize = 50;

/// How an experiment's feedback is trained.
#[derive(Clone, Copy, Debug)]
pub(super) struct Forcing {
    pub experiment: Experiment,
    pub steps: usize,
    pub noise: f64,
    /// Whether the feedback is kept between its two levels.
    pub clip: bool,
}

/// A trained fDCR that runs on its own feedback.
pub(super) struct Trial {
    pub script: Script,
    pub state: FdcrState<f64>,
    inputs: usize,
}

impl Forcing {
    pub fn check(self) -> Result<(), Problem> {
        Key::new("teacher").within(self.steps, 5000..=1_000_000)?;
        Key::new("teacher_noise").within(self.noise, 0.0..=10.0).map(drop)
    }

    /// Teaches the feedback and closes the loop, unless the line breaks down.
    pub fn begin(self, attempt: &Attempt) -> Option<Trial> {
        let (settings, experiment) = (delay_settings(attempt.model).ok()?, self.experiment);
        let (inputs, initial) = (experiment.inputs(), experiment.initial_feedback());
        let gains = |count| vec![settings.gamma; count];
        let seed = attempt.seed.named("reservoir");
        let mut fdcr = Fdcr::new(settings, &gains(inputs), &gains(initial.len()), seed);
        (fdcr.initial, fdcr.clip) = (initial, self.clip.then_some([LOW, HIGH]));
        if attempt.ablation == Some(Ablation::Feedback) {
            fdcr = fdcr.without_feedback();
        }

        let mut script = Script::new(experiment, attempt.seed.named("data"));
        let (mut recorded, mut teacher) = (Vec::new(), Vec::new());
        for _ in 0..OFFSET + self.steps {
            let moment = script.advance();
            recorded.extend(&moment.inputs[..inputs]);
            teacher.extend(&moment.feedback[..fdcr.outputs()]);
        }
        let (ridges, seed) = (&attempt.model.ridges, attempt.seed.named("teacher"));
        let teaching = Teaching { noise: self.noise, ridges, washout: OFFSET, seed };
        fdcr.train(&[Lesson { inputs: &recorded, teacher: &teacher }], &teaching).ok()?;

        script.cues.set_gaps(Some(GAPS));
        let mut trial = Trial { script, state: FdcrState::new(&fdcr), inputs };
        for _ in 0..OFFSET {
            let moment = trial.step();
            trial.state.force(&moment.feedback[..fdcr.outputs()]);
        }
        Some(trial)
    }
}

impl Trial {
    /// One step in closed loop. The fDCR sees only the moment's inputs.
    #[inline(always)]
    pub fn step(&mut self) -> Moment {
        let moment = self.script.advance();
        self.state.step(&moment.inputs[..self.inputs]);
        moment
    }
}

/// Says why a model or an ablation does not suit the cue tasks.
pub(super) fn check(model: &Model, ablation: Option<Ablation>) -> Result<(), Error> {
    delay_settings(model)?;
    if ablation == Some(Ablation::Plasticity) {
        return Err(Error::new("the cue tasks have no plasticity to switch off")
            .help("their control is --ablate feedback"));
    }
    Ok(())
}

fn delay_settings(model: &Model) -> Result<&DcrSettings, Error> {
    match &model.reservoir {
        Substrate::Dcr(settings) if settings.plasticity.is_none() => Ok(settings),
        _ => Err(Error::new("the cue tasks need a delay-coupled reservoir without plasticity")
            .help("use the model fdcr, or a file like it")),
    }
}
