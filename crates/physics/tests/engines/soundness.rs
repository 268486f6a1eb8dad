//! Clones, and what happens when the numbers break down.

use crate::bench::{self, Scalar};
use crate::gaits::{smooth, targets};

pub fn a_clone_goes_on_with_the_same_bits<E: Scalar>() {
    let mut original = E::new(&bench::hexapod());
    let mut clones = Vec::new();
    for period in 0..200 {
        if period == 74 {
            original.push(0, [0.0, 20.0, 0.0]);
        }
        if period % 37 == 0 {
            clones.push(original.clone());
        }
        let targets = targets(smooth, 1.5, period);
        original.advance(&targets);
        let count = clones.len();
        for (index, clone) in clones.iter_mut().enumerate() {
            if period == 74 && index + 1 < count {
                clone.push(0, [0.0, 20.0, 0.0]);
            }
            clone.advance(&targets);
            // Debug prints enough digits to tell any two floats apart.
            assert_eq!(format!("{:?}", clone.state()), format!("{:?}", original.state()));
        }
    }
}

pub fn divergence_shows_and_lasts<E: Scalar>() {
    for (target, impulse) in
        [(f32::NAN, 0.0), (0.0, f64::NAN), (0.0, f64::INFINITY), (0.0, 1e12), (0.0, 1e30)]
    {
        let mut engine = E::new(&bench::hexapod());
        engine.run(10, &[0.0; 18]);
        assert_eq!(engine.state().is_sound(), 1.0);
        engine.push(3, [impulse; 3]);
        engine.advance(&[target; 18]);
        for _ in 0..10 {
            assert_eq!(engine.state().is_sound(), 0.0, "target {target}, impulse {impulse}");
            engine.advance(&[0.0; 18]);
        }
    }
}
