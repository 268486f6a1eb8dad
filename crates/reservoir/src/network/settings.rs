//! The `[reservoir.esn]` table of a model file.

use std::ops::RangeInclusive;

use homeon_input::{Key, Problem};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// An echo state network of clustered neurons. With `delays` it is a DDN, with `bcm` a BCM-ESN,
/// and with both an ADDN (Iacob, Chavlis, Poirazi and Dambre).
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct EsnSettings {
    pub(super) units: usize,
    pub(super) clusters: usize,
    pub(super) activation: Activation,
    /// Whether the inputs follow the neurons in the state.
    pub(super) read_inputs: bool,
    /// φ: the clusters' relative sizes.
    pub(super) share: PerCluster,
    /// C: the chance that one neuron feeds another.
    pub(super) connectivity: PerPair,
    /// S_w: weights are uniform within ± this.
    pub(super) weight_scale: PerPair,
    pub(super) input_connectivity: PerCluster,
    pub(super) input_scale: PerCluster,
    /// S_b: biases are uniform within ± this.
    pub(super) bias_scale: PerCluster,
    /// a: how much of a neuron's state each step replaces.
    pub(super) leak: PerCluster,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) delays: Option<Delays>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) bcm: Option<Bcm>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Activation {
    Sigmoid,
    Tanh,
}

/// Neurons lie in a plane, a Gaussian to each cluster, and signals take time to cross it.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Delays {
    /// D_max: the steps that a signal takes from corner to corner.
    pub longest: usize,
    #[serde(deserialize_with = "homeon_input::exact_list")]
    pub field: [f64; 2],
    #[serde(deserialize_with = "homeon_input::exact_list")]
    pub input_position: [f64; 2],
    pub mean_x: PerCluster,
    pub mean_y: PerCluster,
    pub spread_x: PerCluster,
    pub spread_y: PerCluster,
    pub correlation: PerCluster,
}

/// The Bienenstock-Cooper-Munro rule, and how long it acts.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Bcm {
    /// L: the learning rates.
    pub rate: PerPair,
    /// y₀: the steady activity at which a neuron's weights rest.
    pub target: PerCluster,
    /// T: the steps over which the threshold averages.
    pub window: usize,
    pub passes: usize,
    pub warm_up: usize,
    pub steps: usize,
}

/// One value for all clusters, or one for each.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(untagged, expecting = "expected a number, or a list with an entry for each cluster")]
pub(super) enum PerCluster<T = f64> {
    All(f64),
    Each(Vec<T>),
}

/// By receiving cluster, then by sending cluster.
pub(super) type PerPair = PerCluster<PerCluster>;

impl<T> PerCluster<T> {
    fn check_with(
        &self,
        key: Key,
        clusters: usize,
        range: &RangeInclusive<f64>,
        check_entry: impl Fn(&T, Key) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        match self {
            Self::All(value) => key.within(*value, range.clone()).map(drop),
            Self::Each(entries) if entries.len() != clusters => Err(key.problem(
                format!("`{key}` has {} entries, but `clusters` is {clusters}", entries.len()),
                "give an entry for each cluster, or one number for all",
            )),
            Self::Each(entries) => (entries.iter().enumerate())
                .try_for_each(|(index, entry)| check_entry(entry, key.child(index))),
        }
    }
}

impl PerCluster {
    pub fn of(&self, cluster: usize) -> f64 {
        match self {
            Self::All(value) => *value,
            Self::Each(values) => values[cluster],
        }
    }

    fn check(&self, key: Key, clusters: usize, range: RangeInclusive<f64>) -> Result<(), Problem> {
        self.check_with(key, clusters, &range, |&value, key| {
            key.within(value, range.clone()).map(drop)
        })
    }
}

impl PerPair {
    pub fn between(&self, sender: usize, receiver: usize) -> f64 {
        match self {
            Self::All(value) => *value,
            Self::Each(rows) => rows[receiver].of(sender),
        }
    }

    fn check(&self, key: Key, clusters: usize, range: RangeInclusive<f64>) -> Result<(), Problem> {
        self.check_with(key, clusters, &range, |row, key| row.check(key, clusters, range.clone()))
    }
}

impl Default for EsnSettings {
    fn default() -> Self {
        Self {
            units: 300,
            clusters: 1,
            activation: Activation::Tanh,
            read_inputs: false,
            share: PerCluster::All(1.0),
            connectivity: PerCluster::All(0.1),
            weight_scale: PerCluster::All(0.28),
            input_connectivity: PerCluster::All(1.0),
            input_scale: PerCluster::All(0.2),
            bias_scale: PerCluster::All(0.2),
            leak: PerCluster::All(1.0),
            delays: None,
            bcm: None,
        }
    }
}

impl Default for Delays {
    fn default() -> Self {
        Self {
            longest: 23,
            field: [2.0, 4.0],
            input_position: [0.1, 0.1],
            mean_x: PerCluster::All(0.5),
            mean_y: PerCluster::All(0.5),
            spread_x: PerCluster::All(0.5),
            spread_y: PerCluster::All(0.5),
            correlation: PerCluster::All(0.0),
        }
    }
}

impl Default for Bcm {
    fn default() -> Self {
        Self {
            rate: PerCluster::All(0.001),
            target: PerCluster::All(0.5),
            window: 25,
            passes: 5,
            warm_up: 400,
            steps: 500,
        }
    }
}

impl EsnSettings {
    pub(crate) fn is_plastic(&self) -> bool {
        self.bcm.is_some()
    }

    pub(crate) fn check(&self, key: &Key) -> Result<(), Problem> {
        let units = key.child("units").within(self.units, 1..=4000)?;
        let clusters = key.child("clusters").within(self.clusters, 1..=units.min(64))?;
        self.share.check(key.child("share"), clusters, 0.001..=1000.0)?;
        self.connectivity.check(key.child("connectivity"), clusters, 0.0..=1.0)?;
        self.weight_scale.check(key.child("weight_scale"), clusters, 0.0..=1000.0)?;
        self.input_connectivity.check(key.child("input_connectivity"), clusters, 0.0..=1.0)?;
        self.input_scale.check(key.child("input_scale"), clusters, 0.0..=1000.0)?;
        self.bias_scale.check(key.child("bias_scale"), clusters, 0.0..=1000.0)?;
        self.leak.check(key.child("leak"), clusters, 0.0001..=1.0)?;
        self.delays.iter().try_for_each(|delays| delays.check(&key.child("delays"), clusters))?;
        self.bcm.iter().try_for_each(|bcm| bcm.check(&key.child("bcm"), clusters))
    }
}

impl Delays {
    fn check(&self, key: &Key, clusters: usize) -> Result<(), Problem> {
        key.child("longest").within(self.longest, 1..=250)?;
        for (axis, (size, input)) in self.field.into_iter().zip(self.input_position).enumerate() {
            key.child("field").child(axis).within(size, 0.001..=1000.0)?;
            key.child("input_position").child(axis).within(input, 0.0..=size)?;
        }
        self.mean_x.check(key.child("mean_x"), clusters, 0.0..=self.field[0])?;
        self.mean_y.check(key.child("mean_y"), clusters, 0.0..=self.field[1])?;
        self.spread_x.check(key.child("spread_x"), clusters, 0.0..=1000.0)?;
        self.spread_y.check(key.child("spread_y"), clusters, 0.0..=1000.0)?;
        self.correlation.check(key.child("correlation"), clusters, -1.0..=1.0)
    }
}

impl Bcm {
    fn check(&self, key: &Key, clusters: usize) -> Result<(), Problem> {
        self.rate.check(key.child("rate"), clusters, 0.0..=10.0)?;
        self.target.check(key.child("target"), clusters, 0.001..=10.0)?;
        key.child("window").within(self.window, 1..=1000)?;
        key.child("passes").within(self.passes, 1..=100)?;
        key.child("warm_up").within(self.warm_up, 0..=100_000)?;
        key.child("steps").within(self.steps, 1..=100_000).map(drop)
    }
}
