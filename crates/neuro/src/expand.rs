//! Checking a blueprint and copying its modules out into a network.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::RangeInclusive;

use homeon_input::{Key, Problem, suggest};
use indexmap::IndexMap;

use crate::name::check_name;
use crate::shorthand::{MAX_NEURONS, MAX_SYNAPSES, Part, Single, parts};
use crate::{
    Blueprint, Kind, Network, Neuron, NeuronSpec, Origin, Parameters, PerInstance, Port, Rates,
    Role, Synapse, SynapseSpec,
};

/// Each instance of a module gets a copy.
const MAX_SIGNAL_LENGTH: usize = 256;
/// For biases, weights, scales and offsets: far from overflow in single precision.
const VALUES: RangeInclusive<f64> = -1e4..=1e4;
const RATES: RangeInclusive<f64> = 0.0..=1.0;

/// One instance of a module, or everything outside the modules.
struct Scope<'a> {
    key: Key,
    /// The index of its [`Part`].
    part: usize,
    module: Option<&'a str>,
    instance_name: Option<&'a str>,
    instance: usize,
    instance_count: usize,
    neurons: &'a IndexMap<String, NeuronSpec>,
    synapses: &'a [SynapseSpec],
}

/// One instance's copy of a [`Single`].
struct Joint {
    part: usize,
    single: usize,
    instance: usize,
    synapse: Synapse,
}

impl Blueprint {
    /// The network that this describes.
    pub fn expand(&self) -> Result<Network, Problem> {
        Ok(self.resolve()?.0)
    }

    /// The same controller with one line for each neuron and each synapse, for code that edits it.
    pub fn spelled_out(&self) -> Result<Self, Problem> {
        self.spelled_out_with(0.0)
    }

    /// As [`Blueprint::spelled_out`], but a synapse that a pattern or a list leaves at 0 gets the
    /// weight `unset`.
    pub fn spelled_out_with(&self, unset: f64) -> Result<Self, Problem> {
        let (_, parts, joints) = self.resolve()?;
        let zeros = |part: &Part| vec![vec![0.0; part.copies()]; part.synapses.len()];
        let mut weights = Vec::from_iter(parts.iter().map(zeros));
        for Joint { part, single, instance, synapse: Synapse { weight, .. } } in joints {
            weights[part][single][instance] = if weight == 0.0 { unset } else { weight };
        }
        let line = |(single, weights): (&Single, Vec<f64>)| {
            if !single.is_bundled {
                return Some(single.spec.clone());
            }
            let (from, to) = (single.from.to_string(), single.to.to_string());
            let (weight, gate) = (PerInstance::from_values(weights), single.spec.gate.clone());
            (weight != 0.0.into()).then_some(SynapseSpec { from, to, weight, gate })
        };
        let mut plain = self.clone();
        let modules = plain.modules.values_mut().map(|one| (&mut one.neurons, &mut one.synapses));
        let lists = modules.chain([(&mut plain.neurons, &mut plain.synapses)]);
        for ((neurons, synapses), (part, weights)) in lists.zip(parts.iter().zip(weights)) {
            let named = part.neurons.iter().map(|(name, &(_, spec))| (name.clone(), spec.clone()));
            *neurons = named.collect();
            *synapses = part.synapses.iter().zip(weights).filter_map(line).collect();
        }
        Ok(plain)
    }

    fn resolve(&self) -> Result<(Network, Vec<Part<'_>>, Vec<Joint>), Problem> {
        let Rates { beta, gamma, delta } = self.defaults;
        for (name, rate) in [("beta", beta), ("gamma", gamma), ("delta", delta)] {
            Key::new("defaults").child(name).within(rate, RATES)?;
        }
        let scopes = self.scopes()?;
        check_size(&scopes)?;
        let parts = parts(self)?;

        let (mut neurons, mut parameters) = (Vec::new(), Vec::new());
        for scope in &scopes {
            for (name, (written, spec)) in &parts[scope.part].neurons {
                let key = scope.key.child("neurons").child(written);
                let neuron = scope.neuron(name, spec, &key)?;
                parameters.push(scope.parameters(spec, neuron.kind, self.defaults, &key)?);
                neurons.push(neuron);
            }
        }
        let slots = neurons.iter().map(|neuron| neuron.name.as_str()).zip(0..).collect();
        let joints = connect(&scopes, &parts, &neurons, &slots)?;
        let synapses = joints.iter().map(|joint| joint.synapse);
        let synapses = synapses.filter(|synapse| synapse.weight != 0.0).collect();
        let blocks = crate::block::resolve(&self.reservoirs, &slots)?;
        Ok((Network { neurons: neurons.into(), parameters, synapses, blocks }, parts, joints))
    }

    fn scopes(&self) -> Result<Vec<Scope<'_>>, Problem> {
        let mut scopes = Vec::new();
        let mut taken = BTreeSet::new();
        for (part, (module_name, module)) in self.modules.iter().enumerate() {
            let key = Key::new("modules").child(module_name);
            check_name(module_name, &key)?;
            let instances = key.child("instances");
            if !(1..=MAX_NEURONS).contains(&module.instances.len()) {
                let help = format!("list from 1 to {MAX_NEURONS}, as in [\"left\", \"right\"]");
                return Err(instances.problem("the module has no instances, or too many", help));
            }
            for (instance, name) in module.instances.iter().enumerate() {
                check_name(name, &instances.child(instance))?;
                if !taken.insert(name) {
                    let message = format!("there are two instances named {name:?}");
                    return Err(instances.child(instance).problem(message, "rename one of them"));
                }
                scopes.push(Scope {
                    key: key.clone(),
                    part,
                    module: Some(module_name),
                    instance_name: Some(name),
                    instance,
                    instance_count: module.instances.len(),
                    neurons: &module.neurons,
                    synapses: &module.synapses,
                });
            }
        }
        scopes.push(Scope {
            key: Key::default(),
            part: self.modules.len(),
            module: None,
            instance_name: None,
            instance: 0,
            instance_count: 1,
            neurons: &self.neurons,
            synapses: &self.synapses,
        });
        Ok(scopes)
    }
}

impl Scope<'_> {
    fn full_name(&self, name: &str) -> String {
        self.instance_name.map_or_else(|| name.to_owned(), |instance| format!("{instance}.{name}"))
    }

    fn value<T: Clone + PartialEq>(
        &self,
        value: &Option<PerInstance<T>>,
        key: &Key,
    ) -> Result<Option<T>, Problem> {
        let Some(value) = value else { return Ok(None) };
        Ok(Some(value.checked(self.instance, self.instance_count, key)?.clone()))
    }

    fn number(
        &self,
        value: &Option<PerInstance<f64>>,
        key: &Key,
        range: RangeInclusive<f64>,
    ) -> Result<Option<f64>, Problem> {
        self.value(value, key)?.map(|number| key.within(number, range)).transpose()
    }

    fn weight(&self, single: &Single, key: impl Fn() -> Key) -> Result<f64, Problem> {
        match &single.spec.weight {
            PerInstance::Shared(weight) if VALUES.contains(weight) => Ok(*weight),
            weight if single.spec.has_weight() => {
                let key = key();
                key.within(*weight.checked(self.instance, self.instance_count, &key)?, VALUES)
            }
            _ if single.is_bundled => Ok(0.0),
            _ => Err(key().problem("the key \"weight\" is missing", "add `weight = …`")),
        }
    }

    fn signal(
        &self,
        value: &Option<PerInstance<String>>,
        key: &Key,
    ) -> Result<Option<String>, Problem> {
        let signal = self.value(value, key)?;
        if signal.as_ref().is_some_and(|name| name.chars().count() > MAX_SIGNAL_LENGTH) {
            let help = format!("keep to {MAX_SIGNAL_LENGTH} characters");
            return Err(key.problem("the signal's name is too long", help));
        }
        Ok(signal)
    }

    fn neuron(&self, name: &str, spec: &NeuronSpec, key: &Key) -> Result<Neuron, Problem> {
        let role = self.role(spec, key)?;
        let kind = match (&role, spec.kind) {
            (Role::Sensor(_), Some(Kind::Srn)) => {
                return Err(key.child("kind").problem(
                    "a sensor neuron cannot be self-regulating",
                    "leave `kind` out, and connect the sensor to a self-regulating neuron",
                ));
            }
            (Role::Sensor(_), kind) => kind.unwrap_or(Kind::Linear),
            (_, kind) => kind.unwrap_or(Kind::Srn),
        };
        Ok(Neuron {
            name: self.full_name(name),
            kind,
            silent: self.value(&spec.silent, &key.child("silent"))?.unwrap_or(false),
            role,
            origin: Origin {
                module: self.module.map(str::to_owned),
                instance: self.instance,
                name: name.to_owned(),
            },
        })
    }

    fn role(&self, spec: &NeuronSpec, key: &Key) -> Result<Role, Problem> {
        let scale = self.number(&spec.scale, &key.child("scale"), VALUES)?;
        let offset = self.number(&spec.offset, &key.child("offset"), VALUES)?;
        if scale.is_some_and(|scale| scale.abs() < 1e-9) {
            return Err(key.child("scale").problem(
                "the scale is zero",
                "give the change of signal, in SI units, that a value of 1 stands for",
            ));
        }
        let port = |signal: String| Port {
            signal: match self.instance_name {
                Some(instance) => signal.replace("{instance}", instance),
                None => signal,
            },
            scale: scale.unwrap_or(1.0),
            offset: offset.unwrap_or(0.0),
        };
        let sensor = self.signal(&spec.sensor, &key.child("sensor"))?;
        match (sensor, self.signal(&spec.motor, &key.child("motor"))?) {
            (Some(signal), None) => Ok(Role::Sensor(port(signal))),
            (None, Some(signal)) => Ok(Role::Motor(port(signal))),
            (None, None) if scale.or(offset).is_none() => Ok(Role::Hidden),
            (None, None) => Err(key.problem(
                "only sensor and motor neurons have a scale and an offset",
                "remove them, or add `sensor = …` or `motor = …`",
            )),
            (Some(_), Some(_)) => Err(key.problem(
                "a neuron cannot be both a sensor and a motor",
                "write two neurons with a synapse between them",
            )),
        }
    }

    fn parameters(
        &self,
        spec: &NeuronSpec,
        kind: Kind,
        defaults: Rates,
        key: &Key,
    ) -> Result<Parameters, Problem> {
        let rate = |name: &str, value: &Option<PerInstance<f64>>, default: f64| {
            if value.is_some() && kind != Kind::Srn {
                let message = format!("a {} neuron has no {name}", kind.name());
                return Err(key.child(name).problem(message, "remove it, or use kind = \"srn\""));
            }
            Ok(self.number(value, &key.child(name), RATES)?.unwrap_or(default))
        };
        Ok(Parameters {
            bias: self.number(&spec.bias, &key.child("bias"), VALUES)?.unwrap_or(0.0),
            rates: Rates {
                beta: rate("beta", &spec.beta, defaults.beta)?,
                gamma: rate("gamma", &spec.gamma, defaults.gamma)?,
                delta: rate("delta", &spec.delta, defaults.delta)?,
            },
        })
    }
}

/// The synapses, and those that a pattern or a list leaves at 0.
fn connect(
    scopes: &[Scope],
    parts: &[Part],
    neurons: &[Neuron],
    slots: &BTreeMap<&str, usize>,
) -> Result<Vec<Joint>, Problem> {
    let hashed: HashMap<_, _> = slots.iter().map(|(&name, &slot)| (name, slot)).collect();
    let (mut joints, mut first) = (Vec::new(), 0);
    for scope in scopes {
        let part = &parts[scope.part];
        for (index, single) in part.synapses.iter().enumerate() {
            // Keys are made only for errors, since this runs in every generation of a search.
            let key = |name: &str| scope.key.child("synapses").child(single.line).child(name);
            let find = |name: &str, end: &str| {
                let own = part.neurons.get_index_of(name).map(|place| first + place);
                let slot = own.or_else(|| hashed.get(name).copied());
                slot.ok_or_else(|| {
                    let known = part.neurons.keys().map(String::as_str);
                    let known =
                        known.chain(slots.keys().copied().filter(|_| scope.module.is_none()));
                    key(end).problem(format!("there is no neuron {name:?}"), suggest(name, known))
                })
            };
            let (from, to) = (find(&single.from, "from")?, find(&single.to, "to")?);
            let gate = single.spec.gate.as_ref().map(|gate| find(gate, "gate")).transpose()?;
            let weight = scope.weight(single, || key("weight"))?;
            if matches!(neurons[to].role, Role::Sensor(_)) {
                let message = format!("the sensor neuron {:?} takes no synapses", single.to);
                return Err(key("to").problem(message, "lead it to a hidden or motor neuron"));
            }
            let synapse = Synapse { from, to, weight, gate };
            let joint =
                Joint { part: scope.part, single: index, instance: scope.instance, synapse };
            joints.push((scope, single, joint));
        }
        first += part.neurons.len();
    }
    without_doubles(joints, neurons)
}

/// A line for one synapse overrides any pattern or list. Other doubles are refused.
fn without_doubles(
    joints: Vec<(&Scope, &Single, Joint)>,
    neurons: &[Neuron],
) -> Result<Vec<Joint>, Problem> {
    let mut named = HashSet::new();
    if joints.iter().any(|(_, single, _)| single.is_bundled) {
        let alone = joints.iter().filter(|(_, single, _)| !single.is_bundled);
        named.extend(alone.map(|(.., joint)| (joint.synapse.from, joint.synapse.to)));
    }
    let (mut pairs, mut kept) = (HashSet::with_capacity(joints.len()), Vec::new());
    for (scope, single, joint) in joints {
        let Synapse { from, to, weight, .. } = joint.synapse;
        if if single.is_bundled { named.contains(&(from, to)) } else { weight == 0.0 } {
            continue;
        }
        if !pairs.insert((from, to)) {
            let (from, to) = (&neurons[from].name, &neurons[to].name);
            let message = format!("there is already a synapse from {from:?} to {to:?}");
            let help = match single.is_bundled {
                true => "narrow the patterns or lists, so that only one line has it",
                false => "keep only one of the two",
            };
            return Err(scope.key.child("synapses").child(single.line).problem(message, help));
        }
        kept.push(joint);
    }
    Ok(kept)
}

fn check_size(scopes: &[Scope]) -> Result<(), Problem> {
    let neurons: usize = scopes.iter().map(|scope| scope.neurons.len()).sum();
    let synapses: usize = scopes.iter().map(|scope| scope.synapses.len()).sum();
    if neurons > MAX_NEURONS || synapses > MAX_SYNAPSES {
        return Err(scopes[0].key.problem(
            format!("the network has {neurons} neurons and {synapses} synapses"),
            format!("keep to {MAX_NEURONS} neurons and {MAX_SYNAPSES} synapses"),
        ));
    }
    Ok(())
}
