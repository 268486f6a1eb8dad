//! Which instances share a value, and with which sign.

use std::collections::BTreeMap;

use homeon_input::{Key, Problem, suggest};

use crate::constraints::{Rules, Symmetry};

/// The mirror pairs and the pairs of clones among some instances.
#[derive(Clone, Debug, Default)]
pub(crate) struct Kinship {
    pub mirror: Vec<[usize; 2]>,
    pub clones: Vec<[usize; 2]>,
}

/// Classes of instances that share a value, numbered by their first instance.
#[derive(Clone, Debug)]
pub(crate) struct Ties {
    /// The class of each instance, and its factor of ±1.
    pub of: Vec<(usize, f64)>,
    /// The instances of each class.
    pub classes: Vec<Vec<usize>>,
    /// Whether some instance would have to be its own negative.
    pub is_contradictory: bool,
}

impl Kinship {
    /// Reads `mirror` and `clones` of the rules at `key`.
    pub fn new(instances: &[String], rules: &Rules, key: &Key) -> Result<Self, Problem> {
        let index_of: BTreeMap<&String, usize> = instances.iter().zip(0..).collect();
        let find = |name: &String, key: Key| {
            index_of.get(name).copied().ok_or_else(|| {
                key.problem(format!("there is no instance {name:?}"), suggest(name, instances))
            })
        };
        let (mut kinship, mut has_partner) = (Self::default(), vec![false; instances.len()]);
        for (index, names) in rules.mirror.iter().enumerate() {
            let key = key.child("mirror").child(index);
            let [left, right] = two(names, &key)?;
            let pair = [find(left, key.child(0))?, find(right, key.child(1))?];
            for (side, instance) in pair.into_iter().enumerate() {
                if std::mem::replace(&mut has_partner[instance], true) {
                    let message = format!("the instance {:?} is named twice", instances[instance]);
                    return Err(key.child(side).problem(message, "give each at most one partner"));
                }
            }
            kinship.mirror.push(pair);
        }
        for (index, names) in rules.clones.iter().enumerate() {
            let key = key.child("clones").child(index);
            if names.len() < 2 {
                let help = "write it as in [\"L1\", \"L2\", \"L3\"]";
                return Err(key.problem("a set of clones has two instances or more", help));
            }
            let first = find(&names[0], key.child(0))?;
            for (place, name) in names.iter().enumerate().skip(1) {
                kinship.clones.push([first, find(name, key.child(place))?]);
            }
        }
        Ok(kinship)
    }

    pub fn ties(&self, count: usize, symmetry: Symmetry) -> Ties {
        let everyone = (1..count).map(|other| ([0, other], 1.0));
        let mut bonds: Vec<_> = match symmetry {
            Symmetry::Same => self.mirror.iter().map(|&pair| (pair, 1.0)).collect(),
            Symmetry::Opposite => self.mirror.iter().map(|&pair| (pair, -1.0)).collect(),
            Symmetry::Structure => Vec::new(),
            Symmetry::All => everyone.collect(),
        };
        bonds.extend(self.clones.iter().map(|&pair| (pair, 1.0)));
        let mut neighbours = vec![Vec::new(); count];
        for ([one, other], sign) in bonds {
            neighbours[one].push((other, sign));
            neighbours[other].push((one, sign));
        }

        let (mut signs, mut classes, mut is_contradictory) = (vec![0.0; count], Vec::new(), false);
        // The first of a mirror pair is the positive one, so a class is entered there if it can be.
        for root in self.mirror.iter().map(|pair| pair[0]).chain(0..count) {
            if signs[root] != 0.0 {
                continue;
            }
            signs[root] = 1.0;
            let (mut class, mut open) = (Vec::new(), vec![root]);
            while let Some(instance) = open.pop() {
                class.push(instance);
                for &(other, sign) in &neighbours[instance] {
                    let sign = sign * signs[instance];
                    if signs[other] == 0.0 {
                        signs[other] = sign;
                        open.push(other);
                    }
                    is_contradictory |= signs[other] != sign;
                }
            }
            class.sort_unstable();
            classes.push(class);
        }
        classes.sort_unstable();
        let mut of = vec![(0, 1.0); count];
        for (number, class) in classes.iter().enumerate() {
            class.iter().for_each(|&instance| of[instance] = (number, signs[instance]));
        }
        Ties { of, classes, is_contradictory }
    }
}

pub(crate) fn two<'a>(names: &'a [String], key: &Key) -> Result<&'a [String; 2], Problem> {
    (names.try_into())
        .map_err(|_| key.problem("a pair has two instances", "write it as in [\"L1\", \"R1\"]"))
}
