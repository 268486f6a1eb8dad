//! Synapses that run alike between several pairs of instances.

use std::collections::BTreeMap;

use homeon_input::{Key, Problem, suggest};
use indexmap::{IndexMap, IndexSet};

use crate::Constraints;
use crate::constraints::{Coupling, Rules, check_length};
use crate::genome::Source;
use crate::group::{Given, Group, Instance, Kinship, Setting, two};

/// Where the neurons of a module lie in the network. What is outside the modules has no `names`.
pub(super) struct Layout<'a> {
    pub names: &'a [String],
    pub first: usize,
    pub width: usize,
    pub rules: &'a Rules,
    pub kinship: Kinship,
}

impl Layout<'_> {
    pub fn first_of(&self, instance: usize) -> usize {
        self.first + instance * self.width
    }

    /// Spare neurons are left out, so that no coupling depends on a module's genes.
    fn lasting_places(&self) -> std::ops::Range<usize> {
        0..self.width - self.rules.spare_neurons.most
    }
}

/// An instance, as the coupling sees it.
#[derive(Clone, Copy)]
struct Member {
    module: usize,
    first: usize,
    /// The first slot of its mirror partner.
    partner: Option<usize>,
}

/// The groups of the couplings at `key`. They take their starting synapses out of `outermost`.
pub(super) fn couplings(
    constraints: &Constraints,
    layouts: &[Layout],
    outermost: &mut Vec<Given>,
    setting: Setting,
    key: &Key,
) -> Result<Vec<Group>, Problem> {
    check_length(constraints.couplings.len(), key)?;
    let mut members = IndexMap::new();
    for (module, layout) in layouts.iter().enumerate() {
        let before = members.len();
        for (index, name) in layout.names.iter().enumerate() {
            members.insert(name, Member { module, first: layout.first_of(index), partner: None });
        }
        for &[left, right] in &layout.kinship.mirror {
            members[before + left].partner = Some(layout.first_of(right));
            members[before + right].partner = Some(layout.first_of(left));
        }
    }
    let mut coupled = IndexSet::new();
    let group = |(name, coupling): (&String, &Coupling)| {
        let key = key.child(name);
        let pairs = pairs(coupling, &members, layouts, &mut coupled, &key.child("pairs"))?;
        let rules = coupling.rules();
        rules.check(&key)?;
        let instance =
            |[from, to]: &[Member; 2]| Instance { first: to.first, other: Some(from.first) };
        let instances = pairs.iter().map(instance).collect();
        let mut group = Group::new(rules, instances, &kinship(&pairs), &key)?;
        let [from, to] = pairs[0].map(|member| &layouts[member.module]);
        let sources = from.lasting_places().map(Source::Mirror).collect();
        group.allow_links(sources, to.lasting_places().collect(), setting.network)?;
        group.free_synapses(claim(outermost, &pairs, [from, to], setting), setting)?;
        Ok(group)
    };
    constraints.couplings.iter().map(group).collect()
}

fn pairs(
    coupling: &Coupling,
    members: &IndexMap<&String, Member>,
    layouts: &[Layout],
    coupled: &mut IndexSet<[usize; 2]>,
    key: &Key,
) -> Result<Vec<[Member; 2]>, Problem> {
    let mut pairs: Vec<[Member; 2]> = Vec::new();
    for (index, names) in coupling.pairs.iter().enumerate() {
        let key = key.child(index);
        let names = two(names, &key)?;
        let find = |side: usize| {
            let name = &names[side];
            members.get(name).copied().ok_or_else(|| {
                let message = format!("there is no instance {name:?}");
                key.child(side).problem(message, suggest(name, members.keys()))
            })
        };
        let pair @ [from, to] = [find(0)?, find(1)?];
        let modules = |pair: &[Member; 2]| pair.map(|member| member.module);
        let (message, help) = if names[0] == names[1] {
            ("an instance is coupled to itself", "such synapses belong to the rules of its module")
        } else if pairs.first().is_some_and(|first| modules(first) != modules(&pair)) {
            ("this pair joins other modules than the first", "give it a coupling of its own")
        } else if !coupled.insert([from.first, to.first]) {
            ("this pair is coupled twice", "name it once, in one coupling")
        } else if layouts[to.module].rules.from_mirror && to.partner == Some(from.first) {
            ("`from_mirror` couples this pair already", "keep only one of the two")
        } else {
            pairs.push(pair);
            continue;
        };
        return Err(key.problem(message, help));
    }
    if pairs.is_empty() {
        let help = "write them as in [[\"L1\", \"L2\"], [\"R1\", \"R2\"]]";
        return Err(key.problem("the coupling has no pairs", help));
    }
    Ok(pairs)
}

/// Two pairs are mirror partners if their instances are. One without a partner is its own image.
fn kinship(pairs: &[[Member; 2]]) -> Kinship {
    let index_of: BTreeMap<_, _> =
        pairs.iter().map(|pair| pair.map(|member| member.first)).zip(0..).collect();
    let with_image = |(index, pair): (usize, &[Member; 2])| {
        let image = *index_of.get(&pair.map(|member| member.partner.unwrap_or(member.first)))?;
        (index < image).then_some([index, image])
    };
    Kinship {
        mirror: pairs.iter().enumerate().filter_map(with_image).collect(),
        clones: Vec::new(),
    }
}

/// Takes the synapses that run along the pairs, and gathers those that join the same places.
fn claim(
    outermost: &mut Vec<Given>,
    pairs: &[[Member; 2]],
    layouts: [&Layout; 2],
    Setting { network, .. }: Setting,
) -> Vec<Given> {
    let index_of: BTreeMap<_, _> =
        pairs.iter().map(|pair| pair.map(|member| member.first)).zip(0..).collect();
    let first_of = |slot: usize, layout: &Layout| {
        let instance = slot.checked_sub(layout.first)?.checked_div(layout.width)?;
        (instance < layout.names.len()).then(|| layout.first_of(instance))
    };
    let mut claimed = IndexMap::new();
    let mut take = |written: &Given| {
        let index = written.copies[0]?;
        let (from, to) = (network.synapses[index].from, network.synapses[index].to);
        let pair: usize =
            *index_of.get(&[first_of(from, layouts[0])?, first_of(to, layouts[1])?])?;
        let [from, to] = [from, to].map(|slot| &network.neurons[slot].origin.name);
        let fresh =
            || Given { from: from.clone(), to: to.clone(), copies: vec![None; pairs.len()] };
        claimed.entry((from, to)).or_insert_with(fresh).copies[pair] = Some(index);
        Some(())
    };
    outermost.retain(|written| take(written).is_none());
    claimed.into_values().collect()
}
