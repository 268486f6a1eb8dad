//! Lessons in the simulator: what blocks read, what they should give, and what they gave.

use homeon_neuro::Network;

use super::settings::Teacher;
use crate::backend::Reference;
use crate::{Episode, Scene};

/// A readout that is further than this from its teacher has lost its cue.
const TOLERANCE: f64 = 0.5;

/// One try, as rows.
pub(super) struct Recording {
    /// For each block, a row of its inputs for each step.
    pub inputs: Vec<Vec<f64>>,
    /// For each block, a row of its teachers' values for each step.
    pub teachers: Vec<Vec<f64>>,
    /// For each cue, whether all readouts followed their teachers from its end until the next.
    pub held: Vec<bool>,
}

/// Untrained blocks give their teachers' values, so that the robot behaves as it later should.
pub(super) fn record(
    scene: &Scene,
    network: &Network,
    teachers: &[Teacher],
    steps: u64,
    seed: u64,
) -> Recording {
    let mut episode = Episode::<Reference>::new(scene, &[network], seed);
    let empty = vec![Vec::new(); network.blocks.len()];
    let mut recording = Recording { inputs: empty.clone(), teachers: empty, held: Vec::new() };
    let mut wanted: Vec<f64> = teachers.iter().map(|teacher| teacher.initial()).collect();
    let mut targets = wanted.clone();
    while episode.steps() < steps && !episode.has_ended() {
        let (step, cueing) = (episode.steps(), episode.cueing().expect("a scene with cues"));
        for ((value, target), teacher) in wanted.iter_mut().zip(&mut targets).zip(teachers) {
            *target = teacher.next(*value, step, cueing, scene.period());
            *value = target.clamp(-1.0, 1.0);
        }
        let (age, duration) = (cueing.last.map(|(_, onset)| step - onset), cueing.cues().duration);

        let mut rest = &targets[..];
        for (index, block) in network.blocks.iter().enumerate() {
            let neurons = episode.dynamics().states();
            recording.inputs[index]
                .extend(block.sources.iter().map(|&slot| f64::from(neurons[slot].output)));
            let own =
                rest.split_off(..block.spec.outputs.len()).expect("a teacher for each readout");
            recording.teachers[index].extend(own);
        }
        episode.teach(&wanted);
        episode.step();

        if age == Some(1) {
            recording.held.push(true);
        }
        if let Some(held) = recording.held.last_mut().filter(|_| age > Some(duration + 2)) {
            let is_near =
                |(&given, wanted): (&f32, &f64)| (f64::from(given) - wanted).abs() <= TOLERANCE;
            *held &= episode.readouts().iter().zip(&wanted).all(is_near);
        }
    }
    recording
}
