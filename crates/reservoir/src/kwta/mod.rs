//! k-winner-take-all networks, shaped by spike timing and by intrinsic plasticity.

mod network;
mod spikes;

use homeon_input::{Key, Problem};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub(crate) use self::network::Kwta;

/// Binary neurons of which only the most excited fire: x ← kWTA(w·x − θ + δ).
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct KwtaSettings {
    /// n.
    pub neurons: usize,
    /// k, how many fire at each step.
    pub winners: usize,
    /// How many neurons each input drives. By default the inputs share 60% of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub receptive_field: Option<usize>,
    /// d, what an input of 1 adds to its neurons.
    pub drive: f64,
    /// The chance that a weight starts above zero.
    pub connectivity: f64,
    /// Those weights start uniform between 0 and this.
    pub initial_weight: f64,
    /// The standard deviation of the first thresholds, whose mean is 0.
    pub threshold_spread: f64,
    /// π: after plasticity it starts from its last state with this many spikes moved.
    /// By default it starts from a random state.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub perturbation: Option<usize>,
    /// After plasticity, each spike's chance of moving to a silent neuron.
    pub noise: f64,
    /// What happens when it adapts, in order.
    pub phases: Vec<KwtaPhase>,
}

impl Default for KwtaSettings {
    fn default() -> Self {
        Self {
            neurons: 100,
            winners: 12,
            receptive_field: None,
            drive: 0.25,
            connectivity: 0.1,
            initial_weight: 0.1,
            threshold_spread: 0.1,
            perturbation: None,
            noise: 0.0,
            phases: Vec::new(),
        }
    }
}

/// A stretch of plasticity in a kWTA network.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct KwtaPhase {
    /// Its length.
    pub steps: usize,
    /// η_sp in Δwᵢⱼ = η_sp (xⱼ(t) xᵢ(t+1) − xᵢ(t) xⱼ(t+1)). Weights stay between 0 and 1.
    pub synaptic_rate: f64,
    /// η_ip in Δθᵢ = η_ip (xᵢ(t+1) − k/n).
    pub intrinsic_rate: f64,
    /// Each spike's chance of moving to a silent neuron.
    pub noise: f64,
    /// Whether the weights are shuffled at its end, which keeps only their distribution.
    pub shuffle_weights: bool,
    /// Likewise for the thresholds.
    pub shuffle_thresholds: bool,
}

impl Default for KwtaPhase {
    fn default() -> Self {
        Self {
            steps: 20_000,
            synaptic_rate: 0.0,
            intrinsic_rate: 0.0,
            noise: 0.0,
            shuffle_weights: false,
            shuffle_thresholds: false,
        }
    }
}

impl KwtaSettings {
    pub(crate) fn check(&self, key: &Key) -> Result<(), Problem> {
        let neurons = key.child("neurons").within(self.neurons, 2..=4000)?;
        let winners = key.child("winners").within(self.winners, 1..=neurons - 1)?;
        if let Some(field) = self.receptive_field {
            key.child("receptive_field").within(field, 1..=neurons)?;
        }
        key.child("drive").within(self.drive, 0.0..=1e3)?;
        key.child("connectivity").within(self.connectivity, 0.0..=1.0)?;
        key.child("initial_weight").within(self.initial_weight, 0.0..=1.0)?;
        key.child("threshold_spread").within(self.threshold_spread, 0.0..=1e3)?;
        if let Some(moved) = self.perturbation {
            key.child("perturbation").within(moved, 0..=winners.min(neurons - winners))?;
        }
        key.child("noise").within(self.noise, 0.0..=1.0)?;
        let key = key.child("phases");
        if self.phases.len() > 16 {
            return Err(key.problem("there are too many phases", "list at most 16"));
        }
        for (index, phase) in self.phases.iter().enumerate() {
            let key = key.child(index);
            key.child("steps").within(phase.steps, 0..=1_000_000)?;
            key.child("synaptic_rate").within(phase.synaptic_rate, 0.0..=1.0)?;
            key.child("intrinsic_rate").within(phase.intrinsic_rate, 0.0..=1.0)?;
            key.child("noise").within(phase.noise, 0.0..=1.0)?;
        }
        Ok(())
    }

    /// The length of all phases together.
    pub(crate) fn plastic_steps(&self) -> usize {
        self.phases.iter().map(|phase| phase.steps).sum()
    }
}
