//! Changes by hand, made to the blueprint so that a saved file keeps its modules.

use homeon_neuro::{Blueprint, Network, Neuron, NeuronSpec, Parameters, PerInstance, SynapseSpec};

/// Where in a module an edit applies. A synapse between two instances is always edited alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reach {
    /// To all its instances.
    #[default]
    AllInstances,
    /// To the one that was chosen.
    OneInstance,
}

/// A number of a neuron's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "θ, β, γ and δ")]
pub enum Parameter {
    Bias,
    Beta,
    Gamma,
    Delta,
}

impl Parameter {
    /// Its value among a neuron's.
    pub fn of(self, Parameters { bias, rates }: Parameters) -> f64 {
        [bias, rates.beta, rates.gamma, rates.delta][self as usize]
    }
}

/// What happens to a synapse.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    /// It is made with this weight where there is none.
    Add(f64),
    /// Its sign changes.
    Flip,
    /// It is removed.
    Cut,
}

/// One change to a controller. Neurons go by their slots.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// Sets a neuron's parameter. Other instances move by as much, so they keep their differences.
    Set(usize, Parameter, f64),
    /// Holds a neuron's output at zero, or lets it go.
    Silence(usize, bool),
    /// Changes the synapse from the first neuron to the second.
    Synapse(usize, usize, Change),
}

impl Edit {
    /// Makes the change in `blueprint`, which expands to `network`.
    pub(crate) fn apply(self, reach: Reach, blueprint: &mut Blueprint, network: &Network) {
        // An edit is for one neuron or synapse, which a line for many cannot hold.
        *blueprint = blueprint.spelled_out().expect("it expands to the network");
        match self {
            Self::Set(slot, parameter, value) => {
                let shift = value - parameter.of(network.parameters[slot]);
                let values = per_instance(network, slot, reach, |other, is_edited| {
                    let old = parameter.of(network.parameters[other]);
                    // Rounding keeps 0.1 + 0.2 from being saved as 0.30000000000000004.
                    let moved =
                        if other == slot { value } else { ((old + shift) * 1e9).round() / 1e9 };
                    match parameter {
                        _ if !is_edited => old,
                        Parameter::Bias => moved,
                        _ => moved.clamp(0.0, 1.0),
                    }
                });
                let NeuronSpec { bias, beta, gamma, delta, .. } =
                    spec(blueprint, &network.neurons[slot]);
                *[bias, beta, gamma, delta][parameter as usize] = Some(values);
            }
            Self::Silence(slot, silent) => {
                let values = per_instance(network, slot, reach, |other, is_edited| {
                    if is_edited { silent } else { network.neurons[other].silent }
                });
                spec(blueprint, &network.neurons[slot]).silent =
                    Some(values).filter(|all| *all != false.into());
            }
            Self::Synapse(from, to, change) => {
                synapse(blueprint, [&network.neurons[from], &network.neurons[to]], change, reach);
            }
        }
    }
}

/// A value for each instance of the neuron in `slot`, from its slot and whether the edit reaches it.
fn per_instance<T: Clone + PartialEq>(
    network: &Network,
    slot: usize,
    reach: Reach,
    value: impl Fn(usize, bool) -> T,
) -> PerInstance<T> {
    let origin = &network.neurons[slot].origin;
    let copies = (network.neurons.iter().enumerate()).filter(|(_, other)| {
        other.origin.module == origin.module && other.origin.name == origin.name
    });
    let values =
        copies.map(|(other, _)| value(other, other == slot || reach == Reach::AllInstances));
    PerInstance::from_values(values.collect())
}

fn spec<'a>(blueprint: &'a mut Blueprint, neuron: &Neuron) -> &'a mut NeuronSpec {
    match &neuron.origin.module {
        Some(module) => &mut blueprint.modules[module].neurons[&neuron.origin.name],
        None => &mut blueprint.neurons[&neuron.origin.name],
    }
}

fn synapse(blueprint: &mut Blueprint, ends: [&Neuron; 2], change: Change, reach: Reach) {
    let full_names = ends.map(|neuron| neuron.name.as_str());
    let is_written_outside =
        blueprint.synapses.iter().any(|spec| [spec.from.as_str(), spec.to.as_str()] == full_names);
    // A module can hold a synapse within one instance, or between that and a shared neuron.
    let inner = ends.iter().map(|neuron| &neuron.origin).find(|origin| origin.module.is_some());
    let home = inner.and_then(|inner| {
        let module = &blueprint.modules[inner.module.as_ref()?];
        let fits = |neuron: &&Neuron| match &neuron.origin.module {
            None => !module.neurons.contains_key(&neuron.name),
            other => *other == inner.module && neuron.origin.instance == inner.instance,
        };
        (ends.iter().all(fits) && !is_written_outside)
            .then_some((inner.module.as_ref()?, inner.instance))
    });
    match home {
        Some((module, instance)) => {
            let module = &mut blueprint.modules[module];
            let names = ends.map(|neuron| neuron.origin.name.as_str());
            let is_edited = |other| other == instance || reach == Reach::AllInstances;
            reweigh(&mut module.synapses, names, module.instances.len(), change, is_edited);
        }
        None => reweigh(&mut blueprint.synapses, full_names, 1, change, |_| true),
    }
}

fn reweigh(
    synapses: &mut Vec<SynapseSpec>,
    [from, to]: [&str; 2],
    instances: usize,
    change: Change,
    is_edited: impl Fn(usize) -> bool,
) {
    let is_it = |spec: &SynapseSpec| spec.from == from && spec.to == to;
    let weight = |instance: usize| {
        // Several lines can share a synapse out among the instances.
        let old = synapses
            .iter()
            .filter(|spec| is_it(spec))
            .fold(0.0, |sum, spec| sum + spec.weight.get(instance));
        match change {
            _ if !is_edited(instance) => old,
            Change::Add(weight) if old == 0.0 => weight,
            Change::Add(_) => old,
            Change::Flip => 0.0 - old,
            Change::Cut => 0.0,
        }
    };
    let weight = PerInstance::from_values((0..instances).map(weight).collect());
    let place = synapses.iter().position(is_it).unwrap_or(synapses.len());
    let gate = synapses.get(place).and_then(|spec| spec.gate.clone());
    synapses.retain(|spec| !is_it(spec));
    if weight != 0.0.into() {
        synapses
            .insert(place, SynapseSpec { from: from.to_owned(), to: to.to_owned(), weight, gate });
    }
}
