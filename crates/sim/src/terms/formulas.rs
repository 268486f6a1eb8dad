//! A scene's `[signals]`: formulas that become signals.

use homeon_formula::{Formula, Vocabulary};
use homeon_input::{Key, Problem};
use homeon_math::Real;
use indexmap::IndexMap;

use super::{Binding, Live, Start, Term};
use crate::names::check_new_names;

/// It only adds to the table of signals. Whoever reads one of them has it computed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Formulas;

impl Term for Formulas {
    type Settings = IndexMap<String, String>;
    type Live<R: Real> = Self;

    fn bind(texts: &Self::Settings, key: &Key, binding: &mut Binding) -> Result<Self, Problem> {
        check_new_names(texts.keys(), "signal", |name| binding.signals.has(name), key)?;
        let own = texts.keys().map(String::as_str);
        let names = &Vec::from_iter(own.chain(binding.signals.names_with_sensors_first()));
        let parse = |(name, text): (&String, &String)| {
            let vocabulary = Vocabulary { noun: "signal", names };
            Ok((name.clone(), Formula::or_condition(text, vocabulary, &key.child(name))?))
        };
        let formulas: IndexMap<_, _> = texts.iter().map(parse).collect::<Result<_, Problem>>()?;
        if let Some(circle) = circle(&formulas) {
            let message = format!("this signal depends on itself: {}", circle.join(" uses "));
            let help = "a formula sees only the present; to remember a value, use a neuron";
            return Err(key.child(circle[0]).problem(message, help));
        }
        for (name, formula) in formulas {
            binding.signals.define(&name, formula, &key.child(&name));
        }
        Ok(Self)
    }

    fn start<R: Real>(&self, _: &Start<R>) -> Self {
        Self
    }
}

impl<R: Real> Live<R> for Formulas {}

/// Names of which each uses the next, and the last is the first again.
fn circle(formulas: &IndexMap<String, Formula>) -> Option<Vec<&str>> {
    let used = |at: usize| formulas[at].names().filter_map(|name| formulas.get_index_of(name));
    let (mut is_sound, mut path) = (vec![false; formulas.len()], Vec::new());
    for first in 0..formulas.len() {
        path.push(first);
        while let Some(&last) = path.last() {
            let Some(next) = used(last).find(|&next| !is_sound[next]) else {
                is_sound[last] = true;
                path.pop();
                continue;
            };
            let seen = path.iter().position(|&one| one == next);
            path.push(next);
            if let Some(start) = seen {
                return path[start..]
                    .iter()
                    .map(|&at| Some(formulas.get_index(at)?.0.as_str()))
                    .collect();
            }
        }
    }
    None
}
