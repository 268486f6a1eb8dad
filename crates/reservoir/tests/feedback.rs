//! A small fDCR latches a cue from noisy sensors, in single precision and in every lane.

use homeon_input::Key;
use homeon_math::{InstructionSet, Kernel, Real, Seed, normal};
use homeon_reservoir::{DcrSettings, Fdcr, FdcrState, Integrator, Lesson, Mask, Teaching};
use rand::Rng;

const SENSOR_NOISE: f64 = 0.05;
const CUE_STEPS: usize = 5;

/// Two cue sensors and a third that only wanders, with the side that was last cued.
struct Recording {
    inputs: Vec<f64>,
    sides: Vec<f64>,
    ages: Vec<usize>,
}

fn record(steps: usize, longest_gap: usize, noise: f64, seed: Seed) -> Recording {
    let mut stream = seed.stream();
    let mut recording = Recording { inputs: Vec::new(), sides: Vec::new(), ages: Vec::new() };
    let (mut side, mut age, mut gap, mut wander) = (-1.0, CUE_STEPS, 40, 0.0);
    for _ in 0..steps {
        age += 1;
        if age == gap {
            (side, age) = (if stream.random() { 1.0 } else { -1.0 }, 0);
            gap = stream.random_range(40..=longest_gap);
        }
        wander = 0.95 * wander + 0.15 * normal(&mut stream);
        let cue = |own: f64| f64::from(age < CUE_STEPS && side == own);
        let sensors = [cue(1.0), cue(-1.0), wander];
        recording.inputs.extend(sensors.map(|value| value + noise * normal(&mut stream)));
        recording.sides.push(side);
        recording.ages.push(age);
    }
    recording
}

fn untrained(seed: Seed) -> Fdcr {
    let settings = DcrSettings {
        nodes: 50,
        theta: 1.0,
        eta: 0.3,
        bias: 0.5,
        mask: Mask::Uniform,
        mask_size: 1.0,
        integrator: Integrator::NodeWise,
        ..DcrSettings::default()
    };
    let fdcr = Fdcr::new(&settings, &[0.05, 0.05, 0.01], &[0.3], seed);
    Fdcr { initial: vec![-1.0], clip: Some([-1.0, 1.0]), ..fdcr }
}

fn teaching(seed: Seed) -> Teaching<'static> {
    Teaching { noise: 0.2, ridges: &[1e-8], washout: 0, seed }
}

fn trained(seed: Seed) -> Fdcr {
    let (mut fdcr, recording) =
        (untrained(seed), record(20_000, 200, SENSOR_NOISE, seed.named("lesson")));
    let lesson = Lesson { inputs: &recording.inputs, teacher: &recording.sides };
    fdcr.train(&[lesson], &teaching(seed.named("teacher"))).unwrap();
    fdcr
}

fn outputs(fdcr: &Fdcr, recording: &Recording) -> Vec<f32> {
    let mut state = FdcrState::<f32>::new(fdcr);
    let rows = recording.inputs.as_chunks::<3>().0;
    rows.iter().map(|row| state.step(&row.map(|value| value as f32))[0]).collect()
}

/// The share of the steps between cues at which the output is on the wrong side.
fn wrong_share(fdcr: &Fdcr, recording: &Recording) -> f64 {
    let steps = outputs(fdcr, recording).into_iter().zip(&recording.sides).zip(&recording.ages);
    let wrong = steps
        .filter(|&((output, side), &age)| age >= CUE_STEPS && f64::from(output.signum()) != *side);
    wrong.count() as f64 / recording.sides.len() as f64
}

#[test]
fn nine_masks_in_ten_latch_a_noisy_cue_in_single_precision_and_none_without_feedback() {
    let mut faultless = [0, 0];
    for seed in (1000..1020).map(Seed) {
        let fdcr = trained(seed);
        let [usual, noisier] =
            [1.0, 2.0].map(|times| record(50_000, 2000, times * SENSOR_NOISE, seed.named("test")));
        faultless[0] += usize::from(wrong_share(&fdcr, &usual) == 0.0);
        faultless[1] += usize::from(wrong_share(&fdcr, &noisier) == 0.0);
        assert!(wrong_share(&fdcr.without_feedback(), &usual) > 0.2);
    }
    assert!(faultless.iter().all(|&count| count >= 18), "{faultless:?} of 20");
}

struct MatchesScalar<'a>(&'a Fdcr);

impl Kernel for MatchesScalar<'_> {
    type Output = ();

    fn run<R: Real>(self) {
        // Half the lanes have no noise, so their cue inputs are silent while their neighbours' are not.
        let noise = |lane: usize| (lane % 2) as f64 * SENSOR_NOISE;
        let recordings: Vec<_> =
            (0..R::LANES).map(|lane| record(400, 100, noise(lane), Seed(lane as u64))).collect();
        let expected: Vec<_> = recordings.iter().map(|lane| outputs(self.0, lane)).collect();
        let mut state = FdcrState::<R>::new(self.0);
        for step in 0..400 {
            let inputs = [0, 1, 2]
                .map(|input| R::from_lanes(|lane| recordings[lane].inputs[3 * step + input]));
            let output = state.step(&inputs)[0];
            for (lane, expected) in expected.iter().enumerate() {
                assert_eq!(output.lane(lane), f64::from(expected[step]));
            }
        }
    }
}

#[test]
fn every_lane_gives_the_bits_of_scalar_code() {
    let fdcr = trained(Seed(1));
    InstructionSet::available().into_iter().for_each(|set| set.run(MatchesScalar(&fdcr)));
}

#[test]
fn the_clip_bounds_the_outputs_but_lets_a_breakdown_show() {
    let mut state = FdcrState::<f32>::new(&trained(Seed(1)));
    assert_eq!(state.step(&[3.0, 0.0, 0.0]), [1.0]);
    assert!(state.step(&[f32::NAN, 0.0, 0.0])[0].is_nan());
}

#[test]
fn lessons_that_cannot_be_fitted_are_refused_and_change_nothing() {
    let (mut fdcr, teacher) = (untrained(Seed(1)), [1.0; 100]);
    for (inputs, teacher, message) in [
        (&[0.0; 299][..], &teacher[..], "do not match"),
        (&[0.0; 30], &teacher[..10], "too few"),
        (&[f64::NAN; 300], &teacher, "broke down"),
    ] {
        let error = fdcr.train(&[Lesson { inputs, teacher }], &teaching(Seed(1))).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
        assert_eq!(fdcr, untrained(Seed(1)));
    }
}

#[test]
fn a_description_of_the_wrong_shape_is_refused_by_key() {
    let refusal = |spoil: fn(&mut Fdcr)| {
        let mut fdcr = untrained(Seed(1));
        spoil(&mut fdcr);
        fdcr.check(&Key::default())
            .err()
            .map(|problem| problem.to_string().lines().nth(1).unwrap().trim().to_owned())
    };
    assert_eq!(refusal(|_| ()), None);
    assert_eq!(refusal(|fdcr| fdcr.line.masks[2].clear()).unwrap(), "line.masks.2");
    assert_eq!(refusal(|fdcr| fdcr.line.delays.clear()).unwrap(), "line.delays");
    assert_eq!(refusal(|fdcr| fdcr.readout.weights[0].push(0.0)).unwrap(), "readout");
    assert_eq!(refusal(|fdcr| fdcr.initial = vec![0.0; 5]).unwrap(), "initial");
    assert_eq!(refusal(|fdcr| fdcr.clip = Some([1.0, -1.0])).unwrap(), "clip");
}
