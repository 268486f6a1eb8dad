//! Pushes at random times and in random level directions.

use std::f64::consts::TAU;

use homeon_input::{Key, Problem};
use homeon_math::{Real, Stream};
use homeon_physics::Engine;
use rand::Rng;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{Binding, Live, Start, Term};
use crate::names::find_moving_link;
use crate::time::steps_within;

/// A scene's `[pushes]` table.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ShoveSpec {
    /// By default the trunk.
    link: Option<String>,
    /// The shortest and the longest time from one push to the next, in seconds.
    #[serde(deserialize_with = "homeon_input::exact_list")]
    gap: [f64; 2],
    /// The weakest and the strongest, in N·s.
    #[serde(deserialize_with = "homeon_input::exact_list")]
    impulse: [f64; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shoves {
    link: usize,
    gap: [u64; 2],
    impulse: [f64; 2],
}

impl Term for Shoves {
    type Settings = ShoveSpec;
    type Live<R: Real> = Shoving;

    fn bind(spec: &ShoveSpec, key: &Key, binding: &mut Binding) -> Result<Self, Problem> {
        let (robot, [weakest, strongest]) = (binding.robot, spec.impulse);
        let link = match &spec.link {
            Some(name) => find_moving_link(robot, name, &key.child("link"))?,
            None if robot.roams() => robot.trunk(),
            None => {
                return Err(key.problem("the robot's trunk is fixed", "name the `link` to push"));
            }
        };
        key.child("impulse").within(weakest, 0.0..=1e6)?;
        key.child("impulse").within(strongest, weakest..=1e6)?;
        Ok(Self {
            link,
            gap: steps_within(spec.gap, binding.period, 1, &key.child("gap"))?,
            impulse: spec.impulse,
        })
    }

    fn start<R: Real>(&self, start: &Start<R>) -> Shoving {
        let mut stream = start.seed.named("pushes").stream();
        Shoving { shoves: *self, next: stream.random_range(self.gap[0]..=self.gap[1]), stream }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Shoving {
    shoves: Shoves,
    stream: Stream,
    /// The step of the next push.
    next: u64,
}

impl<R: Real> Live<R> for Shoving {
    fn prepare<E: Engine<Real = R>>(&mut self, step: u64, engine: &mut E, _: &mut [f64]) {
        let Shoves { link, gap: [shortest, longest], impulse: [weakest, strongest] } = self.shoves;
        if step == self.next {
            let size = self.stream.random_range(weakest..=strongest);
            let (y, x) = libm::sincos(TAU * self.stream.random::<f64>());
            engine.push(link, [size * x, size * y, 0.0]);
            self.next += self.stream.random_range(shortest..=longest);
        }
    }
}
