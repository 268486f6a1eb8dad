//! What `homeon_reservoir` has released.

use std::fmt::Debug;

use homeon_math::Seed;
use homeon_reservoir::{
    Ablation, Accuracy, Attempt, Batch, Chart, Dcr, DcrSettings, DelayLine, EsnSettings, Fdcr,
    FdcrState, Forecast, Forecaster, Goal, Integrator, KwtaPhase, KwtaSettings, Lesson, Mark, Mask,
    Model, Neuron, Plasticity, Readout, Regression, Reservoir, Score, Search, Series, Substrate,
    Synapse, Task, Teaching, Validation, Wiring,
};
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

fields! {
    Accuracy { rows: usize, nrmse: f64, baseline_nrmse: f64, rmse: f64 }
    Attempt<'static> {
        model: &'static Model, seed: Seed, ablation: Option<Ablation>, wants_charts: bool
    }
    Chart { title: String, x_label: String, y_label: String, series: Vec<Series> }
    DcrSettings {
        nodes: usize, theta: f64, jitter: f64, scattered: bool, kappa: f64, extra_delay: usize,
        eta: f64, exponent: u32, gamma: f64, bias: f64, mask: Mask, mask_size: f64,
        integrator: Integrator, max_step: Option<f64>, plasticity: Option<Plasticity>
    }
    DelayLine {
        delays: Vec<f64>, masks: Vec<Vec<f64>>, extra_delay: usize, eta: f64, exponent: u32,
        bias: f64, integrator: Integrator, max_step: Option<f64>
    }
    Fdcr { line: DelayLine, readout: Readout, initial: Vec<f64>, clip: Option<[f64; 2]> }
    Forecast<'static> { warnings: Vec<String>; .. }
    Goal<'static> { target: &'static str, inputs: &'static [&'static str], horizon: usize }
    KwtaPhase {
        steps: usize, synaptic_rate: f64, intrinsic_rate: f64, noise: f64, shuffle_weights: bool,
        shuffle_thresholds: bool; ..
    }
    KwtaSettings {
        neurons: usize, winners: usize, receptive_field: Option<usize>, drive: f64,
        connectivity: f64, initial_weight: f64, threshold_spread: f64, perturbation: Option<usize>,
        noise: f64, phases: Vec<KwtaPhase>; ..
    }
    Lesson<'static> { inputs: &'static [f64], teacher: &'static [f64] }
    Model { input_range: [f64; 2], ridges: Vec<f64>, reservoir: Substrate; .. }
    Neuron { cluster: usize, position: [f64; 2], bias: f32, leak: f32, synapses: Vec<Synapse>; .. }
    Plasticity { rho: f64, rate: f64, updates: usize, window: usize, normalised: bool }
    Readout { intercepts: Vec<f64>, weights: Vec<Vec<f64>> }
    Score { metrics: Vec<f64>, profiles: Vec<(&'static str, Vec<[f64; 2]>)>, charts: Vec<Chart> }
    Search<'static> {
        models: &'static [(String, Model)], allows_linear: bool, seed: u64, ridge: Option<f64>
    }
    Series { name: String, mark: Mark, points: Vec<[f64; 2]> }
    Synapse { source: usize, delay: usize, weight: f32; .. }
    Teaching<'static> { noise: f64, ridges: &'static [f64], washout: usize, seed: Seed }
    Validation { model: Option<String>, ridge: f64, nrmse: f64 }
    Wiring { neurons: Vec<Neuron>; .. }
}

members! {
    Dcr { new, line }
    DcrSettings { check }
    DelayLine { new, check, virtual_weight }
    EsnSettings { wiring }
    Fdcr { new, inputs, outputs, without_feedback, check, train }
    FdcrState<f32> { new, step, force, outputs, nodes }
    Forecast<'_> { rows, prediction, target, accuracy }
    Forecaster {
        predict, knows_last_value, to_toml, is_in, load, fit, target, inputs, horizon, model,
        takes_differences, lags
    }
    Goal<'_> { fewest_rows, check }
    Model { load, check, is_plastic, build }
    Readout { output }
    Regression {
        RIDGES, new, with_smallest_ridge, push, merge, solve, mean_squared_errors, solve_validated
    }
    OwnReservoir { adapt, charts, run, batch }
    Task { list, new, name, default_model, metric_names, check, attempt, attempt_all }
}

implements! {
    Ablation { Copy, Debug, Eq, Send, Sync }
    Accuracy { Copy, Debug, PartialEq, Send, Sync }
    Attempt<'static> { Copy, Debug, Send, Sync }
    Chart { Clone, Debug, Default, PartialEq, Send, Sync }
    Dcr { Clone, Debug, Reservoir, Send, Sync }
    DcrSettings {
        Clone, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Serialize, Sync
    }
    DelayLine { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    EsnSettings {
        Clone, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Serialize, Sync
    }
    Fdcr { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    FdcrState<f32> { Clone, Debug, Send, Sync }
    Forecast<'static> { Clone, Debug, Send, Sync }
    Forecaster { Clone, Debug, PartialEq, Send, Sync }
    Goal<'static> { Copy, Debug, Send, Sync }
    Integrator { Copy, Debug, DeserializeOwned, Eq, JsonSchema, Send, Serialize, Sync }
    KwtaPhase {
        Clone, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Serialize, Sync
    }
    KwtaSettings {
        Clone, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Serialize, Sync
    }
    Lesson<'static> { Copy, Debug, Send, Sync }
    Mark { Clone, Debug, PartialEq, Send, Sync }
    Mask { Copy, Debug, DeserializeOwned, Eq, JsonSchema, Send, Serialize, Sync }
    Model { Clone, Debug, DeserializeOwned, JsonSchema, PartialEq, Send, Serialize, Sync }
    Neuron { Clone, Debug, PartialEq, Send, Sync }
    Plasticity {
        Clone, Debug, Default, DeserializeOwned, JsonSchema, PartialEq, Send, Serialize, Sync
    }
    Readout { Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync }
    Regression { Clone, Debug, Send, Sync }
    Score { Clone, Debug, Default, PartialEq, Send, Sync }
    Search<'static> { Copy, Debug, Send, Sync }
    Series { Clone, Debug, PartialEq, Send, Sync }
    Substrate { Clone, Debug, DeserializeOwned, JsonSchema, PartialEq, Send, Serialize, Sync }
    Synapse { Copy, Debug, PartialEq, Send, Sync }
    Task { Debug, Send, Sync }
    Teaching<'static> { Copy, Debug, Send, Sync }
    Validation { Clone, Debug, PartialEq, Send, Sync }
    Wiring { Clone, Debug, PartialEq, Send, Sync }
}

const _: &dyn Batch = &OwnBatch;
const _: &dyn Reservoir = &OwnReservoir;

fn match_ablation(value: Ablation) {
    match value {
        Ablation::Plasticity | Ablation::Feedback => (),
        _ => (),
    }
}

fn match_integrator(value: Integrator) {
    match value {
        Integrator::Trapezoidal | Integrator::Heun | Integrator::NodeWise => (),
    }
}

fn match_mark(value: Mark) {
    match value {
        Mark::Line | Mark::Reference | Mark::Dots | Mark::Rings => (),
        Mark::Cells(a) => crate::is::<Vec<f64>>(a),
    }
}

fn match_mask(value: Mask) {
    match value {
        Mask::Binary | Mask::Uniform => (),
    }
}

fn match_substrate(value: Substrate) {
    match value {
        Substrate::Dcr(a) => crate::is::<DcrSettings>(a),
        Substrate::Esn(a) => crate::is::<Box<EsnSettings>>(a),
        Substrate::Kwta(a) => crate::is::<KwtaSettings>(a),
        _ => (),
    }
}

fn chart_new(title: impl Into<String>, x_label: &str, y_label: &str) {
    let _: Chart = Chart::new(title, x_label, y_label);
}

fn chart_with(
    this: Chart,
    name: impl Into<String>,
    mark: Mark,
    points: impl IntoIterator<Item = [f64; 2]>,
) {
    let _: Chart = Chart::with(this, name, mark, points);
}

struct OwnBatch;

impl Batch for OwnBatch {
    fn step(&mut self, _: &[f64]) {
        unimplemented!()
    }
    fn state(&mut self, _: usize) -> &[f64] {
        unimplemented!()
    }
}

struct OwnReservoir;

impl Reservoir for OwnReservoir {
    fn inputs(&self) -> usize {
        unimplemented!()
    }
    fn features(&self) -> usize {
        unimplemented!()
    }
    fn step(&mut self, _: &[f64]) -> &[f64] {
        unimplemented!()
    }
    fn reset(&mut self) {
        unimplemented!()
    }
    fn duplicate(&self) -> Box<dyn Reservoir> {
        unimplemented!()
    }
}
