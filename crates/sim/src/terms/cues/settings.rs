//! The `[cues]` table as it stands in a file.

use homeon_input::{Key, Problem};
use homeon_world::Light;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::behaviour::BehaviourSettings;
use super::plan::{CueKind, Cues, Demand, Phase, Stimulus};
use crate::terms::Binding;
use crate::time::{steps, steps_within};

/// Of cues, of distractors, and of the pulses, lights and phases of each.
const MAX_ENTRIES: usize = 64;

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct CueSettings {
    #[serde(deserialize_with = "homeon_input::exact_list")]
    first: [f64; 2],
    #[serde(default, deserialize_with = "homeon_input::exact_list")]
    gap: Option<[f64; 2]>,
    #[serde(default, deserialize_with = "homeon_input::exact_list")]
    distractor_gap: Option<[f64; 2]>,
    #[serde(default = "default_duration")]
    duration: f64,
    #[serde(default)]
    alternate: bool,
    behaviour: BehaviourSettings,
    kinds: IndexMap<String, KindSettings>,
    #[serde(default)]
    distractors: IndexMap<String, StimulusSettings>,
}

fn default_duration() -> f64 {
    0.1
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct KindSettings {
    value: f64,
    #[serde(default)]
    pulses: IndexMap<String, f64>,
    #[serde(default)]
    lights: Vec<Light>,
    reach: Option<Bounds>,
    #[serde(default)]
    keep: Vec<PhaseSettings>,
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct StimulusSettings {
    pulses: IndexMap<String, f64>,
    lights: Vec<Light>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Bounds {
    min: Option<f64>,
    max: Option<f64>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct PhaseSettings {
    from: f64,
    until: Option<f64>,
    min: Option<f64>,
    max: Option<f64>,
}

impl CueSettings {
    /// The name of each pulse, as often as it is used.
    pub fn pulses(&self) -> impl Iterator<Item = &String> {
        let distracting = self.distractors.values().map(|one| &one.pulses);
        self.kinds.values().map(|kind| &kind.pulses).chain(distracting).flat_map(IndexMap::keys)
    }

    pub fn check(&self, key: &Key, binding: &mut Binding) -> Result<Cues, Problem> {
        let period = binding.period;
        let duration = steps(self.duration, period, 1, &key.child("duration"))?;
        // One cue must be over before the next begins.
        let gap = |gap, name| steps_within(gap, period, duration + 1, &key.child(name));
        let (kinds_key, distractors_key) = (key.child("kinds"), key.child("distractors"));
        few_enough(self.kinds.len(), &kinds_key)?;
        few_enough(self.distractors.len(), &distractors_key)?;
        if self.kinds.is_empty() {
            return Err(
                kinds_key.problem("there is no cue", "add a table such as [cues.kinds.left]")
            );
        }
        if let Some(name) = self.distractors.keys().find(|name| self.kinds.contains_key(*name)) {
            return Err(distractors_key.child(name).problem("a cue has this name", "rename one"));
        }
        let distractor_gap = match (self.distractor_gap, self.distractors.is_empty()) {
            (Some(range), _) => gap(range, "distractor_gap")?,
            (None, true) => [u64::MAX; 2],
            (None, false) => {
                let help = "add the seconds between them to [cues], as in distractor_gap = [2, 8]";
                return Err(distractors_key.problem("the distractors have no times", help));
            }
        };

        let (mut stimuli, mut kinds) = (Vec::new(), Vec::new());
        for (name, kind) in &self.kinds {
            let key = kinds_key.child(name);
            let sensed =
                StimulusSettings { pulses: kind.pulses.clone(), lights: kind.lights.clone() };
            stimuli.push(sensed.check(name, binding, &key)?);
            kinds.push(kind.check(period, &key)?);
        }
        for (name, distractor) in &self.distractors {
            stimuli.push(distractor.check(name, binding, &distractors_key.child(name))?);
        }
        Ok(Cues {
            pulses: stimuli.iter().flat_map(|one| &one.pulses).map(|&(input, _)| input).collect(),
            stimuli,
            kinds,
            first: steps_within(self.first, period, 0, &key.child("first"))?,
            gap: self.gap.map(|range| gap(range, "gap")).transpose()?,
            distractor_gap,
            duration,
            alternate: self.alternate,
            behaviour: self.behaviour.check(&key.child("behaviour"), binding)?,
        })
    }
}

impl StimulusSettings {
    fn check(&self, name: &str, binding: &mut Binding, key: &Key) -> Result<Stimulus, Problem> {
        if self.pulses.is_empty() && self.lights.is_empty() {
            let help = "add `pulses = { NAME = 1 }` or `lights = [{ at = [x, y, z] }]`";
            return Err(key.problem("there is nothing to sense", help));
        }
        let (pulses_key, lights_key) = (key.child("pulses"), key.child("lights"));
        few_enough(self.pulses.len(), &pulses_key)?;
        few_enough(self.lights.len(), &lights_key)?;
        if !self.lights.is_empty() && binding.robot.light_sensors.is_empty() {
            let help = "list sites as `light = [\"eye\"]` under [sensors]";
            return Err(lights_key.problem("the robot has no light sensor", help));
        }
        for (index, light) in self.lights.iter().enumerate() {
            light.check(&lights_key.child(index))?;
        }
        let pulse = |(pulse, &height): (&String, &f64)| {
            let height = pulses_key.child(pulse).within(height, -1e4..=1e4)?;
            Ok((binding.signals.input(&format!("{pulse}.pulse")), height))
        };
        let pulses = self.pulses.iter().map(pulse).collect::<Result<_, _>>()?;
        Ok(Stimulus { name: name.to_owned(), pulses, lights: self.lights.clone() })
    }
}

impl KindSettings {
    fn check(&self, period: f64, key: &Key) -> Result<CueKind, Problem> {
        let value = key.child("value").within(self.value, -1.0..=1.0)?;
        let demand = match (self.reach, self.keep.is_empty()) {
            (Some(bounds), true) => Demand::Reach(bounds.check(&key.child("reach"))?),
            (None, false) => Demand::Keep(self.phases(period, &key.child("keep"))?),
            _ => {
                return Err(key.problem(
                    "a cue needs either `reach` or `keep`",
                    "write `reach = { min = 0.3 }` for a choice, or \
                     `keep = [{ from = 5, min = 0.3 }]` for a lasting state",
                ));
            }
        };
        Ok(CueKind { value, demand })
    }

    fn phases(&self, period: f64, key: &Key) -> Result<Vec<Phase>, Problem> {
        few_enough(self.keep.len(), key)?;
        let mut phases: Vec<Phase> = Vec::new();
        for (index, &PhaseSettings { from, until, min, max }) in self.keep.iter().enumerate() {
            let key = key.child(index);
            let from = steps(from, period, 0, &key.child("from"))?;
            if phases.last().is_some_and(|last| from < last.ages.end) {
                let help = "give that one an `until`, and start this one no earlier";
                return Err(key.child("from").problem("the phase before has not ended", help));
            }
            let until = until.map(|until| steps(until, period, from + 1, &key.child("until")));
            let ages = from..until.transpose()?.unwrap_or(u64::MAX);
            phases.push(Phase { ages, bounds: Bounds { min, max }.check(&key)? });
        }
        Ok(phases)
    }
}

impl Bounds {
    fn check(self, key: &Key) -> Result<[f64; 2], Problem> {
        match (self.min, self.max) {
            (None, None) => Err(key.problem("this sets no bound", "add `min`, `max` or both")),
            (Some(min), Some(max)) if min > max => {
                Err(key.problem("`min` is above `max`", "swap the two"))
            }
            (min, max) => Ok([min.unwrap_or(f64::NEG_INFINITY), max.unwrap_or(f64::INFINITY)]),
        }
    }
}

fn few_enough(count: usize, key: &Key) -> Result<(), Problem> {
    match count <= MAX_ENTRIES {
        true => Ok(()),
        false => Err(key.problem("there are too many", format!("keep to {MAX_ENTRIES}"))),
    }
}
