//! The rules for starting synapses and for new ones.

use homeon_input::{Key, Problem, fits, suggest};
use homeon_neuro::{Kind, Network, Neuron, Role};

use super::genes::Copies;
use super::{Cell, Course, Given, Group, Liberty, Owner, Quantity, Setting};
use crate::constraints::{Protection, SynapseRule, Value, is_class, selects, selects_none};
use crate::genome::{Link, Source};

impl Group {
    /// Keeps those of the `sources` and `targets` at hand that the rules allow for a new synapse.
    pub fn allow_links(
        &mut self,
        sources: Vec<Source>,
        targets: Vec<usize>,
        network: &Network,
    ) -> Result<(), Problem> {
        let takes_synapses =
            |&place: &usize| !matches!(self.target(network, place).role, Role::Sensor(_));
        let targets = targets.into_iter().filter(takes_synapses).collect();
        let (rules, key) = (&self.rules, &self.key);
        let sources = chosen(
            sources,
            |from| self.source(network, from),
            &rules.sources,
            &key.child("sources"),
        )?;
        let targets =
            chosen(targets, |to| self.target(network, to), &rules.targets, &key.child("targets"))?;
        if rules.new_synapses > 0 && (sources.is_empty() || targets.is_empty()) {
            return Err(key.child("new_synapses").problem(
                "a new synapse has no neuron to start from or none to end at",
                "widen `sources` and `targets`, as in targets = [\"hidden\", \"motors\"], \
                 or allow some `spare_neurons`",
            ));
        }
        (self.sources, self.targets) = (sources, targets);
        Ok(())
    }

    /// Takes on the starting synapses, once [`Group::allow_links`] is done.
    pub fn free_synapses(&mut self, given: Vec<Given>, setting: Setting) -> Result<(), Problem> {
        self.check_patterns(&given, setting.network)?;
        let rules_key = self.key.child("synapses");
        let course = |(index, rule)| checked_weight(rule, setting, &rules_key.child(index));
        self.weights =
            self.rules.synapses.iter().enumerate().map(course).collect::<Result<_, _>>()?;

        for synapse in given {
            let Given { from, to, .. } = &synapse;
            let (mut range_key, mut tie_key) = (rules_key.clone(), self.tie_key());
            let mut is_deletable = (self.rules.free_synapses.iter())
                .any(|pattern| fits(&pattern.from, from) && fits(&pattern.to, to));
            for (index, rule) in self.rules_for(from, to) {
                let key = rules_key.child(index);
                if let Some(protect) = &rule.protect {
                    is_deletable = !protect.contains(&Protection::Existence);
                }
                range_key = rule.weight.as_ref().map_or(range_key, |_| key.child("weight"));
                tie_key = rule.symmetry.map_or(tie_key, |_| key.child("symmetry"));
            }
            let copies = Copies {
                cells: synapse.copies.iter().map(|copy| copy.map(Cell::Weight)).collect(),
                owner: if is_deletable {
                    Owner::Synapse(self.deletable.len())
                } else {
                    Owner::Group
                },
                range_key: &range_key,
                tie_key: &tie_key,
            };
            self.set_free(setting.network, &copies, &self.liberty(from, to))?;
            self.deletable.extend(is_deletable.then_some(synapse));
        }
        Ok(())
    }

    /// What the rules say about the weight of a new synapse.
    pub fn link_liberty(&self, network: &Network, from: Source, to: usize) -> Liberty {
        self.liberty(&self.source(network, from).origin.name, &self.target(network, to).origin.name)
    }

    /// A new synapse whose weight is as near to `weight` as the rules allow.
    pub fn link(&self, network: &Network, from: Source, to: usize, weight: f64) -> Link {
        let liberty = Liberty { keeps_sign: false, ..self.link_liberty(network, from, to) };
        let weight = match liberty.domain(weight) {
            Some(domain) if !domain.contains(weight) && domain.contains(-weight) => -weight,
            Some(domain) => domain.bounded(weight),
            None => 1.0,
        };
        let evolves = self.link_liberty(network, from, to).domain(weight).is_some();
        let others = if evolves { self.ties(&liberty).classes.len() - 1 } else { 0 };
        Link { from, to, weight, others: vec![weight; others] }
    }

    /// The first size of the weight of a new synapse that ends at `place`.
    pub fn new_weight(&self, network: &Network, place: usize) -> f64 {
        if self.target(network, place).kind == Kind::Srn { 1.0 } else { self.rules.plain_weight }
    }

    /// The neuron that is this source in the first instance to have it.
    pub fn source<'a>(&self, network: &'a Network, from: Source) -> &'a Neuron {
        let (_, slot, _) = self.copies(from, 0).next().expect("some instance has a partner");
        &network.neurons[slot]
    }

    pub fn target<'a>(&self, network: &'a Network, place: usize) -> &'a Neuron {
        &network.neurons[self.slot(0, place)]
    }

    /// The formulas that its rules apply.
    pub fn formulas(&self) -> impl Iterator<Item = &crate::Formula> {
        let of_weights = self.weights.iter().filter_map(|course| match course {
            Some(Course::Formula(formula)) => Some(&**formula),
            _ => None,
        });
        self.derived.iter().map(|derived| &*derived.formula).chain(of_weights)
    }

    fn liberty(&self, from: &str, to: &str) -> Liberty {
        let (quantity, symmetry) = (Quantity::Weight, self.rules.symmetry);
        let mut liberty = Liberty { quantity, course: Course::Fixed, symmetry, keeps_sign: true };
        for (index, rule) in self.rules_for(from, to) {
            if let Some(course) = &self.weights[index] {
                liberty.course = course.clone();
                liberty.keeps_sign = !matches!(course, Course::Range(_));
            }
            match &rule.protect {
                Some(protect) if protect.contains(&Protection::Value) => {
                    (liberty.course, liberty.keeps_sign) = (Course::Fixed, true);
                }
                Some(_) if rule.weight == Some(Value::Fixed) => {}
                Some(protect) => liberty.keeps_sign = protect.contains(&Protection::Sign),
                None => {}
            }
            liberty.symmetry = rule.symmetry.unwrap_or(liberty.symmetry);
        }
        liberty
    }

    fn rules_for(&self, from: &str, to: &str) -> impl Iterator<Item = (usize, &SynapseRule)> {
        let all = self.rules.synapses.iter().enumerate();
        all.filter(move |(_, rule)| fits(&rule.from, from) && fits(&rule.to, to))
    }

    /// Refuses a rule that could never apply.
    fn check_patterns(&self, given: &[Given], network: &Network) -> Result<(), Problem> {
        let could_be_new = |from: &str, to: &str| {
            self.rules.new_synapses > 0
                && self.sources.iter().any(|&at| fits(from, &self.source(network, at).origin.name))
                && self.targets.iter().any(|&at| fits(to, &self.target(network, at).origin.name))
        };
        let free = self.rules.free_synapses.iter().map(|rule| (&rule.from, &rule.to)).enumerate();
        let ruled = self.rules.synapses.iter().map(|rule| (&rule.from, &rule.to)).enumerate();
        let all = free.map(|one| ("free_synapses", one)).chain(ruled.map(|one| ("synapses", one)));
        for (list, (index, (from, to))) in all {
            let is_given = given.iter().any(|one| fits(from, &one.from) && fits(to, &one.to));
            if is_given || (list == "synapses" && could_be_new(from, to)) {
                continue;
            }
            let wanted = format!("{from} → {to}");
            let known = given.iter().map(|one| format!("{} → {}", one.from, one.to));
            let message = format!("this part of the controller has no synapse {wanted}");
            return Err(self
                .key
                .child(list)
                .child(index)
                .problem(message, suggest(&wanted, known)));
        }
        Ok(())
    }
}

fn checked_weight(
    rule: &SynapseRule,
    setting: Setting,
    key: &Key,
) -> Result<Option<Course>, Problem> {
    let Some(value) = &rule.weight else { return Ok(None) };
    let protects = |what| rule.protect.as_ref().is_some_and(|protect| protect.contains(&what));
    let clash = match value {
        Value::Range(_) | Value::Formula(_) if protects(Protection::Value) => Some("value"),
        Value::Formula(_) if protects(Protection::Sign) => Some("sign"),
        _ => None,
    };
    if let Some(what) = clash {
        let message = format!("this protects the {what}, which `weight` sets free");
        return Err(key.child("protect").problem(message, "keep only one of the two"));
    }
    Course::new(value, Quantity::Weight, setting.variables, &key.child("weight")).map(Some)
}

/// The `candidates` that some of the `entries` at `key` select. A name must select one at least.
fn chosen<'a, T: Copy>(
    mut candidates: Vec<T>,
    neuron: impl Fn(T) -> &'a Neuron,
    entries: &[String],
    key: &Key,
) -> Result<Vec<T>, Problem> {
    for (index, entry) in entries.iter().enumerate() {
        let neurons = || candidates.iter().map(|&candidate| neuron(candidate));
        if !is_class(entry) && !neurons().any(|neuron| selects(entry, neuron)) {
            return Err(selects_none(entry, neurons(), &key.child(index)));
        }
    }
    candidates.retain(|&candidate| entries.iter().any(|entry| selects(entry, neuron(candidate))));
    Ok(candidates)
}
