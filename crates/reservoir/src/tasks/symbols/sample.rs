//! States around their mean.

/// Successive states, from step `start`.
pub(super) struct Sample {
    pub start: usize,
    pub mean: Vec<f64>,
    pub centred: Vec<Vec<f64>>,
}

impl Sample {
    pub fn new(start: usize, mut states: Vec<Vec<f64>>) -> Self {
        let mean = |feature: usize| {
            states.iter().map(|state| state[feature]).sum::<f64>() / states.len() as f64
        };
        let mean: Vec<f64> = (0..states[0].len()).map(mean).collect();
        states.iter_mut().for_each(|state| subtract(state, &mean));
        Self { start, mean, centred: states }
    }
}

pub(super) fn subtract(state: &mut [f64], mean: &[f64]) {
    state.iter_mut().zip(mean).for_each(|(value, mean)| *value -= mean);
}
