//! Scenes, episodes, metrics, recipes and run directories: the glue between robots and networks.
//!
//! A [`Scene`] is a checked description. An [`Episode`] is one try of it, stepped one control
//! period at a time, and a [`Trial`] runs many episodes on all cores.

mod bundled;
mod checkup;
pub mod compare;
mod controller;
mod cues;
mod episode;
mod evolve;
mod expect;
pub mod lesions;
mod metrics;
mod options;
mod rating;
mod scene;
mod schema;
mod starter;
mod trace;
mod train;
mod trial;

pub use bundled::{Bundled, load_model};
pub use checkup::Checkup;
pub use controller::Controller;
pub use cues::{CueState, Cues};
pub use episode::{
    Brain, Driven, Episode, Failure, Interface, MotorPort, Outcome, Ports, SensorPort, Terminals,
};
pub use evolve::{
    AnyRecipe, Combine, Evaluator, Fitness, Front, FrontMember, Generation, Job, Kit, Member,
    Parameter, Plan, PlanOptions, Population, Progress, Recipe, Repeats, Run, RunDirectory,
    RunError, Score, Start, Steer, Summary, TaskRecipe, Tries, Tuned, resume_command,
};
pub use expect::{Bound, Expectations, Verdict};
pub use metrics::{GaitSettings, Metrics, SwingSettings};
pub use options::{EngineChoice, output_path};
pub use scene::Scene;
pub use starter::Starter;
pub use trace::{Trace, TraceWriter, csv_text};
pub use train::{Examination, Training};
pub use trial::{Ablation, EngineKind, Trial};
