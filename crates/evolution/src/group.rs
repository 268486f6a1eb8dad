//! The rules for one module, resolved from names to slots.

use std::collections::BTreeMap;

use homeon_input::{Key, Problem, suggest};
use homeon_neuro::{Kind, Module, Network, Synapse};

use crate::constraints::matches;
use crate::genome::{Genes, Source};
use crate::{Class, Rules};

/// Instances that share one structure. What is outside the modules is a group with one instance.
///
/// A neuron's *place* is its index within an instance, where the spare neurons come last. Its
/// *slot* is its index in the network.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub rules: Rules,
    first_slot: usize,
    /// The neurons of one instance, spare ones included.
    pub width: usize,
    /// One entry for each instance.
    partners: Vec<Option<usize>>,
    pub biases: Vec<Bias>,
    pub free_synapses: Vec<FreeSynapse>,
    pub sources: Vec<Source>,
    pub targets: Vec<usize>,
}

/// A bias that evolves.
#[derive(Clone, Debug)]
pub(crate) struct Bias {
    pub place: usize,
    /// The neuron's slot, and that of its mirror image.
    pub slots: Vec<usize>,
    pub start: f64,
}

/// A synapse of the starting controller that may be deleted.
#[derive(Clone, Debug)]
pub(crate) struct FreeSynapse {
    /// Its index in the list that defines it.
    pub index: usize,
    /// Its copy in each instance.
    pub copies: Vec<Synapse>,
}

impl Group {
    /// `module`, which starts at `first_slot` of `network`, has its spare neurons already. It has
    /// no instances if it stands for what is outside the modules. `shared` are the slots of the
    /// starting controller's neurons there.
    pub fn new(
        module: &Module,
        network: &Network,
        first_slot: usize,
        shared: impl Iterator<Item = usize>,
        rules: &Rules,
        key: &Key,
    ) -> Result<Self, Problem> {
        let mut group = Self {
            rules: rules.clone(),
            first_slot,
            width: module.neurons.len(),
            partners: partners(&module.instances, rules, &key.child("mirror"))?,
            biases: Vec::new(),
            free_synapses: free_synapses(module, network, rules, &key.child("free_synapses"))?,
            sources: Vec::new(),
            targets: Vec::new(),
        };
        group.biases = group.free_biases(module, network, key)?;

        let among = |classes: &[Class], slot: usize| {
            classes.contains(&Class::of(&network.neurons[slot].role))
        };
        let places = |classes| (0..group.width).filter(move |at| among(classes, first_slot + at));
        let mirrored = places(&rules.sources).filter(|_| rules.from_mirror).map(Source::Mirror);
        let shared = shared.filter(|&slot| rules.from_shared && among(&rules.sources, slot));
        let own = places(&rules.sources).map(Source::Own);
        let sources = own.chain(mirrored).chain(shared.map(Source::Shared)).collect();
        (group.targets, group.sources) = (places(&rules.targets).collect(), sources);
        if rules.new_synapses > 0 && (group.sources.is_empty() || group.targets.is_empty()) {
            return Err(key.child("new_synapses").problem(
                "a new synapse has no neuron to start from or none to end at",
                "widen `sources` and `targets`, as in targets = [\"hidden\", \"motors\"], \
                 or allow some `spare_neurons`",
            ));
        }
        Ok(group)
    }

    fn free_biases(
        &self,
        module: &Module,
        network: &Network,
        key: &Key,
    ) -> Result<Vec<Bias>, Problem> {
        let fixed = &self.rules.fixed_biases;
        let names = || module.neurons.keys().take(self.first_spare());
        for (index, pattern) in fixed.iter().enumerate() {
            if pattern != "*" && !names().any(|name| name == pattern) {
                let (key, help) = (key.child("fixed_biases"), suggest(pattern, names()));
                return Err(key
                    .child(index)
                    .problem(format!("there is no neuron {pattern:?}"), help));
            }
        }
        let mut biases = Vec::new();
        for (place, (name, spec)) in module.neurons.iter().enumerate() {
            if spec.sensor.is_some() || fixed.iter().any(|pattern| matches(pattern, name)) {
                continue;
            }
            for (instance, &partner) in self.partners.iter().enumerate() {
                if partner.is_some_and(|partner| partner < instance) {
                    continue;
                }
                let tied = [instance].into_iter().chain(partner);
                let slots: Vec<usize> = tied.map(|instance| self.slot(instance, place)).collect();
                let start = network.parameters[slots[0]].bias;
                let name = &network.neurons[slots[0]].name;
                if slots.iter().any(|&slot| network.parameters[slot].bias != start) {
                    return Err(key.child("mirror").problem(
                        format!("{name:?} and its mirror image start with different biases"),
                        "make them equal in the controller, or list it in `fixed_biases`",
                    ));
                }
                if place < self.first_spare() && self.bounded(start) != start {
                    return Err(key.child("bias_range").problem(
                        format!("{name:?} starts with the bias {start}, outside `bias_range`"),
                        "widen `bias_range`, or list the neuron in `fixed_biases`",
                    ));
                }
                biases.push(Bias { place, slots, start: self.bounded(start) });
            }
        }
        Ok(biases)
    }

    /// The choices that give the starting controller.
    pub fn start(&self) -> Genes {
        Genes {
            biases: self.biases.iter().map(|bias| bias.start).collect(),
            spares: vec![false; self.rules.spare_neurons],
            kept: vec![true; self.free_synapses.len()],
            links: Vec::new(),
        }
    }

    pub fn instances(&self) -> std::ops::Range<usize> {
        0..self.partners.len()
    }

    pub fn slot(&self, instance: usize, place: usize) -> usize {
        self.first_slot + instance * self.width + place
    }

    pub fn first_spare(&self) -> usize {
        self.width - self.rules.spare_neurons
    }

    /// Whether the neuron at `place` exists, given which `spares` are in use.
    pub fn has(&self, spares: &[bool], place: usize) -> bool {
        place.checked_sub(self.first_spare()).is_none_or(|spare| spares[spare])
    }

    /// The nearest bias within the range.
    pub fn bounded(&self, bias: f64) -> f64 {
        bias.clamp(self.rules.bias_range[0], self.rules.bias_range[1])
    }

    /// The size of the weight of a new synapse that ends at `place`.
    pub fn new_weight(&self, network: &Network, place: usize) -> f64 {
        let regulated = network.neurons[self.slot(0, place)].kind == Kind::Srn;
        if regulated { 1.0 } else { self.rules.plain_weight }
    }

    /// The source and target slot of each copy of a new synapse.
    pub fn copies(&self, from: Source, to: usize) -> impl Iterator<Item = (usize, usize)> {
        self.instances().filter_map(move |instance| {
            let source = match from {
                Source::Own(place) => self.slot(instance, place),
                Source::Mirror(place) => self.slot(self.partners[instance]?, place),
                Source::Shared(slot) => slot,
            };
            Some((source, self.slot(instance, to)))
        })
    }
}

fn partners(instances: &[String], rules: &Rules, key: &Key) -> Result<Vec<Option<usize>>, Problem> {
    let mut partners = vec![None; instances.len().max(1)];
    for (index, pair) in rules.mirror.iter().enumerate() {
        let key = key.child(index);
        if pair.len() != 2 {
            return Err(key.problem("a pair has two instances", "write it as in [\"L1\", \"R1\"]"));
        }
        let find = |side: usize| {
            let name = &pair[side];
            instances.iter().position(|instance| instance == name).ok_or_else(|| {
                let message = format!("there is no instance {name:?}");
                key.child(side).problem(message, suggest(name, instances))
            })
        };
        let (left, right) = (find(0)?, find(1)?);
        for (side, (own, other)) in [(left, right), (right, left)].into_iter().enumerate() {
            if partners[own].replace(other).is_some() {
                let message = format!("the instance {:?} is named twice", instances[own]);
                return Err(key.child(side).problem(message, "give each at most one partner"));
            }
        }
    }
    Ok(partners)
}

fn free_synapses(
    module: &Module,
    network: &Network,
    rules: &Rules,
    key: &Key,
) -> Result<Vec<FreeSynapse>, Problem> {
    let mut free = vec![false; module.synapses.len()];
    for (index, pattern) in rules.free_synapses.iter().enumerate() {
        let mut found = false;
        for (spec, free) in module.synapses.iter().zip(&mut free) {
            if matches(&pattern.from, &spec.from) && matches(&pattern.to, &spec.to) {
                (*free, found) = (true, true);
            }
        }
        if !found {
            let wanted = format!("{} → {}", pattern.from, pattern.to);
            let known = module.synapses.iter().map(|spec| format!("{} → {}", spec.from, spec.to));
            let message = format!("this part of the controller has no synapse {wanted}");
            return Err(key.child(index).problem(message, suggest(&wanted, known)));
        }
    }

    let slots: BTreeMap<&str, usize> =
        network.neurons.iter().map(|neuron| neuron.name.as_str()).zip(0..).collect();
    let slot = |instance: usize, name: &str| {
        let own = module.instances.get(instance).map(|instance| format!("{instance}.{name}"));
        own.and_then(|own| slots.get(own.as_str()).copied()).unwrap_or_else(|| slots[name])
    };
    let resolve = |index: usize| {
        let spec = &module.synapses[index];
        let copies = (0..module.instances.len().max(1)).map(|instance| Synapse {
            from: slot(instance, &spec.from),
            to: slot(instance, &spec.to),
            weight: *spec.weight.get(instance),
            gate: spec.gate.as_ref().map(|gate| slot(instance, gate)),
        });
        FreeSynapse { index, copies: copies.filter(|copy| copy.weight != 0.0).collect() }
    };
    Ok((0..free.len()).filter(|&index| free[index]).map(resolve).collect())
}
