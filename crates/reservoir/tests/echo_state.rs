//! Echo state networks follow their equations, and their settings mean what the manual says.

use homeon_input::{Document, File};
use homeon_math::Seed;
use homeon_reservoir::{Model, Neuron, Reservoir, Substrate};

const SEED: Seed = Seed(3);

fn parse(settings: &str) -> Result<Model, String> {
    let text = format!("format = 1\ninput_range = [-1, 1]\n[reservoir.esn]\n{settings}");
    let document = Document::from_text(&File::on_disk("model.toml"), text, &[]).unwrap();
    let model: Model = document.parse().map_err(|error| error.to_string())?;
    model.check().map_err(|problem| document.locate(problem).to_string())?;
    Ok(model)
}

fn neurons(settings: &str, inputs: usize) -> Vec<Neuron> {
    let Substrate::Esn(settings) = parse(settings).unwrap().reservoir else { unreachable!() };
    settings.wiring(inputs, SEED).neurons
}

fn signal(length: usize, pace: f64) -> Vec<f64> {
    (0..length).map(|step| (pace * (step * step) as f64).sin()).collect()
}

/// Equations 1, 2 and 6 of the paper, in double precision and with the whole past kept.
struct Naive {
    neurons: Vec<Neuron>,
    weights: Vec<Vec<f64>>,
    activation: fn(f64) -> f64,
    /// Each step's sources: the neurons before it, then its inputs.
    sources: Vec<Vec<f64>>,
    states: Vec<Vec<f64>>,
}

impl Naive {
    fn new(neurons: Vec<Neuron>, activation: fn(f64) -> f64) -> Self {
        let weights = |neuron: &Neuron| neuron.synapses.iter().map(|s| s.weight.into()).collect();
        let weights = neurons.iter().map(weights).collect();
        Self { neurons, weights, activation, sources: Vec::new(), states: Vec::new() }
    }

    fn reset(&mut self) {
        (self.sources, self.states) = (Vec::new(), Vec::new());
    }

    fn arrived(&self, source: usize, delay: usize) -> f64 {
        self.sources.len().checked_sub(delay).map_or(0.0, |step| self.sources[step][source])
    }

    fn step(&mut self, input: &[f64]) -> &[f64] {
        let old = self.states.last().cloned().unwrap_or(vec![0.0; self.neurons.len()]);
        self.sources.push([&old, input].concat());
        let new =
            self.neurons.iter().zip(&self.weights).zip(old).map(|((neuron, weights), old)| {
                let terms = neuron.synapses.iter().zip(weights);
                let sum: f64 =
                    terms.map(|(s, weight)| weight * self.arrived(s.source, s.delay)).sum();
                let leak = f64::from(neuron.leak);
                (1.0 - leak) * old + leak * (self.activation)(sum + f64::from(neuron.bias))
            });
        self.states.push(new.collect());
        self.states.last().unwrap()
    }

    /// The rule of [`PLASTIC`]. Unless `delayed`, it wrongly takes each sender's last state.
    fn learn(&mut self, delayed: bool) {
        const RATES: [[f64; 2]; 2] = [[0.02, 0.0], [0.05, 0.01]];
        for (index, neuron) in self.neurons.iter().enumerate() {
            let x = self.states.last().unwrap()[index];
            let mean = self.states.iter().rev().take(7).map(|row| row[index]).sum::<f64>() / 7.0;
            let threshold = mean * mean / [0.4, 0.7][neuron.cluster];
            for (slot, synapse) in neuron.synapses.iter().enumerate() {
                let Some(sender) = self.neurons.get(synapse.source) else { continue };
                let sent = self.arrived(synapse.source, if delayed { synapse.delay } else { 1 });
                if synapse.weight > 0.0 {
                    let rate = RATES[neuron.cluster][sender.cluster];
                    self.weights[index][slot] += rate * x * (x - threshold) * sent;
                }
            }
        }
    }

    /// The largest difference from `reservoir` over a run with two inputs.
    fn distance(&mut self, reservoir: &mut dyn Reservoir) -> f64 {
        let mut gap = |input: &[f64]| {
            let pairs = self.step(input).iter().zip(reservoir.step(input));
            pairs.map(|(a, b)| (a - b).abs()).max_by(f64::total_cmp).unwrap()
        };
        signal(400, 0.37).chunks(2).map(&mut gap).max_by(f64::total_cmp).unwrap()
    }
}

fn sigmoid(x: f64) -> f64 {
    1.0 / (1.0 + (-x).exp())
}

const NETWORK: &str = "units = 37\nclusters = 2\nconnectivity = 0.3\nweight_scale = 0.4
input_scale = 2\nleak = [0.4, 1]\n";
const DELAYED: &str = "delays = { mean_y = [0.5, 3] }\n";
const PLASTIC: &str =
    "activation = 'sigmoid'\n[reservoir.esn.bcm]\nrate = [[0.02, 0], [0.05, 0.01]]
target = [0.4, 0.7]\nwindow = 7\npasses = 3\nwarm_up = 10\nsteps = 40";

#[test]
fn states_follow_the_equations_with_and_without_delays() {
    for (name, activation) in [("sigmoid", sigmoid as fn(f64) -> f64), ("tanh", f64::tanh)] {
        for delays in ["", DELAYED] {
            let settings = format!("{NETWORK}{delays}activation = '{name}'");
            let mut reservoir = parse(&settings).unwrap().build(2, SEED);
            let mut naive = Naive::new(neurons(&settings, 2), activation);
            assert!(naive.distance(&mut *reservoir) < 2e-6, "{settings}");
            reservoir.reset();
            naive.reset();
            assert!(naive.distance(&mut *reservoir) < 2e-6, "after a reset: {settings}");
        }
    }
}

#[test]
fn bcm_pairs_a_neuron_with_what_arrives_at_its_synapse() {
    let settings = format!("{NETWORK}{DELAYED}{PLASTIC}");
    let (long, short) = (signal(200, 0.11), signal(20, 0.23));
    let distance = |delayed| {
        let mut reservoir = parse(&settings).unwrap().build(2, SEED);
        reservoir.adapt(&[&long, &[], &short]);
        let mut naive = Naive::new(neurons(&settings, 2), sigmoid);
        for pass in [&long[..100], &short.repeat(5), &long[100..]] {
            for (step, input) in pass.chunks(2).enumerate() {
                naive.step(input);
                (step >= 10).then(|| naive.learn(delayed));
            }
            naive.reset();
        }
        naive.distance(&mut *reservoir)
    };
    assert!(distance(true) < 2e-6 && distance(false) > 1e-3);
}

#[test]
fn adapting_a_duplicate_leaves_the_original_alone() {
    let model = parse(&format!("{NETWORK}{PLASTIC}")).unwrap();
    let (mut original, mut fresh) = (model.build(1, SEED), model.build(1, SEED));
    let mut adapted = original.duplicate();
    adapted.adapt(&[&signal(100, 0.3)]);
    let [original, fresh, adapted] = [&mut original, &mut fresh, &mut adapted].map(|reservoir| {
        reservoir.step(&[0.5]);
        reservoir.step(&[0.5]).to_vec()
    });
    assert!(original == fresh && original != adapted);
}

#[test]
fn a_delay_is_the_distance_as_a_share_of_the_diagonal_rounded_up() {
    // On a diagonal of 5 the clusters are 2.1 apart, and the input is 1.1 and 3.2 from them.
    let settings = "units = 10\nclusters = 2\nconnectivity = 1\n[reservoir.esn.delays]\nlongest = 10
field = [3, 4]\ninput_position = [1, 0]\nmean_x = 1\nmean_y = [1.1, 3.2]\nspread_x = 0\nspread_y = 0";
    let neurons = neurons(settings, 1);
    for neuron in &neurons {
        assert_eq!(neuron.synapses.len(), 11);
        for synapse in &neuron.synapses {
            let expected = match neurons.get(synapse.source) {
                Some(sender) => [5, 1][usize::from(sender.cluster == neuron.cluster)],
                None => [3, 7][neuron.cluster],
            };
            assert_eq!(synapse.delay, expected);
        }
    }
}

#[test]
fn clusters_have_their_own_size_place_and_connections() {
    let settings = "units = 800\nclusters = 2\nshare = [3, 1]\ninput_connectivity = [1, 0]
connectivity = [[0.1, 0], 0.3]\nweight_scale = [1, [2, 5]]\n[reservoir.esn.delays]\nmean_x = 1
mean_y = [2, 0]\nspread_x = 0.1\nspread_y = 0.3\ncorrelation = [-0.8, 0]";
    let neurons = neurons(settings, 1);
    let cluster = |index| neurons.iter().filter(move |neuron| neuron.cluster == index);
    assert_eq!([0, 1].map(|index| cluster(index).count()), [600, 200]);
    for (receiver, sender, count, scale) in [
        (0, Some(0), 36_000.0, 1.0),
        (0, Some(1), 0.0, 0.0),
        (1, Some(0), 36_000.0, 2.0),
        (1, Some(1), 12_000.0, 5.0),
        (0, None, 600.0, 0.2),
        (1, None, 0.0, 0.0),
    ] {
        let sizes: Vec<f32> = (cluster(receiver).flat_map(|neuron| &neuron.synapses))
            .filter(|synapse| neurons.get(synapse.source).map(|from| from.cluster) == sender)
            .map(|synapse| synapse.weight.abs())
            .collect();
        assert!((sizes.len() as f32 - count).abs() <= 0.03 * count, "{receiver} from {sender:?}");
        assert!((0.98 * scale..=scale).contains(&sizes.into_iter().fold(0.0, f32::max)));
    }
    let product = |neuron: &Neuron| (neuron.position[0] - 1.0) * (neuron.position[1] - 2.0);
    let covariance = cluster(0).map(product).sum::<f64>() / 600.0;
    assert!((covariance + 0.8 * 0.1 * 0.3).abs() < 0.004, "{covariance}");
    assert!(cluster(1).all(|neuron| neuron.position[1] >= 0.0));
}

#[test]
fn the_inputs_can_follow_the_neurons_in_the_state() {
    let mut reservoir =
        parse(&format!("{NETWORK}{DELAYED}read_inputs = true")).unwrap().build(9, SEED);
    for step in 0..60 {
        let input: Vec<f64> = (step..step + 9).map(f64::from).collect();
        assert_eq!(reservoir.step(&input)[37..], input);
    }
}

#[test]
fn the_smallest_networks_and_the_largest_inputs_give_finite_states() {
    for settings in ["units = 1\nconnectivity = 0\ninput_connectivity = 0\nbcm = {}", NETWORK] {
        let mut reservoir = parse(settings).unwrap().build(2, SEED);
        reservoir.adapt(&[]);
        reservoir.adapt(&[&[1.0, 2.0]]);
        assert!(reservoir.step(&[f64::MAX, f64::MIN]).iter().all(|x| x.is_finite()));
    }
}

#[test]
fn bad_settings_are_named() {
    for (settings, expected) in [
        ("units = 0", "from 1 to 4000"),
        ("units = 3\nclusters = 4", "from 1 to 3"),
        ("clusters = 2\nleak = [1, 1, 1]", "has 3 entries, but `clusters` is 2"),
        ("clusters = 2\nconnectivity = [1, [1, 2]]", "reservoir.esn.connectivity.1.1"),
        ("leak = 'fast'", "a list with an entry for each cluster"),
        ("weight_scale = -1", "reservoir.esn.weight_scale"),
        ("delays = { mean_x = 3 }", "from 0 to 2"),
        ("bcm = { window = 0 }", "reservoir.esn.bcm.window"),
        ("bcm = { rates = 1 }", "rates"),
    ] {
        let error = parse(settings).unwrap_err();
        assert!(error.contains(expected) && error.contains("model.toml:"), "{error}");
    }
}
