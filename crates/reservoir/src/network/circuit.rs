//! A network laid out for speed, and its step.
//!
//! Eight neurons sum their inputs at a time, so that the sums overlap in the processor. Each sum has a
//! fixed order, and the same code runs on one number or on a register of sequences, so neither
//! batching nor the instruction set changes a bit.

use homeon_math::Real;

use super::settings::{Activation, EsnSettings};
use super::wiring::{Neuron, Wiring};

/// The neurons in a block.
pub(super) const WIDTH: usize = 8;

/// Inputs are held within ± this, so that no sum overflows.
const LARGEST_INPUT: f64 = 1e12;

/// One synapse of each neuron of a block. Neurons that have run out get weights of zero.
#[derive(Clone, Debug, Default)]
pub(super) struct Bundle {
    /// Where the delayed source lies in a [`History`]'s window.
    pub offsets: [u32; WIDTH],
    pub weights: [f32; WIDTH],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    biases: [f32; WIDTH],
    pub bundles: Vec<Bundle>,
}

#[derive(Clone, Debug)]
pub(super) struct Circuit {
    pub blocks: Vec<Block>,
    leaks: Vec<f32>,
    units: usize,
    pub inputs: usize,
    pub features: usize,
    activation: Activation,
    /// The length of a row of history: the blocks, then the inputs, padded to whole blocks.
    stride: usize,
    longest_delay: usize,
}

/// Recent rows of activity, oldest first. A window as deep as the longest delay slides over them,
/// so that a synapse always finds its source at the same offset.
#[derive(Clone, Debug)]
pub(super) struct History<R> {
    values: Vec<R>,
    stride: usize,
    window: usize,
    /// Where the newest row ends.
    end: usize,
}

impl<R: Real> History<R> {
    /// The newest row.
    #[inline(always)]
    fn newest(&self) -> &[R] {
        &self.values[self.end - self.stride..self.end]
    }

    /// The newest activity of a block's neurons.
    #[inline(always)]
    pub fn block(&self, block: usize) -> [R; WIDTH] {
        self.newest().as_chunks().0[block]
    }

    /// The window that the last step read.
    #[inline(always)]
    pub fn arrivals(&self) -> &[R] {
        &self.values[self.end - self.stride - self.window..self.end - self.stride]
    }

    /// Adds a row, and returns the window before it and the row.
    #[inline(always)]
    fn advance(&mut self) -> (&mut [R], &mut [R]) {
        if self.end == self.values.len() {
            self.values.copy_within(self.end - self.window.., 0);
            self.end = self.window;
        }
        let start = self.end - self.window;
        self.end += self.stride;
        self.values[start..self.end].split_at_mut(self.window)
    }

    pub fn clear(&mut self) {
        self.values.fill(R::zero());
    }
}

impl History<f32> {
    /// The same past in every lane.
    pub fn widen<R: Real>(&self) -> History<R> {
        let Self { stride, window, end, .. } = *self;
        History { values: self.values.iter().copied().map(R::splat).collect(), stride, window, end }
    }
}

impl Circuit {
    pub fn new(settings: &EsnSettings, wiring: &Wiring, inputs: usize) -> Self {
        let units = wiring.neurons.len();
        let first_input = units.next_multiple_of(WIDTH);
        let stride = first_input + inputs.next_multiple_of(WIDTH);
        let synapses = wiring.neurons.iter().flat_map(|neuron| &neuron.synapses);
        let longest_delay = synapses.map(|synapse| synapse.delay).max().unwrap_or(1);
        let block = |neurons: &[Neuron]| {
            let mut block = Block::default();
            for (slot, neuron) in neurons.iter().enumerate() {
                block.biases[slot] = neuron.bias;
                let bundles = block.bundles.len().max(neuron.synapses.len());
                block.bundles.resize_with(bundles, Bundle::default);
                for (bundle, synapse) in block.bundles.iter_mut().zip(&neuron.synapses) {
                    let input = synapse.source.checked_sub(units);
                    let column = input.map_or(synapse.source, |input| first_input + input);
                    bundle.offsets[slot] =
                        ((longest_delay - synapse.delay) * stride + column) as u32;
                    bundle.weights[slot] = synapse.weight;
                }
            }
            block
        };
        Self {
            blocks: wiring.neurons.chunks(WIDTH).map(block).collect(),
            leaks: wiring.neurons.iter().map(|neuron| neuron.leak).collect(),
            units,
            inputs,
            features: if settings.read_inputs { units + inputs } else { units },
            activation: settings.activation,
            stride,
            longest_delay,
        }
    }

    /// A past of silence.
    pub fn history(&self) -> History<f32> {
        let (stride, window) = (self.stride, self.longest_delay * self.stride);
        History { values: vec![0.0; 2 * window], stride, window, end: 2 * window }
    }

    /// x(n) = (1 − a) x(n − 1) + a f(b + Σ w x(n − d)). Takes a row of `inputs` for each lane in use.
    #[inline(always)]
    pub fn step<R: Real>(&self, history: &mut History<R>, inputs: &[f64]) {
        let (window, row) = history.advance();
        let last_row = window.len() - self.stride;
        for input in 0..self.inputs {
            window[last_row + self.blocks.len() * WIDTH + input] = R::from_lanes(|lane| {
                let value = inputs.get(lane * self.inputs + input).unwrap_or(&0.0);
                value.clamp(-LARGEST_INPUT, LARGEST_INPUT)
            });
        }
        for (block, sums) in self.blocks.iter().zip(row.as_chunks_mut().0) {
            *sums = block.sums(window);
        }
        let states = row.iter_mut().zip(&window[last_row..]);
        for ((state, &old), &leak) in states.zip(&self.leaks) {
            *state = (self.activation.apply(*state) - old).mul_add(R::splat(leak), old);
        }
    }

    /// Writes the features of one lane.
    #[inline(always)]
    pub fn read<R: Real>(&self, history: &History<R>, lane: usize, state: &mut [f64]) {
        let (neurons, inputs) = state.split_at_mut(self.units);
        let first_input = history.window - self.stride + self.blocks.len() * WIDTH;
        let sources = [history.newest(), &history.arrivals()[first_input..]];
        for (features, values) in [neurons, inputs].into_iter().zip(sources) {
            features.iter_mut().zip(values).for_each(|(feature, x)| *feature = x.lane(lane));
        }
    }
}

impl Block {
    #[inline(always)]
    fn sums<R: Real>(&self, window: &[R]) -> [R; WIDTH] {
        let mut sums = [R::zero(); WIDTH];
        for (sum, &bias) in sums.iter_mut().zip(&self.biases) {
            *sum = R::splat(bias);
        }
        for bundle in &self.bundles {
            for (slot, sum) in sums.iter_mut().enumerate() {
                let arrived = window[bundle.offsets[slot] as usize];
                *sum = arrived.mul_add(R::splat(bundle.weights[slot]), *sum);
            }
        }
        sums
    }
}
