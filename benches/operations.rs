//! Counts the arithmetic in a control step of the hexapod, and sets its rate beside the processor's.
//!
//! The real episode runs on a number type that counts. Run it with `cargo bench --bench operations`.

use std::array::from_fn;
use std::cell::Cell;
use std::hint::black_box;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};
use std::time::Instant;

use homeon_experiment::{EngineKind, Episode, Trial};
use homeon_math::{InstructionSet, Kernel, Real, Seed, normal};
use homeon_neuro::Network;
use homeon_physics::Lanes;
use homeon_tests::Run;

const LANES: usize = 16;

thread_local! {
    /// Operations of any kind, and floating-point operations as they are usually counted.
    static COUNTS: Cell<[u64; 2]> = const { Cell::new([0; 2]) };
}

#[derive(Clone, Copy, Debug)]
struct Counted([f32; LANES]);

#[inline(never)]
fn counted(flops: u64, [a, b, c]: [Counted; 3], operation: fn(f32, f32, f32) -> f32) -> Counted {
    let [operations, total] = COUNTS.get();
    COUNTS.set([operations + 1, total + flops]);
    Counted(from_fn(|lane| operation(a.0[lane], b.0[lane], c.0[lane])))
}

macro_rules! operators {
    ($($name:ident $method:ident $sign:tt),*) => {$(
        impl $name for Counted {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                counted(1, [self, other, other], |a, b, _| a $sign b)
            }
        }
    )*};
}

operators!(Add add +, Sub sub -, Mul mul *, Div div /);

/// A sign nearly always folds into the next instruction.
impl Neg for Counted {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.map(Neg::neg))
    }
}

impl AddAssign for Counted {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Counted {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Real for Counted {
    const LANES: usize = LANES;

    fn splat(value: f32) -> Self {
        Self([value; LANES])
    }
    fn from_lanes(mut value: impl FnMut(usize) -> f64) -> Self {
        Self(from_fn(|lane| value(lane) as f32))
    }
    fn lane(self, lane: usize) -> f64 {
        self.0[lane].into()
    }
    fn mul_add(self, factor: Self, term: Self) -> Self {
        counted(2, [self, factor, term], f32::mul_add)
    }
    fn sqrt(self) -> Self {
        counted(1, [self; 3], |a, _, _| a.sqrt())
    }
    fn abs(self) -> Self {
        counted(0, [self; 3], |a, _, _| a.abs())
    }
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        let less = Self(from_fn(|lane| f32::from(self.0[lane] < other.0[lane])));
        counted(0, [less, then, otherwise], |less, a, b| if less > 0.0 { a } else { b })
    }
    fn any_less(self, other: Self) -> bool {
        counted(0, [self, other, other], |a, b, _| f32::from(a < b)).0.contains(&1.0)
    }
    fn vectorized<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
}

/// Fused multiply-adds a second, in chains enough that none waits for another.
struct Peak;

impl Kernel for Peak {
    type Output = f64;

    fn run<R: Real>(self) -> f64 {
        const CHAINS: usize = 12;
        const ROUNDS: usize = 1_000_000;
        let work = || {
            R::vectorized(
                #[inline(always)]
                || {
                    let mut sums: [R; CHAINS] = black_box([R::one(); CHAINS]);
                    let (factor, term) = black_box((R::splat(0.5), R::one()));
                    for _ in 0..ROUNDS {
                        for sum in &mut sums {
                            *sum = sum.mul_add(factor, term);
                        }
                    }
                    black_box(sums);
                },
            );
        };
        (CHAINS * ROUNDS) as f64 / shortest_time(work)
    }
}

/// The best of many short turns is the one that nothing interrupted.
fn shortest_time(work: impl Fn()) -> f64 {
    let turn = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..100).map(turn).fold(f64::MAX, f64::min)
}

fn main() {
    let scene = Run::of("hexapod").set("seconds=10").scene();
    // Gaits that differ, as a population's do: a contact is skipped only if no lane is near it.
    let relative = |index: usize| {
        let (mut network, mut stream) =
            (scene.controller().network.clone(), Seed(index as u64).stream());
        network.parameters.iter_mut().for_each(|neuron| neuron.bias += 0.03 * normal(&mut stream));
        network
    };
    let networks: [Network; LANES] = from_fn(relative);
    let networks = networks.each_ref();

    let mut episode = Episode::<Lanes<Counted>>::new(&scene, &networks, 0);
    let steps = scene.steps_in(scene.seconds());
    COUNTS.set([0; 2]);
    (0..steps).for_each(|_| episode.step());
    let [operations, flops] = COUNTS.get().map(|count| count as f64);
    println!(
        "A control step: {:.0} operations, {:.0} flops",
        operations / steps as f64,
        flops / steps as f64
    );

    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread");
    for set in InstructionSet::available().into_iter().filter(|set| set.lanes() > 4) {
        let mut trial = Trial::new(&scene);
        trial.engine = EngineKind::Lanes(set);
        let seconds = one_thread.install(|| shortest_time(|| drop(trial.run(&networks, &[0]))));
        let (rate, peak) =
            (flops * LANES as f64 / seconds, 2.0 * set.lanes() as f64 * set.run(Peak));
        println!(
            "{set}: {:.0} GFLOP/s, {:.0}% of a peak of {:.0}",
            rate / 1e9,
            100.0 * rate / peak,
            peak / 1e9
        );
    }
}
