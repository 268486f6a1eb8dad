//! Solving a delay line one input period at a time, in any number type.
//!
//! Within a period the delayed activity is already known. So the nonlinearity is worked out for all
//! integration steps at once, and what is left is the linear scan xⱼ = decayⱼ · xⱼ₋₁ + forcingⱼ.

use homeon_math::Real;

use super::DelayLine;
use super::integrator::StepWeights;

/// How many steps the scan crosses with one multiplication and one addition.
const BLOCK: usize = 4;

/// A line's constants for each integration step, and its activity.
#[derive(Clone, Debug)]
pub(super) struct Stepper<R> {
    bias: R,
    exponent: u32,
    masks: Vec<Vec<R>>,
    decays: Vec<R>,
    block_decays: Vec<R>,
    /// The weights, times η, of the nonlinearity at each step's start, unless all are 0.
    start_weights: Option<Vec<R>>,
    end_weights: Vec<R>,
    /// The step at whose end each node sits.
    node_steps: Vec<usize>,
    /// The activity from one delay ago until now, both included.
    history: Vec<R>,
    forcing: Vec<R>,
}

impl<R: Real> Stepper<R> {
    /// A line with no activity.
    pub fn new(line: &DelayLine) -> Self {
        let (mut nodes, mut weights, mut node_steps) = (Vec::new(), Vec::new(), Vec::new());
        for (node, &delay) in line.delays.iter().enumerate() {
            let count = line.steps_in(delay);
            nodes.resize(nodes.len() + count, node);
            weights.resize(nodes.len(), line.integrator.weights(delay / count as f64));
            node_steps.push(nodes.len() - 1);
        }
        let each = |value: &dyn Fn(&StepWeights) -> f64| -> Vec<R> {
            weights.iter().map(|step| R::constant(value(step))).collect()
        };
        let spread = |mask: &Vec<f64>| nodes.iter().map(|&node| R::constant(mask[node])).collect();
        let across = |block: &[StepWeights]| block.iter().map(|step| step.decay).product();
        let extra_steps = line.extra_delay * line.steps_in(line.delays[0]);
        Self {
            bias: R::constant(line.bias),
            exponent: line.exponent,
            masks: line.masks.iter().map(spread).collect(),
            decays: each(&|step| step.decay),
            block_decays: weights.chunks_exact(BLOCK).map(across).map(R::constant).collect(),
            start_weights: (weights.iter().any(|step| step.start != 0.0))
                .then(|| each(&|step| line.eta * step.start)),
            end_weights: each(&|step| line.eta * step.end),
            node_steps,
            history: vec![R::zero(); 1 + extra_steps + nodes.len()],
            forcing: vec![R::zero(); nodes.len()],
        }
    }

    /// Advances one period, with one input for each mask.
    #[inline(always)]
    pub fn advance(&mut self, inputs: impl Iterator<Item = R>) {
        self.mask(inputs);
        // The usual exponent gets a loop of its own, which the compiler can vectorise.
        match self.exponent {
            1 => self.saturate(1),
            exponent => self.saturate(exponent),
        }
        self.scan();
    }

    /// The activity at the end of each integration step of the last period.
    #[inline(always)]
    pub fn activity(&self) -> &[R] {
        &self.history[self.history.len() - self.forcing.len()..]
    }

    /// Where in [`Stepper::activity`] each node is.
    pub fn node_steps(&self) -> &[usize] {
        &self.node_steps
    }

    /// The activity at each node.
    #[inline(always)]
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = R> {
        let activity = self.activity();
        self.node_steps.iter().map(|&step| activity[step])
    }

    pub fn reset(&mut self) {
        self.history.fill(R::zero());
    }

    /// Takes over the activity of a line with the same nodes in other places, and no extra delay.
    pub fn carry_on_from(&mut self, old: &Self) {
        self.history[0] = old.history[0];
        let (mut start, mut old_start) = (0, 0);
        for (&last, &old_last) in self.node_steps.iter().zip(&old.node_steps) {
            let (steps, old_steps) = (last + 1 - start, old_last + 1 - old_start);
            for step in 1..=steps {
                let nearest = (2 * step * old_steps + steps) / (2 * steps);
                self.history[start + step] = old.history[old_start + nearest];
            }
            (start, old_start) = (last + 1, old_last + 1);
        }
    }

    #[inline(always)]
    fn mask(&mut self, inputs: impl Iterator<Item = R>) {
        self.forcing.fill(self.bias);
        for (mask, input) in self.masks.iter().zip(inputs) {
            // Cues are silent nearly all the time. A NaN counts as a signal.
            let is_silent = input.abs().is_less(R::constant(f32::MIN_POSITIVE.into()));
            if is_silent.any_less(R::one()) {
                let input = is_silent.if_less(R::one(), input, R::zero());
                for (drive, &weight) in self.forcing.iter_mut().zip(mask) {
                    *drive += weight * input;
                }
            }
        }
    }

    /// Both ends of a step see that step's mask value, so the mask's jumps cost no accuracy.
    #[inline(always)]
    fn saturate(&mut self, exponent: u32) {
        let ends = self.forcing.iter_mut().zip(self.history[1..].iter().zip(&self.end_weights));
        if let Some(start_weights) = &self.start_weights {
            let starts = self.history.iter().zip(start_weights);
            for ((drive, (&end, &end_weight)), (&start, &start_weight)) in ends.zip(starts) {
                *drive = start_weight * mackey_glass(start + *drive, exponent)
                    + end_weight * mackey_glass(end + *drive, exponent);
            }
        } else {
            for (drive, (&end, &weight)) in ends {
                *drive = weight * mackey_glass(end + *drive, exponent);
            }
        }
    }

    /// A block's last value comes straight from the block before, so its others hold nothing up.
    #[inline(always)]
    fn scan(&mut self) {
        let steps = self.forcing.len();
        self.history.copy_within(steps.., 0);
        let kept = self.history.len() - steps;
        let mut now = self.history[kept - 1];
        let (blocks, rest) = self.history[kept..].as_chunks_mut::<BLOCK>();
        let (decays, last_decays) = self.decays.as_chunks::<BLOCK>();
        let (forcing, last_forcing) = self.forcing.as_chunks::<BLOCK>();
        let constants = decays.iter().zip(forcing).zip(&self.block_decays);
        for (block, ((decays, forcing), &across)) in blocks.iter_mut().zip(constants) {
            let (mut inside, mut gathered) = (now, forcing[0]);
            for step in 1..BLOCK {
                inside = decays[step - 1] * inside + forcing[step - 1];
                block[step - 1] = inside;
                gathered = decays[step] * gathered + forcing[step];
            }
            now = across * now + gathered;
            block[BLOCK - 1] = now;
        }
        for ((value, &decay), &forcing) in rest.iter_mut().zip(last_decays).zip(last_forcing) {
            now = decay * now + forcing;
            *value = now;
        }
    }
}

/// z / (1 + zᵖ).
#[inline(always)]
pub(super) fn mackey_glass<R: Real>(z: R, exponent: u32) -> R {
    let mut power = z;
    for _ in 1..exponent {
        power = power * z;
    }
    z / (R::one() + power)
}
