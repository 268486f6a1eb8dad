//! The rules for biases and rates.

use homeon_input::{Key, Problem, fits, suggest};
use homeon_neuro::{Kind, Neuron, Role};

use super::genes::Copies;
use super::{Cell, Course, Group, Liberty, Owner, Quantity, Setting};
use crate::constraints::{NeuronRule, Value};

/// One of the numbers that a neuron has.
struct Field {
    name: &'static str,
    cell: fn(usize) -> Cell,
    rule: fn(&NeuronRule) -> &Option<Value>,
}

const FIELDS: [Field; 4] = [
    Field { name: "bias", cell: Cell::Bias, rule: |rule| &rule.bias },
    Field { name: "beta", cell: Cell::Beta, rule: |rule| &rule.beta },
    Field { name: "gamma", cell: Cell::Gamma, rule: |rule| &rule.gamma },
    Field { name: "delta", cell: Cell::Delta, rule: |rule| &rule.delta },
];

impl Field {
    fn quantity(&self) -> Quantity {
        if self.name == "bias" { Quantity::Bias } else { Quantity::Rate }
    }

    fn is_open_in(&self, neuron: &Neuron) -> bool {
        match self.quantity() {
            Quantity::Bias => !matches!(neuron.role, Role::Sensor(_)),
            _ => neuron.kind == Kind::Srn,
        }
    }
}

impl Group {
    /// Takes on the `width` neurons of each instance, the last of which are spare.
    pub fn free_neurons(&mut self, width: usize, setting: Setting) -> Result<(), Problem> {
        self.spares = width - self.rules.spare_neurons.most..width;
        let neurons = &setting.network.neurons[self.slot(0, 0)..][..width];
        self.check_names(neurons)?;
        let (rules, rules_key) = (self.rules.clone(), self.key.child("neurons"));
        for field in &FIELDS {
            let courses = self.courses(field, neurons, setting)?;
            for (place, neuron) in neurons.iter().enumerate().filter(|n| field.is_open_in(n.1)) {
                let name = &neuron.origin.name;
                let (quantity, symmetry) = (field.quantity(), rules.symmetry);
                let mut liberty =
                    Liberty { quantity, course: Course::Fixed, symmetry, keeps_sign: false };
                let (mut range_key, mut tie_key) = (self.key.child("bias_range"), self.tie_key());
                if quantity == Quantity::Bias {
                    liberty.course = Course::Range([rules.bias_range[0], rules.bias_range[1]]);
                }
                let all = rules.neurons.iter().zip(&courses);
                for ((pattern, rule), course) in all.filter(|((pattern, _), _)| fits(pattern, name))
                {
                    let key = rules_key.child(pattern);
                    if let Some(course) = course {
                        (liberty.course, range_key) = (course.clone(), key.child(field.name));
                    }
                    if let Some(symmetry) = rule.symmetry {
                        (liberty.symmetry, tie_key) = (symmetry, key.child("symmetry"));
                    }
                }
                if quantity == Quantity::Bias && self.has_fixed_bias(name)? {
                    continue;
                }
                let cell = |instance| Some((field.cell)(self.slot(instance, place)));
                let is_spare = self.spares.contains(&place);
                let copies = Copies {
                    cells: (0..self.instances.len()).map(cell).collect(),
                    owner: if is_spare { Owner::Spare(place) } else { Owner::Group },
                    range_key: &range_key,
                    tie_key: &tie_key,
                };
                self.set_free(setting.network, &copies, &liberty)?;
            }
        }
        Ok(())
    }

    fn check_names(&self, neurons: &[Neuron]) -> Result<(), Problem> {
        let names = || neurons.iter().map(|neuron| &neuron.origin.name);
        let fixed = (self.rules.fixed_biases.iter().enumerate())
            .map(|(index, pattern)| (pattern, self.key.child("fixed_biases").child(index)));
        let ruled = (self.rules.neurons.keys())
            .map(|pattern| (pattern, self.key.child("neurons").child(pattern)));
        let is_idle = |(pattern, _): &(&String, Key)| {
            *pattern != "*" && !names().any(|name| fits(pattern, name))
        };
        match fixed.chain(ruled).find(is_idle) {
            Some((pattern, key)) => {
                Err(key
                    .problem(format!("there is no neuron {pattern:?}"), suggest(pattern, names())))
            }
            None => Ok(()),
        }
    }

    /// What each rule says about `field`.
    fn courses(
        &self,
        field: &Field,
        neurons: &[Neuron],
        setting: Setting,
    ) -> Result<Vec<Option<Course>>, Problem> {
        let course = |(pattern, rule): (&String, &NeuronRule)| {
            let Some(value) = (field.rule)(rule) else { return Ok(None) };
            let key = self.key.child("neurons").child(pattern).child(field.name);
            let mut named = neurons.iter().filter(|neuron| fits(pattern, &neuron.origin.name));
            if !named.any(|neuron| field.is_open_in(neuron)) {
                let message = match field.quantity() {
                    Quantity::Bias => "a sensor neuron keeps its bias",
                    _ => "only a self-regulating neuron has this rate",
                };
                return Err(key.problem(message, "name other neurons, or leave the key out"));
            }
            Course::new(value, field.quantity(), setting.variables, &key).map(Some)
        };
        self.rules.neurons.iter().map(course).collect()
    }

    /// `fixed_biases` beats a rule with stars, and contradicts one that names the neuron.
    fn has_fixed_bias(&self, name: &str) -> Result<bool, Problem> {
        let is_fixed = self.rules.fixed_biases.iter().any(|pattern| fits(pattern, name));
        match self.rules.neurons.get(name).and_then(|rule| rule.bias.as_ref()) {
            Some(Value::Range(_) | Value::Formula(_)) if is_fixed => {
                Err(self.key.child("neurons").child(name).child("bias").problem(
                    format!("`fixed_biases` fixes the bias of {name:?}, and this sets it free"),
                    "keep only one of the two",
                ))
            }
            _ => Ok(is_fixed),
        }
    }
}
