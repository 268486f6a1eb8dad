//! Pictures of a try and of a search.

mod angles;
mod fitness;
mod footfalls;

use homeon_experiment::{EngineKind, Outcome, Trial};

use self::angles::Angles;
pub(crate) use self::fitness::fitness_curves;
use self::footfalls::Footfalls;
use crate::figure::{Figure, plain_number};

/// The picture that suits a scene, gathered while a try runs. Its memory does not grow with time.
pub struct TryPlot {
    view: Box<dyn View>,
    engine: &'static str,
}

/// One way to look at a try.
trait View {
    fn push(&mut self, row: &[f64]);
    /// The figure, with a title that says only what kind it is.
    fn figure(&self, outcome: &Outcome) -> Figure;
}

impl TryPlot {
    /// An empty plot for rows with these [`homeon_experiment::Trace::columns`].
    ///
    /// # Panics
    /// If the columns are not those of the trial's scene.
    pub fn new(trial: &Trial, columns: &[String]) -> Self {
        let (scene, columns) = (trial.scene, Columns(columns));
        let view: Box<dyn View> = match scene.gait() {
            Some(gait) => Box::new(Footfalls::new(gait, scene.period(), columns)),
            None => {
                Box::new(Angles::new(scene.robot().joints.iter().map(|joint| &joint.name), columns))
            }
        };
        // Without the instruction set, which changes nothing, equal tries give equal files.
        let engine = if trial.engine == EngineKind::Rapier { "Rapier" } else { "lanes" };
        Self { view, engine }
    }

    /// Adds a row from [`Trial::trace`].
    pub fn push(&mut self, row: &[f64]) {
        self.view.push(row);
    }

    /// The SVG document. Its title names the `subject`, such as the scene.
    pub fn svg(&self, subject: &str, outcome: &Outcome) -> String {
        let mut figure = self.view.figure(outcome);
        figure.title = format!("{} of {subject}", figure.title);
        let (seconds, seed) = (plain_number(outcome.seconds), outcome.seed);
        let ending = outcome.failure.map(|failure| format!(", until the robot {failure}"));
        let conditions = format!(
            "{seconds} s on {} with seed {seed}{}",
            self.engine,
            ending.unwrap_or_default()
        );
        figure.notes.insert(0, conditions);
        figure.svg()
    }
}

/// The names of the values in a row.
#[derive(Clone, Copy)]
struct Columns<'a>(&'a [String]);

impl Columns<'_> {
    fn place(self, name: &str) -> usize {
        self.0.iter().position(|column| column == name).expect("a trace has every signal")
    }
}
