//! A network laid out for speed, and its step.
//!
//! Neurons are stepped eight at a time, so that their sums overlap in the processor. Each sum has a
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
    /// Where the delayed source lies in a [`History`], counted from its newest row.
    pub offsets: [u32; WIDTH],
    pub weights: [f32; WIDTH],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    biases: [f32; WIDTH],
    leaks: [f32; WIDTH],
    pub bundles: Vec<Bundle>,
}

#[derive(Clone, Debug)]
pub(super) struct Circuit {
    pub blocks: Vec<Block>,
    pub units: usize,
    pub inputs: usize,
    pub features: usize,
    activation: Activation,
    /// The length of a row of history: the blocks, then the inputs, padded to whole blocks.
    stride: usize,
    longest_delay: usize,
}

/// A ring of recent rows of activity. Its length is a power of two.
#[derive(Clone, Debug)]
pub(super) struct History<R> {
    values: Vec<R>,
    /// Where the newest row starts.
    newest: usize,
}

impl<R: Real> History<R> {
    /// The value at an offset from the newest row. Masking both wraps and spares a bounds check.
    #[inline(always)]
    fn reader(&self, newest: usize) -> impl Fn(usize) -> R {
        assert!(!self.values.is_empty());
        let mask = self.values.len() - 1;
        #[inline(always)]
        move |offset| self.values[newest.wrapping_add(offset) & mask]
    }

    #[inline(always)]
    fn wrap(&self, offset: usize) -> usize {
        self.newest.wrapping_add(offset) & (self.values.len() - 1)
    }

    /// The newest activity of a block's neurons.
    #[inline(always)]
    pub fn block(&self, block: usize) -> [R; WIDTH] {
        self.values.as_chunks().0[self.wrap(block * WIDTH) / WIDTH]
    }

    pub fn clear(&mut self) {
        self.values.fill(R::zero());
    }
}

impl History<f32> {
    /// The same past in every lane.
    pub fn widen<R: Real>(&self) -> History<R> {
        History { values: self.values.iter().copied().map(R::splat).collect(), newest: self.newest }
    }
}

impl Circuit {
    pub fn new(settings: &EsnSettings, wiring: &Wiring, inputs: usize) -> Self {
        let units = wiring.neurons.len();
        let first_input = units.next_multiple_of(WIDTH);
        let stride = first_input + inputs.next_multiple_of(WIDTH);
        let block = |neurons: &[Neuron]| {
            let mut block = Block::default();
            for (slot, neuron) in neurons.iter().enumerate() {
                (block.biases[slot], block.leaks[slot]) = (neuron.bias, neuron.leak);
                let bundles = block.bundles.len().max(neuron.synapses.len());
                block.bundles.resize_with(bundles, Bundle::default);
                for (bundle, synapse) in block.bundles.iter_mut().zip(&neuron.synapses) {
                    let input = synapse.source.checked_sub(units);
                    let column = input.map_or(synapse.source, |input| first_input + input);
                    bundle.offsets[slot] = column.wrapping_sub((synapse.delay - 1) * stride) as u32;
                    bundle.weights[slot] = synapse.weight;
                }
            }
            block
        };
        let synapses = wiring.neurons.iter().flat_map(|neuron| &neuron.synapses);
        Self {
            blocks: wiring.neurons.chunks(WIDTH).map(block).collect(),
            units,
            inputs,
            features: if settings.read_inputs { units + inputs } else { units },
            activation: settings.activation,
            stride,
            longest_delay: synapses.map(|synapse| synapse.delay).max().unwrap_or(1),
        }
    }

    /// A past of silence, with room for the longest delay and the row being written.
    pub fn history(&self) -> History<f32> {
        let length = ((self.longest_delay + 1) * self.stride).next_power_of_two();
        History { values: vec![0.0; length], newest: 0 }
    }

    /// x(n) = (1 − a) x(n − 1) + a f(b + Σ w x(n − d)). Takes a row of `inputs` for each lane in use.
    #[inline(always)]
    pub fn step<R: Real>(&self, history: &mut History<R>, inputs: &[f64]) {
        for input in 0..self.inputs {
            let place = history.wrap(self.blocks.len() * WIDTH + input);
            history.values[place] = R::from_lanes(|lane| {
                let value = inputs.get(lane * self.inputs + input).unwrap_or(&0.0);
                value.clamp(-LARGEST_INPUT, LARGEST_INPUT)
            });
        }
        for (index, block) in self.blocks.iter().enumerate() {
            let (sums, mut states) = (block.sums(history), history.block(index));
            for slot in 0..WIDTH {
                let change = self.activation.apply(sums[slot]) - states[slot];
                states[slot] = change.mul_add(R::splat(block.leaks[slot]), states[slot]);
            }
            let place = history.wrap(self.stride + index * WIDTH);
            history.values.as_chunks_mut().0[place / WIDTH] = states;
        }
        history.newest = history.wrap(self.stride);
    }

    /// What the last step read at each offset.
    #[inline(always)]
    pub fn arrivals<'a, R: Real>(
        &self,
        history: &'a History<R>,
    ) -> impl Fn(usize) -> R + use<'a, R> {
        history.reader(history.newest.wrapping_sub(self.stride))
    }

    /// Writes the features of one lane.
    #[inline(always)]
    pub fn read<R: Real>(&self, history: &History<R>, lane: usize, state: &mut [f64]) {
        let (neurons, inputs) = state.split_at_mut(self.units);
        // The row may wrap around the end of the ring.
        let (start, end) = history.values.split_at(history.newest);
        let (first, rest) = neurons.split_at_mut(end.len().min(self.units));
        for (features, values) in [(first, end), (rest, start)] {
            features.iter_mut().zip(values).for_each(|(feature, x)| *feature = x.lane(lane));
        }
        let arrived = self.arrivals(history);
        for (input, feature) in inputs.iter_mut().enumerate() {
            *feature = arrived(self.blocks.len() * WIDTH + input).lane(lane);
        }
    }
}

impl Block {
    #[inline(always)]
    fn sums<R: Real>(&self, history: &History<R>) -> [R; WIDTH] {
        let past = history.reader(history.newest);
        let mut sums = [R::zero(); WIDTH];
        for (sum, &bias) in sums.iter_mut().zip(&self.biases) {
            *sum = R::splat(bias);
        }
        for bundle in &self.bundles {
            for (slot, sum) in sums.iter_mut().enumerate() {
                let arrived = past(bundle.offsets[slot] as usize);
                *sum = arrived.mul_add(R::splat(bundle.weights[slot]), *sum);
            }
        }
        sums
    }
}
