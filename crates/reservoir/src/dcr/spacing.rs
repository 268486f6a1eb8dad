//! Where the nodes sit on the delay line.

use homeon_math::Seed;
use rand::Rng;

use super::DcrSettings;

/// The v-delays before any plasticity. They add up to the input period, and some may be 0.
pub(super) fn draw(settings: &DcrSettings, seed: Seed) -> Vec<f64> {
    let &DcrSettings { nodes, theta, jitter, kappa, .. } = settings;
    let mut stream = seed.stream();
    if settings.scattered {
        // The last node closes the period, and the others take any points before it.
        let points = (settings.period() / kappa).round() as usize;
        let mut taken = rand::seq::index::sample(&mut stream, points - 1, nodes - 1).into_vec();
        taken.sort_unstable();
        let ends = taken.into_iter().map(|point| point + 1).chain([points]);
        return gaps(ends.map(|point| point as f64), kappa);
    }
    let mut delays = vec![theta; nodes];
    if jitter > 0.0 {
        delays.iter_mut().for_each(|delay| *delay *= 1.0 + jitter * stream.random_range(-1.0..1.0));
        project_onto_simplex(&mut delays, settings.period());
        delays = quantise(&delays, kappa);
    }
    delays
}

/// Moves `delays` to the nearest point at which none is negative and their sum is `total`.
pub(super) fn project_onto_simplex(delays: &mut [f64], total: f64) {
    // Michelot's method: share the excess among those that stay positive, until no more drop out.
    let (mut shift, mut positive) = (f64::NEG_INFINITY, usize::MAX);
    loop {
        let kept = delays.iter().filter(|&&delay| delay > shift);
        let (count, sum) = kept.fold((0, 0.0), |(count, sum), delay| (count + 1, sum + delay));
        if count >= positive || count == 0 {
            break;
        }
        (shift, positive) = ((sum - total) / count as f64, count);
    }
    delays.iter_mut().for_each(|delay| *delay = (*delay - shift).max(0.0));
}

/// Moves each node to the nearest multiple of `kappa`. Rounding places, not gaps, keeps the sum.
pub(super) fn quantise(delays: &[f64], kappa: f64) -> Vec<f64> {
    if kappa == 0.0 {
        return delays.to_vec();
    }
    let ends = delays.iter().scan(0.0, |place, delay| {
        *place += delay;
        Some((*place / kappa).round())
    });
    gaps(ends, kappa)
}

fn gaps(ends: impl Iterator<Item = f64>, unit: f64) -> Vec<f64> {
    ends.scan(0.0, |last, end| Some((end - std::mem::replace(last, end)) * unit)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn projection_shares_out_what_a_clipped_delay_cannot_give() {
        // The plane alone gives [2.5, 1.5, 0.125, -1.125], and the third drops out in round two.
        let mut delays = [3.0, 2.0, 0.625, -0.625];
        project_onto_simplex(&mut delays, 3.0);
        assert_eq!(delays, [2.0, 1.0, 0.0, 0.0]);
    }

    #[test]
    fn quantising_keeps_the_sum_that_rounding_each_delay_would_lose() {
        assert_eq!(quantise(&[0.7, 0.7, 0.7, 0.7, 0.2], 0.5), [0.5, 1.0, 0.5, 1.0, 0.0]);
    }
}
