//! Showing how far a run has come.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use homeon_experiment::{AnyRecipe, Progress, Run};
use indicatif::{ProgressBar, ProgressStyle};

use crate::output::{count, note};

/// The time between lines when standard error is no terminal.
const LINE_PAUSE: Duration = Duration::from_secs(5);
const BAR_STEPS: u64 = 1000;

/// A progress bar on a terminal, and occasional lines elsewhere.
pub struct Meter {
    bar: ProgressBar,
    limit: Option<u32>,
    has_robot: bool,
    started: Instant,
    status: Mutex<Status>,
}

struct Status {
    last_generation: u32,
    work: f64,
    worked: f64,
    activity: String,
    last_line: Instant,
}

impl Meter {
    /// Says what is about to happen.
    pub fn start(run: &Run, limit: Option<u32>, threads: usize) -> Self {
        let (done, last_generation) = (run.generations(), run.last_generation(limit));
        let ground = match run.recipe() {
            AnyRecipe::Task(recipe) => recipe.task().name().to_owned(),
            AnyRecipe::Robot(_) => run.backend().expect("a robot has an engine").to_string(),
        };
        note(format_args!(
            "{} on {ground} with {}, seed {}, in {}",
            if done == 0 { "Evolving".into() } else { format!("Resuming after generation {done}") },
            count(threads, "thread", "threads"),
            run.recipe().seed(),
            run.directory().path().display(),
        ));
        let style = ProgressStyle::with_template("{bar:20.cyan/blue} {wide_msg}");
        let bar = ProgressBar::new(BAR_STEPS).with_style(style.expect("the template is valid"));
        let started = Instant::now();
        let activity = format!("generation {done}/{last_generation}");
        bar.set_message(activity.clone());
        let (work, has_robot) = (run.work_left(limit), run.backend().is_some());
        let status = Status { last_generation, work, worked: 0.0, activity, last_line: started };
        Self { bar, limit, has_robot, started, status: Mutex::new(status) }
    }

    pub fn show(&self, news: Progress) {
        let mut status = self.status.lock().expect("showing progress does not panic");
        match news {
            Progress::Worked(work) => status.worked += work,
            Progress::Generation(row) => {
                let (done, last) = (row.generation, status.last_generation);
                status.activity = match row.best_fitness {
                    Some(best) => format!("generation {done}/{last}, best fitness {best:.3}"),
                    None => format!("generation {done}/{last}, all candidates failed"),
                };
            }
            Progress::Retest(finalists) => {
                let finalists = count(finalists, "candidate", "candidates");
                let ground = if self.has_robot { " on Rapier" } else { "" };
                status.activity = format!("re-testing {finalists}{ground}");
            }
            Progress::Remark(text) => self.bar.suspend(|| note(text)),
            Progress::Steered(steer, run) => {
                status.last_generation = run.last_generation(self.limit);
                status.work = status.worked + run.work_left(self.limit);
                let (next, changes) = (run.generations() + 1, steer.set.join(", "));
                self.bar.suspend(|| note(format_args!("From generation {next}: {changes}")));
            }
            _ => {}
        }
        let hidden = self.bar.is_hidden();
        if status.worked == 0.0 || (hidden && status.last_line.elapsed() < LINE_PAUSE) {
            return;
        }
        let share = (status.worked / status.work).min(1.0);
        let left = self.started.elapsed().as_secs_f64() * (1.0 - share) / share;
        let message = format!("{}, {} left", status.activity, span(left));
        if hidden {
            status.last_line = Instant::now();
            note(format_args!("{:3.0}% {message}", 100.0 * share));
        } else {
            self.bar.set_position((share * BAR_STEPS as f64) as u64);
            self.bar.set_message(message);
        }
    }

    pub fn finish(&self) {
        self.bar.finish_and_clear();
    }
}

/// A time in a unit that suits it.
pub fn span(seconds: f64) -> String {
    match seconds {
        ..9.95 => format!("{seconds:.1} s"),
        ..120.0 => format!("{seconds:.0} s"),
        ..7200.0 => format!("{:.0} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}
