//! Who descends from whom.

use serde::{Deserialize, Serialize};

use crate::{Individual, Search};

/// An individual as it was when it was first scored.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Ancestor<G> {
    /// Who it was.
    pub individual: Individual<G>,
    /// The generation in which it was born.
    pub generation: u32,
    /// Its fitness there, unless it failed.
    pub fitness: Option<f64>,
}

/// Past individuals, in the order of their ids. Most lines die out soon, so it stays small.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Genealogy<G>(Vec<Ancestor<G>>);

impl<G> Default for Genealogy<G> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<G: Clone> Genealogy<G> {
    /// Adds those born in the last generation of `search`.
    pub fn record(&mut self, search: &Search<G>) {
        let (known, newest) = (self.0.len(), self.0.last().map(|last| last.individual.id));
        let born = search.ranked().iter().filter(|scored| Some(scored.individual.id) > newest);
        self.0.extend(born.map(|scored| Ancestor {
            individual: scored.individual.clone(),
            generation: search.generations(),
            fitness: scored.fitness(),
        }));
        self.0[known..].sort_unstable_by_key(|ancestor| ancestor.individual.id);
    }

    /// Forgets all but those with these ids and the lines of their parents.
    pub fn keep_lines_of(&mut self, ids: impl Iterator<Item = u64>) {
        let mut is_kept = vec![false; self.0.len()];
        for id in ids {
            let mut next = self.index_of(id);
            while let Some(index) = next.filter(|&index| !is_kept[index]) {
                is_kept[index] = true;
                next = self.0[index].individual.parent.and_then(|parent| self.index_of(parent));
            }
        }
        let mut is_kept = is_kept.into_iter();
        self.0.retain(|_| is_kept.next() == Some(true));
    }

    /// How many it remembers.
    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// The line of parents that ends in the individual with this id, oldest first, as far as known.
    pub fn line(&self, id: u64) -> Vec<&Ancestor<G>> {
        let find = |id: u64| Some(&self.0[self.index_of(id)?]);
        let mut line: Vec<_> =
            std::iter::successors(find(id), |child| find(child.individual.parent?)).collect();
        line.reverse();
        line
    }

    fn index_of(&self, id: u64) -> Option<usize> {
        self.0.binary_search_by_key(&id, |ancestor| ancestor.individual.id).ok()
    }
}
