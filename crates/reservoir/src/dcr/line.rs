//! One delay line, as plain numbers.

use homeon_input::{Key, Problem};
use homeon_math::Seed;
use rand::Rng;
use serde::{Deserialize, Serialize};

use super::limits::{MOST_NODES, check_node, check_steps};
use super::{DcrSettings, Integrator, Mask, spacing};

const MOST_MASKS: usize = 1000;

/// A Mackey-Glass node coupled to itself: ẋ(t) = −x(t) + ηz / (1 + zᵖ), where
/// z = x(t − τ) + bias + Σ mask · input, and each mask value holds for one v-delay.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct DelayLine {
    /// The v-delay θᵢ that ends at each node.
    pub delays: Vec<f64>,
    /// For each input, its weight at each node: the mask times the gain.
    pub masks: Vec<Vec<f64>>,
    /// By how many nodes τ is longer than the sum of the v-delays, which must then be equal.
    pub extra_delay: usize,
    /// η.
    pub eta: f64,
    /// p.
    pub exponent: u32,
    /// The constant in z.
    pub bias: f64,
    /// How the equation is solved.
    pub integrator: Integrator,
    /// The longest integration step. Without it there is one step for each node.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_step: Option<f64>,
}

impl DelayLine {
    /// Draws a line from checked settings, with one input for each of `gains`, which stand in for γ.
    pub fn new(settings: &DcrSettings, gains: &[f64], seed: Seed) -> Self {
        let mask = |(input, gain): (usize, &f64)| {
            let mut stream = seed.named("mask").nth(input as u64).stream();
            let mut draw = || match settings.mask {
                Mask::Binary => [-1.0, 1.0][usize::from(stream.random::<bool>())],
                Mask::Uniform => stream.random_range(-1.0..1.0),
            };
            (0..settings.nodes).map(|_| gain * settings.mask_size * draw()).collect()
        };
        let line = Self {
            delays: spacing::draw(settings, seed.named("spacing")),
            masks: gains.iter().enumerate().map(mask).collect(),
            extra_delay: settings.extra_delay,
            eta: settings.eta,
            exponent: settings.exponent,
            bias: settings.bias,
            integrator: settings.integrator,
            max_step: settings.max_step,
        };
        line.without_collapsed_nodes()
    }

    /// Checks a line that was read from the table at `key`.
    pub fn check(&self, key: &Key) -> Result<(), Problem> {
        let (nodes, delays, masks) = (self.delays.len(), key.child("delays"), key.child("masks"));
        if !(1..=MOST_NODES).contains(&nodes) {
            let help = format!("list from 1 to {MOST_NODES}");
            return Err(delays.problem(format!("there are {nodes} v-delays"), help));
        }
        for (node, &delay) in self.delays.iter().enumerate() {
            delays.child(node).within(delay, 0.0..=1e6)?;
        }
        if self.masks.len() > MOST_MASKS {
            return Err(masks.problem("there are too many masks", format!("keep to {MOST_MASKS}")));
        }
        if let Some(input) = self.masks.iter().position(|mask| mask.len() != nodes) {
            let help = format!("give it {nodes} values, one for each v-delay");
            return Err(masks.child(input).problem("the mask has the wrong length", help));
        }
        let longest = self.delays.iter().copied().fold(0.0, f64::max);
        let extra = key.child("extra_delay");
        if extra.within(self.extra_delay, 0..=nodes)? > 0
            && self.delays.iter().any(|&delay| delay != longest)
        {
            return Err(extra.problem("the v-delays are not all equal", "set it to 0"));
        }
        check_node(key, self.eta, self.exponent, self.bias)?;
        check_steps(key, self.integrator, self.max_step, longest, self.delays.iter().sum())
    }

    /// The line as a network: how much of the nonlinearity's value at node `from` reaches node `to`
    /// within one period, (1 − e^−θ_from) · e^−(the time between them). Exact for node-wise steps.
    pub fn virtual_weight(&self, to: usize, from: usize) -> f64 {
        if from > to {
            return 0.0;
        }
        let between: f64 = self.delays[from + 1..=to].iter().sum();
        -libm::expm1(-self.delays[from]) * libm::exp(-between)
    }

    /// Into how many equal integration steps a v-delay is cut.
    pub(super) fn steps_in(&self, delay: f64) -> usize {
        // The allowance keeps a whole multiple, off by rounding, from taking one step more.
        self.max_step.map_or(1, |longest| (delay / longest - 1e-9).ceil().max(1.0) as usize)
    }

    /// A node with no v-delay only repeats the one before it, which a readout cannot use.
    pub(super) fn without_collapsed_nodes(mut self) -> Self {
        for mask in &mut self.masks {
            let mut delays = self.delays.iter();
            mask.retain(|_| delays.next().is_some_and(|&delay| delay > 0.0));
        }
        self.delays.retain(|&delay| delay > 0.0);
        self
    }
}
