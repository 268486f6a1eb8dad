//! Lyapunov exponents, by carrying orthonormal tangents along an orbit.

use homeon_math::{Seed, Stream, normal};

/// What is left of a tangent below this share of its length is rounding noise.
const NOISE: f64 = 1e-13;

/// A dynamical system in discrete time.
pub trait Map {
    /// Multiplies each of `tangents` by the Jacobian at `state`, and advances `state` by one step.
    fn step(&mut self, state: &mut [f64], tangents: &mut [Vec<f64>]);
}

/// The `count` largest exponents of the orbit from `state`, per step and in falling order.
///
/// They are means over `steps` steps, after as many for orbit and tangents to settle. A direction
/// that the map wipes out has an exponent of −∞.
pub fn lyapunov(map: &mut impl Map, state: &mut [f64], count: usize, steps: usize) -> Vec<f64> {
    let mut stream = Seed(0).named("tangents").stream();
    let mut tangents = vec![vec![0.0; state.len()]; count.min(state.len())];
    let mut sums = vec![0.0; tangents.len()];
    for step in 0..=2 * steps {
        if step > 0 {
            map.step(state, &mut tangents);
        }
        for (index, sum) in sums.iter_mut().enumerate() {
            let (earlier, rest) = tangents.split_at_mut(index);
            let stretch = renormalise(&mut rest[0], earlier, &mut stream);
            if step > steps {
                *sum += stretch.ln();
            }
        }
    }
    let mut exponents: Vec<_> = sums.iter().map(|sum| sum / steps as f64).collect();
    exponents.sort_by(|a, b| b.total_cmp(a));
    exponents
}

/// Makes `tangent` a unit vector at right angles to `earlier` ones, and returns the length that it
/// had in that direction. One that had none gets a new direction.
fn renormalise(tangent: &mut [f64], earlier: &[Vec<f64>], stream: &mut Stream) -> f64 {
    let whole = dot(tangent, tangent).sqrt();
    let mut length = orthogonalise(tangent, earlier);
    // Where most of it cancels, one pass leaves it askew.
    if length < 1e-4 * whole {
        length = orthogonalise(tangent, earlier);
    }
    let stretch = if length > NOISE * whole { length } else { 0.0 };
    if stretch == 0.0 {
        tangent.fill_with(|| normal(stream));
        length = orthogonalise(tangent, earlier);
    }
    tangent.iter_mut().for_each(|value| *value /= length);
    stretch
}

/// One pass of modified Gram-Schmidt. Returns the length that remains.
fn orthogonalise(tangent: &mut [f64], earlier: &[Vec<f64>]) -> f64 {
    for other in earlier {
        let overlap = dot(tangent, other);
        tangent.iter_mut().zip(other).for_each(|(value, other)| *value -= overlap * other);
    }
    dot(tangent, tangent).sqrt()
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}
