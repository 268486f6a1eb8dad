//! The `[reservoir.dcr]` table of a model file.

use homeon_input::{Key, Problem};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Integrator, limits};

/// What a delay-coupled reservoir is drawn from. The defaults are the plasticity paper's.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct DcrSettings {
    /// The number of virtual nodes, n.
    pub nodes: usize,
    /// The mean v-delay θ, in units of the node's time constant. One input lasts nθ.
    pub theta: f64,
    /// Each v-delay is drawn uniformly within this share of θ.
    pub jitter: f64,
    /// Whether the nodes sit on random, distinct multiples of κ instead.
    pub scattered: bool,
    /// The step size κ, of which every v-delay is a multiple. 0 leaves them continuous.
    pub kappa: f64,
    /// By how many nodes the delay is longer than the input period.
    pub extra_delay: usize,
    /// The strength η of the nonlinearity.
    pub eta: f64,
    /// The power in the nonlinearity's denominator.
    pub exponent: u32,
    /// The input gain γ.
    pub gamma: f64,
    /// A constant inside the nonlinearity.
    pub bias: f64,
    /// How mask values are drawn.
    pub mask: Mask,
    /// The largest mask value, μ.
    pub mask_size: f64,
    /// How the equation is solved.
    pub integrator: Integrator,
    /// The longest integration step. Without it there is one step for each node.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_step: Option<f64>,
    /// How the v-delays adapt, if they do.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plasticity: Option<Plasticity>,
}

/// A distribution of mask values.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Mask {
    /// −μ or +μ.
    Binary,
    /// Anything from −μ to +μ.
    Uniform,
}

impl Default for DcrSettings {
    fn default() -> Self {
        Self {
            nodes: 600,
            theta: 0.8,
            jitter: 0.0,
            scattered: false,
            kappa: 0.0,
            extra_delay: 0,
            eta: 0.4,
            exponent: 1,
            gamma: 0.05,
            bias: 0.0,
            mask: Mask::Binary,
            mask_size: 0.1,
            integrator: Integrator::Trapezoidal,
            max_step: None,
            plasticity: None,
        }
    }
}

impl DcrSettings {
    /// Checks every value of the table at `key`.
    pub fn check(&self, key: &Key) -> Result<(), Problem> {
        key.child("nodes").within(self.nodes, 1..=limits::MOST_NODES)?;
        key.child("theta").within(self.theta, 1e-3..=100.0)?;
        key.child("jitter").within(self.jitter, 0.0..=1.0)?;
        key.child("extra_delay").within(self.extra_delay, 0..=self.nodes)?;
        key.child("gamma").within(self.gamma, 0.0..=1e3)?;
        key.child("mask_size").within(self.mask_size, 0.0..=1e3)?;
        limits::check_node(key, self.eta, self.exponent, self.bias)?;
        self.check_spacing(key)?;
        let longest = match (self.scattered || self.plasticity.is_some(), self.jitter) {
            (true, _) => self.period(),
            (false, 0.0) => self.theta,
            (false, jitter) => self.theta * (1.0 + jitter) + self.kappa,
        };
        limits::check_steps(key, self.integrator, self.max_step, longest, self.period())?;
        self.plasticity.as_ref().map_or(Ok(()), |rule| rule.check(&key.child("plasticity")))
    }

    /// How long one input lasts.
    pub(super) fn period(&self) -> f64 {
        self.theta * self.nodes as f64
    }

    fn check_spacing(&self, key: &Key) -> Result<(), Problem> {
        if self.kappa != 0.0 {
            let key = key.child("kappa");
            let steps = self.theta / key.within(self.kappa, self.theta / 1e4..=self.theta)?;
            if (steps - steps.round()).abs() > 1e-9 {
                let help = format!("use {}, or 0 for no steps", self.theta / steps.round());
                return Err(key.problem("`theta` is not a multiple of `kappa`", help));
            }
        }
        if self.scattered && (self.kappa == 0.0 || self.jitter > 0.0) {
            return Err(key.child("scattered").problem(
                "scattered nodes need a grid and take no jitter",
                "set `kappa` to the grid's step and leave `jitter` out",
            ));
        }
        let is_uneven = self.jitter > 0.0 || self.scattered || self.plasticity.is_some();
        if self.extra_delay > 0 && is_uneven {
            return Err(key.child("extra_delay").problem(
                "a delay longer than the input period needs evenly spaced nodes",
                "set it to 0, or leave out `jitter`, `scattered` and `plasticity`",
            ));
        }
        Ok(())
    }
}

/// Gradient ascent on Σ (θᵢ^ρ · ẋᵢ)², with the sum of the v-delays held.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Plasticity {
    /// The v-delay ρ that each node strives for. 0 is the earlier rule, of sensitivity alone.
    pub rho: f64,
    /// The learning rate α.
    pub rate: f64,
    /// How many updates there are.
    pub updates: usize,
    /// Over how many inputs each update averages.
    pub window: usize,
    /// Whether σ is divided by its mean over the nodes. As printed, the rule moves θ by about 10⁻⁷.
    pub normalised: bool,
}

impl Default for Plasticity {
    fn default() -> Self {
        Self { rho: 1.0, rate: 0.01, updates: 500, window: 1, normalised: true }
    }
}

impl Plasticity {
    fn check(&self, key: &Key) -> Result<(), Problem> {
        key.child("rho").within(self.rho, 0.0..=10.0)?;
        key.child("rate").within(self.rate, 0.0..=1e6)?;
        key.child("updates").within(self.updates, 1..=100_000)?;
        key.child("window").within(self.window, 1..=1_000_000 / self.updates).map(drop)
    }
}
