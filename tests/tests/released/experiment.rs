//! What `homeon_experiment` has released.

use std::fmt::{Debug, Display};
use std::iter::FromIterator;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use homeon_evolution::{Change, Dimension};
use homeon_experiment::compare::{Comparison, Estimate, Group, Pair, RankTest, holm, inequalities};
use homeon_experiment::lesions::{Lesion, LesionStudy, Loss, Part, Pruned, Ranking};
use homeon_experiment::{
    Ablation, AnyRecipe, Bound, Brain, Bundled, Checkup, Combine, Controller, CueState, Cues,
    Driven, EngineChoice, EngineKind, Episode, Evaluator, Examination, Expectations, Failure,
    Fitness, Front, FrontMember, GaitSettings, Generation, Interface, Job, Kit, Member, Metrics,
    MotorPort, Outcome, Parameter, Plan, PlanOptions, Population, Ports, Progress, Recipe, Repeats,
    Run, RunDirectory, RunError, Scene, Score, SensorPort, Start, Starter, Steer, Summary,
    SwingSettings, TaskRecipe, Terminals, Trace, TraceWriter, Training, Trial, Tries, Tuned,
    Verdict, csv_text, load_model, output_path, resume_command,
};
use homeon_input::{Error, File, Override};
use homeon_math::InstructionSet;
use homeon_neuro::{Blueprint, Network, Neuron, Port};
use homeon_physics::Rapier;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

fields! {
    Checkup {
        joints: &'static str, step: f64, sag: Option<f64>, separation: Option<f64>,
        tracking: Option<(usize, f64)>, warnings: Vec<String>; ..
    }
    Controller { blueprint: Blueprint, network: Network; .. }
    Examination {
        held: f64, held_with_twice_the_noise: f64, metrics: Metrics, min_correct: f64,
        controller: Option<String>; ..
    }
    Expectations { tries: u64, seed: u64; .. }
    Front { objectives: Vec<String>, members: Vec<FrontMember>; .. }
    FrontMember { controller: File, id: u64, fitness: f64, objectives: Vec<f64>; .. }
    GaitSettings { feet: [Vec<String>; 2] }
    Generation {
        generation: u32, stage: usize, best_fitness: Option<f64>, mean_fitness: Option<f64>,
        failures: usize, evaluations: u64, simulated_seconds: f64, champion: u64,
        parent: Option<u64>, neurons: usize, synapses: usize, engine: String, seed: u64,
        tries: usize, seconds: f64, spread: f64, restarts: u32, metrics: IndexMap<String, f64>; ..
    }
    Member {
        id: u64, parent: Option<u64>, mate: Option<u64>, generation: u32, fitness: Option<f64>,
        objectives: Vec<f64>, neurons: usize, synapses: usize, changes: Vec<Change>,
        controller: String; ..
    }
    MotorPort {
        slot: usize, signal: String, offset: f32, scale: f32, start: f32, max_change: f32,
        limits: [f32; 2]; ..
    }
    Outcome { seed: u64, hash: u64, seconds: f64, failure: Option<Failure>, metrics: Metrics }
    Parameter { key: String, dimension: Dimension, whole: bool; .. }
    PlanOptions<'static> {
        seed: Option<i64>, start: Option<Start<'static>>, overrides: &'static [Override],
        engine: Option<EngineChoice>, scored_by: Option<&'static str>
    }
    Ports { sensors: Vec<SensorPort>, motors: Vec<MotorPort>; .. }
    Score {
        fitness: Option<f64>, objectives: Vec<f64>, metrics: Vec<f64>, simulated_seconds: f64; ..
    }
    SensorPort { slot: usize, signal: String, offset: f32, gain: f32; .. }
    Steer { generation: Option<u32>, set: Vec<String>; .. }
    Summary {
        engine: String, seed: u64, generations: u32, evaluations: u64, simulated_seconds: f64,
        fitness: Option<f64>, verified_fitness: Option<f64>, best_generation: u32,
        best_id: Option<u64>, metrics: IndexMap<String, f64>, search: Option<Tries>,
        retest: Option<Tries>, finalists: usize, interrupted: bool, stopped_by: Option<String>,
        tuning: Option<Tuned>; ..
    }
    SwingSettings { joints: [String; 2] }
    Terminals<'static> {
        sensors: Vec<(&'static Neuron, &'static Port)>,
        motors: Vec<(&'static Neuron, &'static Port)>
    }
    Trial<'static> {
        scene: &'static Scene, seconds: f64, engine: EngineKind, ablation: Option<Ablation>,
        stop: Option<&'static AtomicBool>; ..
    }
    Tries { engine: String, seed: u64, tries: usize, seconds: f64; .. }
    Tuned { task: String, restarts: u32, is_mean: bool, start_fitness: Option<f64>; .. }
    Verdict {
        metric: String, bound: Bound, met: bool, value: f64, seed: u64, failure: Option<Failure>,
        within: usize, tries: usize; ..
    }
    Comparison { medians: Vec<Estimate>, pairs: Vec<Pair>; .. }
    Estimate { median: f64, interval: [f64; 2], confidence: f64; .. }
    Group { name: String, runs: Vec<(RunDirectory, Summary)>, warnings: Vec<String>; .. }
    Pair { groups: [usize; 2], test: RankTest, corrected_p: f64; .. }
    RankTest { u: f64, effect: f64, p: f64, exact: bool, difference: Estimate; .. }
    Lesion { name: String, copy_of: Option<String>, part: Part, members: Vec<usize>; .. }
    LesionStudy<'static> {
        trial: Trial<'static>, fitness: &'static Fitness, seed: u64, tries: usize
    }
    Loss { lesion: Lesion, lost: Option<f64>, error: Option<f64>, failures: usize; .. }
    Pruned {
        blueprint: Blueprint, network: Network, removed: Vec<String>, seed: u64, fitness: f64,
        intact: f64, refused: usize; ..
    }
    Ranking { intact: f64, losses: Vec<Loss>; .. }
}

members! {
    Ablation { name }
    AnyRecipe { load, fitness, objectives, metric_names, seed, generations, files, warnings }
    Bound { is_on_mean }
    Brain { new, outputs, states }
    Bundled { name, kind_of, list, get, schema }
    Checkup { of }
    Combine { name }
    Controller { load, warnings, reservoirs, file, text }
    CueState { cues, last_value, shown, flashes }
    Cues { names, count, behaviour }
    EngineChoice { for_scene }
    EngineKind { lanes, name }
    Episode<Rapier> {
        new, step, push, cue, rewire, has_ended, outcome, steps, time, engine, dynamics, targets,
        cueing, readouts, nodes
    }
    Evaluator { new, recipe, job, score, score_with }
    Expectations { TRIES, seeds, judge }
    Fitness { new, text, scored_by, combine, of, of_try, of_tries }
    Interface { new, terminals, begin }
    Job { size, tries, is_retest, genomes, vectors, split, part }
    Kit { engine }
    Metrics { get, iter }
    Outcome { failure_warning }
    Plan { load, recipe, remark, begin, repeat, kit }
    Population { recipe, generation, members, lineage }
    Ports { new }
    Recipe {
        score, load, file, scene, start, fitness, objectives, encoding, seed, schedule, files,
        controller_file
    }
    Repeats { create, open, path, seeds, run }
    Run {
        evolve, ask, tell, create, replay, resume, directory, recipe, engine, warnings, generations,
        last_generation, work_left
    }
    RunDirectory {
        all_failed, check_scorer, population, open, path, name, recipe, scene, start, best,
        champion, history, summary, kit, front, steering, steer
    }
    RunError { resumable }
    Scene {
        open, inside_run_warning, SECONDS, parse_seconds, load, load_with, check_controller,
        accepts, robot_file, file, robot, controller, seconds, period, settling_seconds, steps_in,
        gait, swing, cues, measures_travel, metric_names, expectations, settling_warning,
        lanes_obstacle, world, files
    }
    Score { new }
    SensorPort { readout }
    Starter { new, world, legs, notes, files }
    Summary { warnings, start_fitness }
    TaskRecipe {
        load, file, task, fitness, seed, parameters, values_in, generations, population, tries,
        command, files
    }
    Terminals<'static> { of }
    Trace { columns, push, column }
    TraceWriter<Vec<u8>> { new, push, finish }
    Training { load, scene, run }
    Trial<'_> { ablate }
    Trial<'static> { new, run, is_stopped }
    Tries { new, options }
    Comparison { new }
    Estimate { of_median }
    Group { open }
    RankTest { new }
    Lesion { all }
    LesionStudy<'_> { prune, rank }
}

implements! {
    Ablation { Copy, Debug, Eq, Send, Sync }
    AnyRecipe { Clone, Debug, Send, Sync }
    Bound { Copy, Debug, DeserializeOwned, Display, JsonSchema, Send, Serialize, Sync }
    Brain { Clone, Debug, Send, Sync }
    Bundled { Copy, Debug, Eq, Send, Sync }
    Checkup { Clone, Debug, Send, Sync }
    Combine { Copy, Debug, Default, DeserializeOwned, Eq, JsonSchema, Send, Sync }
    Controller { Clone, Debug, Send, Sync }
    CueState { Clone, Debug, Send, Sync }
    Cues { Clone, Debug, Send, Sync }
    EngineChoice { Copy, Debug, Eq, Send, Sync }
    EngineKind { Copy, Debug, Display, Eq, Send, Sync }
    Episode<Rapier> { Clone, Send, Sync }
    Evaluator { Clone, Debug, Send, Sync }
    Examination { Clone, Debug, Send, Serialize, Sync }
    Expectations { Clone, Debug, DeserializeOwned, JsonSchema, Send, Sync }
    Failure { Copy, Debug, Display, Eq, Send, Serialize, Sync }
    Fitness { Clone, Debug, Send, Sync }
    Front { Clone, Debug, Send, Sync }
    FrontMember { Clone, Debug, Send, Sync }
    GaitSettings { Clone, Debug, DeserializeOwned, JsonSchema, Send, Sync }
    Generation { Clone, Debug, Default, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    Interface { Clone, Debug, Send, Sync }
    Job { Clone, Debug, DeserializeOwned, Send, Serialize, Sync }
    Kit { Clone, Debug, DeserializeOwned, Send, Serialize, Sync }
    Member { Clone, Debug, Send, Serialize, Sync }
    Metrics {
        Clone, Debug, Default, FromIterator<(&'static str, f64)>, PartialEq, Send, Serialize, Sync
    }
    MotorPort { Clone, Debug, Send, Sync }
    Outcome { Clone, Debug, PartialEq, Send, Serialize, Sync }
    Parameter { Clone, Debug, Send, Sync }
    Plan { Clone, Debug, Send, Sync }
    PlanOptions<'static> { Copy, Debug, Default, Send, Sync }
    Population { Debug, Send, Sync }
    Ports { Clone, Debug, Send, Sync }
    Progress<'static> { Copy, Debug, Send, Sync }
    Recipe { Clone, Debug, Send, Sync }
    Repeats { Clone, Debug, Send, Sync }
    Run { Debug, Send, Sync }
    RunDirectory { Clone, Debug, Send, Sync }
    RunError { Debug, Display, From<Error>, Send, Sync, std::error::Error }
    Scene { Clone, Debug, Send, Sync }
    Score { Clone, Debug, Default, DeserializeOwned, Send, Serialize, Sync }
    SensorPort { Clone, Debug, Send, Sync }
    Start<'static> { Copy, Debug, Send, Sync }
    Starter { Clone, Debug, Send, Sync }
    Steer { Clone, Debug, DeserializeOwned, Eq, Send, Serialize, Sync }
    Summary { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    SwingSettings { Clone, Debug, DeserializeOwned, JsonSchema, Send, Sync }
    TaskRecipe { Clone, Debug, Send, Sync }
    Terminals<'static> { Clone, Debug, Send, Sync }
    Trace { Clone, Debug, Send, Sync }
    TraceWriter<Vec<u8>> { Send, Sync }
    Training { Clone, Debug, Send, Sync }
    Trial<'static> { Copy, Debug, Send, Sync }
    Tries { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    Tuned { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    Verdict { Clone, Debug, Display, Send, Serialize, Sync }
    Comparison { Clone, Debug, Send, Sync }
    Estimate { Copy, Debug, PartialEq, Send, Sync }
    Group { Clone, Debug, Send, Sync }
    Pair { Clone, Debug, Send, Sync }
    RankTest { Copy, Debug, PartialEq, Send, Sync }
    Lesion { Clone, Debug, Send, Sync }
    LesionStudy<'static> { Copy, Debug, Send, Sync }
    Loss { Clone, Debug, Send, Sync }
    Part { Copy, Debug, Eq, Send, Serialize, Sync }
    Pruned { Clone, Debug, Send, Sync }
    Ranking { Clone, Debug, Send, Sync }
}

const _: &dyn Driven = &OwnDriven;

functions! { holm, inequalities, csv_text, load_model, output_path, resume_command }

fn match_ablation(value: Ablation) {
    match value {
        Ablation::Plasticity | Ablation::Adaptation | Ablation::Feedback => (),
        _ => (),
    }
}

fn match_any_recipe(value: AnyRecipe) {
    match value {
        AnyRecipe::Robot(a) => crate::is::<Box<Recipe>>(a),
        AnyRecipe::Task(a) => crate::is::<Box<TaskRecipe>>(a),
    }
}

fn match_bundled(value: Bundled) {
    match value {
        Bundled::Scene | Bundled::Controller | Bundled::Recipe | Bundled::Model => (),
    }
}

fn match_combine(value: Combine) {
    match value {
        Combine::Mean | Combine::Worst => (),
    }
}

fn match_engine_choice(value: EngineChoice) {
    match value {
        EngineChoice::Rapier | EngineChoice::Lanes => (),
    }
}

fn match_engine_kind(value: EngineKind) {
    match value {
        EngineKind::Rapier => (),
        EngineKind::Lanes(a) => crate::is::<InstructionSet>(a),
    }
}

fn match_failure(value: Failure) {
    match value {
        Failure::Diverged | Failure::Fell | Failure::Blocked | Failure::Stopped => (),
        _ => (),
    }
}

fn match_progress(value: Progress<'static>) {
    match value {
        Progress::Worked(a) => crate::is::<f64>(a),
        Progress::Generation(a) => crate::is::<&'static Generation>(a),
        Progress::Retest(a) => crate::is::<usize>(a),
        Progress::Remark(a) => crate::is::<&'static str>(a),
        Progress::Steered(a, b) => crate::is::<(&'static Steer, &'static Run)>((a, b)),
        _ => (),
    }
}

fn match_run_error(value: RunError) {
    match value {
        RunError::Input(a) => crate::is::<Error>(a),
        RunError::Write(a) => crate::is::<Error>(a),
    }
}

fn match_start(value: Start<'static>) {
    match value {
        Start::Named(a) => crate::is::<&'static str>(a),
        Start::File(a) => crate::is::<&'static File>(a),
    }
}

fn match_part(value: Part) {
    match value {
        Part::Synapse | Part::Neuron => (),
    }
}

fn brain_step(this: &mut Brain, values: impl IntoIterator<Item = f32>) {
    Brain::step(this, values);
}

fn bundled_resolve(this: Bundled, name_or_path: impl AsRef<Path>) {
    let _: Result<File, Error> = Bundled::resolve(this, name_or_path);
}

fn metrics_mean<'a>(tries: impl IntoIterator<Item = &'a Metrics>) {
    let _: Metrics = Metrics::mean(tries);
}

fn run_evolve_with(
    this: Run,
    limit: Option<u32>,
    watcher: &(dyn Fn(Progress<'_>) + Sync),
    score: impl FnMut(Job) -> Option<Vec<Score>>,
) {
    let _: Result<Summary, RunError> = Run::evolve_with(this, limit, watcher, score);
}

fn trace_new(columns: Vec<String>, keep: impl Fn(&str) -> bool) {
    let _: Trace = Trace::new(columns, keep);
}

fn trial_trace(this: &Trial<'static>, network: &Network, seed: u64, sink: impl FnMut(&[f64])) {
    let _: Outcome = <Trial<'static>>::trace(this, network, seed, sink);
}

struct OwnDriven;

impl Driven for OwnDriven {
    fn sensed(&self) -> Vec<f64> {
        unimplemented!()
    }
    fn step(&mut self, _: &[f32]) {
        unimplemented!()
    }
    fn steps(&self) -> u64 {
        unimplemented!()
    }
    fn has_ended(&self) -> bool {
        unimplemented!()
    }
    fn outcome(&self) -> Outcome {
        unimplemented!()
    }
    fn position(&self) -> [f64; 3] {
        unimplemented!()
    }
}
