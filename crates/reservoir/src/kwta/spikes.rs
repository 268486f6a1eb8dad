//! A state in which a fixed number of neurons fire.

use homeon_math::Stream;
use rand::Rng;
use rand::seq::SliceRandom;

#[derive(Clone, Debug)]
pub(super) struct Spikes {
    /// All neurons, with those that fire first.
    order: Vec<usize>,
    winners: usize,
    /// 0 or 1 for each neuron.
    levels: Vec<f64>,
}

impl Spikes {
    pub(super) fn random(neurons: usize, winners: usize, stream: &mut Stream) -> Self {
        let mut spikes =
            Self { order: (0..neurons).collect(), winners, levels: vec![0.0; neurons] };
        spikes.order.shuffle(stream);
        spikes.settle();
        spikes
    }

    /// In rising order, which fixes the order of sums over them.
    pub(super) fn firing(&self) -> &[usize] {
        &self.order[..self.winners]
    }

    pub(super) fn fires(&self, neuron: usize) -> bool {
        self.levels[neuron] > 0.0
    }

    pub(super) fn levels(&self) -> &[f64] {
        &self.levels
    }

    /// Lets the most excited neurons fire. The lower index wins a tie.
    pub(super) fn compete(&mut self, excitation: &[f64]) {
        let rank = |a: &usize, b: &usize| excitation[*b].total_cmp(&excitation[*a]).then(a.cmp(b));
        self.order.select_nth_unstable_by(self.winners, rank);
        self.settle();
    }

    /// Moves each spike to a silent neuron with this chance, as far as there are any.
    pub(super) fn add_noise(&mut self, chance: f64, stream: &mut Stream) {
        if chance > 0.0 {
            let count = (0..self.winners).filter(|_| stream.random_bool(chance)).count();
            self.displace(count, stream);
        }
    }

    /// Silences `count` firing neurons and fires as many silent ones.
    pub(super) fn displace(&mut self, count: usize, stream: &mut Stream) {
        if count == 0 {
            return;
        }
        let (firing, silent) = self.order.split_at_mut(self.winners);
        // The order that the competition leaves is the standard library's to change.
        silent.sort_unstable();
        let (leaving, _) = firing.partial_shuffle(stream, count.min(silent.len()));
        let (joining, _) = silent.partial_shuffle(stream, leaving.len());
        leaving.swap_with_slice(joining);
        self.settle();
    }

    fn settle(&mut self) {
        let firing = &mut self.order[..self.winners];
        firing.sort_unstable();
        self.levels.fill(0.0);
        firing.iter().for_each(|&neuron| self.levels[neuron] = 1.0);
    }
}
