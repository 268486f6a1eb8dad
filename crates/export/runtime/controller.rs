/// The controller's whole state.
#[derive(Clone, Debug)]
pub struct Controller {
    activation: [f32; NEURON_COUNT],
    output: [f32; NEURON_COUNT],
    receptor: [f32; NEURON_COUNT],
    transmitter: [f32; NEURON_COUNT],
    target: [f32; OUTPUTS],
    nodes: [f32; NODE_COUNT],
    readouts: [f32; READOUT_COUNT],
}

impl Default for Controller {
    fn default() -> Self {
        Self::new()
    }
}

impl Controller {
    /// The controller at time zero.
    pub fn new() -> Self {
        Self {
            activation: [0.0; NEURON_COUNT],
            output: core::array::from_fn(|slot| NEURONS[slot].kind.transfer(0.0)),
            receptor: [1.0; NEURON_COUNT],
            transmitter: [1.0; NEURON_COUNT],
            target: core::array::from_fn(|motor| MOTORS[motor].start),
            nodes: RESTING_NODES,
            readouts: INITIAL_READOUTS,
        }
    }

    /// Call once per [`PERIOD`]. Readings and targets are in SI units; scaling and speed limits are
    /// applied inside. A reading that is not finite is passed over, and its last value stands.
    pub fn step(&mut self, readings: &[f32; INPUTS]) -> [f32; OUTPUTS] {
        self.step_reservoirs();
        self.sense(&signals(readings));
        self.gather();
        self.fire();
        core::array::from_fn(|index| {
            let (motor, target) = (&MOTORS[index], &mut self.target[index]);
            let wanted = fused(self.output[usize::from(motor.neuron)], motor.scale, motor.offset);
            *target = wanted.max(*target - motor.max_change).min(*target + motor.max_change);
            target.max(motor.low).min(motor.high)
        })
    }

    fn sense(&mut self, readings: &[f32]) {
        for sensor in &SENSORS {
            let (slot, source) = (usize::from(sensor.neuron), usize::from(sensor.source));
            let signal = *readings.get(source).unwrap_or_else(|| &self.readouts[source - readings.len()]);
            if signal.is_finite() {
                self.activation[slot] = (signal - sensor.offset) * sensor.gain + NEURONS[slot].bias;
                self.output[slot] = NEURONS[slot].kind.transfer(self.activation[slot]);
            }
        }
    }

    fn gather(&mut self) {
        let mut synapses = SYNAPSES.iter();
        for (slot, neuron) in NEURONS.iter().enumerate().filter(|(_, neuron)| !neuron.is_sensor) {
            let mut sum = 0.0;
            for synapse in synapses.by_ref().take(neuron.synapses.into()) {
                let from = usize::from(synapse.from);
                let gate = self.output.get(usize::from(synapse.gate)).unwrap_or(&1.0);
                let strength = if neuron.kind == Kind::Srn { self.transmitter[from] } else { 1.0 };
                sum = fused(synapse.weight * gate, strength * self.output[from], sum);
            }
            self.activation[slot] = fused(self.receptor[slot], sum, neuron.bias);
        }
    }

    /// A self-regulating neuron first adapts its strengths to its output of the step before.
    fn fire(&mut self) {
        for (slot, neuron) in NEURONS.iter().enumerate().filter(|(_, neuron)| !neuron.is_sensor) {
            if neuron.kind == Kind::Srn {
                let output = self.output[slot];
                let factor = fused(neuron.receptor_rate, fused(-output, output, 1.0 / 3.0), 1.0);
                self.receptor[slot] = (self.receptor[slot] * factor).clamp(1e-20, 100.0);
                let growth = neuron.growth * (1.0 + output);
                self.transmitter[slot] = fused(neuron.retention, self.transmitter[slot], growth);
            }
            self.output[slot] = neuron.kind.transfer(self.activation[slot]);
        }
    }

    fn step_reservoirs(&mut self) {
        let (mut sources, mut numbers) = (&RESERVOIR_SOURCES[..], &RESERVOIR_NUMBERS[..]);
        let (mut all_nodes, mut all_readouts) = (&mut self.nodes[..], &mut self.readouts[..]);
        for line in &RESERVOIRS {
            let (own_sources, masks, nodes, readouts);
            (own_sources, sources) = sources.split_at(line.inputs.into());
            (nodes, all_nodes) = all_nodes.split_at_mut(line.nodes.into());
            (readouts, all_readouts) = all_readouts.split_at_mut(line.outputs.into());
            (masks, numbers) = numbers.split_at(nodes.len() * (own_sources.len() + readouts.len()));
            let inputs = own_sources.iter().map(|&slot| self.output[usize::from(slot)]);
            line.advance(masks, inputs.chain(readouts.iter().copied()), nodes);
            for readout in readouts {
                *readout = (dot(numbers, nodes) + numbers[nodes.len()]).clamp(-1.0, 1.0);
                numbers = &numbers[nodes.len() + 1..];
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code)]
enum Kind {
    Silent,
    Srn,
    Tanh,
    Logistic,
    Linear,
}

impl Kind {
    fn transfer(self, activation: f32) -> f32 {
        match self {
            Self::Silent => 0.0,
            Self::Srn | Self::Tanh => tanh(activation),
            Self::Logistic => fused(tanh(activation * 0.5), 0.5, 0.5),
            Self::Linear => activation.clamp(-1e6, 1e6),
        }
    }
}

/// Its synapses follow those of the neuron before it.
struct Neuron {
    bias: f32,
    receptor_rate: f32,
    retention: f32,
    growth: f32,
    synapses: u16,
    kind: Kind,
    is_sensor: bool,
}

/// A gate past the last neuron is none.
struct Synapse {
    weight: f32,
    from: u16,
    gate: u16,
}

/// Its source counts through the readings and then through the reservoirs' readouts.
struct Sensor {
    offset: f32,
    gain: f32,
    neuron: u16,
    source: u16,
}

struct Motor {
    offset: f32,
    scale: f32,
    start: f32,
    max_change: f32,
    low: f32,
    high: f32,
    neuron: u16,
}

/// Its numbers are each node's mask values, then each readout's weights and intercept.
struct Reservoir {
    bias: f32,
    drive: f32,
    decay: f32,
    decay_over_four: f32,
    nodes: u16,
    inputs: u16,
    outputs: u16,
}

impl Reservoir {
    /// One period of the delay line. It rounds in the simulator's order, four nodes at a time.
    fn advance(&self, masks: &[f32], inputs: impl Iterator<Item = f32> + Clone, nodes: &mut [f32]) {
        let (mut now, mut before_four, mut gathered) = (nodes[nodes.len() - 1], 0.0, 0.0);
        let masks = masks.chunks(usize::from(self.inputs + self.outputs));
        for (index, (node, mask)) in nodes.iter_mut().zip(masks).enumerate() {
            let terms = mask.iter().zip(inputs.clone());
            let z = terms.fold(self.bias, |sum, (weight, input)| sum + weight * input) + *node;
            let forcing = self.drive * (z / (1.0 + z));
            (before_four, gathered) = match index % 4 {
                0 => (now, forcing),
                _ => (before_four, self.decay * gathered + forcing),
            };
            now = match index % 4 {
                3 => self.decay_over_four * before_four + gathered,
                _ => self.decay * now + forcing,
            };
            *node = now;
        }
    }
}

/// In eight running sums, as in the simulator.
fn dot(weights: &[f32], nodes: &[f32]) -> f32 {
    let whole = nodes.len() - nodes.len() % 8;
    let add = |sum: f32, node: usize| sum + weights[node] * nodes[node];
    let sums = (0..8).map(|first| (first..whole).step_by(8).fold(0.0, add));
    (whole..nodes.len()).fold(sums.fold(0.0, |total, sum| total + sum), add)
}

/// The simulator's tanh: a continued fraction, within 1e-5 of the true one.
fn tanh(x: f32) -> f32 {
    const UNIT: f32 = 34_459_425.0;
    const ODD: [f32; 5] = [1.0 / UNIT, 990.0 / UNIT, 1.0 / 255.0, 7.0 / 51.0, 1.0];
    const EVEN: [f32; 5] = [45.0 / UNIT, 13_860.0 / UNIT, 7.0 / 255.0, 8.0 / 17.0, 1.0];
    let x = x.clamp(-6.25, 6.25);
    let series = |terms: [f32; 5]| terms.iter().fold(0.0, |sum, &term| fused(sum, x * x, term));
    x * series(ODD) / series(EVEN)
}

/// `a * b + c` with an exact product, since `core` has no fused multiply-add. Where double
/// precision is slow, put `libm::fmaf` or the processor's own instruction here.
fn fused(a: f32, b: f32, c: f32) -> f32 {
    (f64::from(a) * f64::from(b) + f64::from(c)) as f32
}

/// `core` has no square root. Halving the exponent comes within 7%, and Newton's method does the rest.
#[allow(dead_code)]
fn sqrt(value: f32) -> f32 {
    if !(value > 0.0 && value.is_finite()) {
        return if value < 0.0 { f32::NAN } else { value };
    }
    let wide = f64::from(value);
    let guess = f64::from_bits((wide.to_bits() >> 1) + (1023 << 51));
    (0..4).fold(guess, |root, _| 0.5 * (root + wide / root)) as f32
}
