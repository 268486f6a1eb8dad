//! What `homeon_math` has released.

use std::fmt::{Debug, Display};
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use homeon_math::{InstructionSet, Kernel, Pose, Real, Rotation, Seed, Stream, Vec3, normal};
use rand_xoshiro::Xoshiro256PlusPlus;

fields! {
    Pose<f32> { position: Vec3<f32>, rotation: Rotation<f32> }
    Rotation<f32> { x: Vec3<f32>, y: Vec3<f32>, z: Vec3<f32> }
    Vec3<f32> { x: f32, y: f32, z: f32 }
}

members! {
    InstructionSet { available, widest, fitting, name, lanes }
    Pose<f32> { identity, apply }
    OwnReal { zero, one, constant, min, max, within, is_less, tanh, sin_cos, atan2 }
    Rotation<f32> { from_quaternion, apply, roll, pitch, yaw }
    Seed { named, nth, stream }
    Vec3<f32> {
        new, zero, splat, lane, dot, cross, dot_add, cross_add, mul_add, length, horizontal_length
    }
}

implements! {
    InstructionSet { Copy, Debug, Display, Eq, Send, Sync }
    Pose<f32> { Copy, Debug, PartialEq, Send, Sync }
    Rotation<f32> { Copy, Debug, PartialEq, Send, Sync }
    Seed { Copy, Debug, Eq, Send, Sync }
    Vec3<f32> { Add, AddAssign, Copy, Debug, Mul<f32>, Neg, PartialEq, Send, Sub, SubAssign, Sync }
}

const _: fn(u64) -> Seed = Seed;
const _: fn(Stream) -> Xoshiro256PlusPlus = |same| same;

functions! { normal }

fn instruction_set_run<K: Kernel>(this: InstructionSet, kernel: K) {
    let _: K::Output = InstructionSet::run(this, kernel);
}

struct OwnKernel;

impl Kernel for OwnKernel {
    type Output = ();
    fn run<R: Real>(self) -> Self::Output {
        unimplemented!()
    }
}

#[derive(Clone, Copy, Debug)]
struct OwnReal;

impl Real for OwnReal {
    const LANES: usize = 1;
    fn splat(_: f32) -> Self {
        unimplemented!()
    }
    fn from_lanes(_: impl FnMut(usize) -> f64) -> Self {
        unimplemented!()
    }
    fn lane(self, _: usize) -> f64 {
        unimplemented!()
    }
    fn mul_add(self, _: Self, _: Self) -> Self {
        unimplemented!()
    }
    fn sqrt(self) -> Self {
        unimplemented!()
    }
    fn abs(self) -> Self {
        unimplemented!()
    }
    fn if_less(self, _: Self, _: Self, _: Self) -> Self {
        unimplemented!()
    }
    fn any_less(self, _: Self) -> bool {
        unimplemented!()
    }
    fn vectorized<T>(_: impl FnOnce() -> T) -> T {
        unimplemented!()
    }
}

impl std::ops::Add for OwnReal {
    type Output = Self;
    fn add(self, _: Self) -> Self {
        self
    }
}

impl std::ops::Sub for OwnReal {
    type Output = Self;
    fn sub(self, _: Self) -> Self {
        self
    }
}

impl std::ops::Mul for OwnReal {
    type Output = Self;
    fn mul(self, _: Self) -> Self {
        self
    }
}

impl std::ops::Div for OwnReal {
    type Output = Self;
    fn div(self, _: Self) -> Self {
        self
    }
}

impl std::ops::Neg for OwnReal {
    type Output = Self;
    fn neg(self) -> Self {
        self
    }
}

impl std::ops::AddAssign for OwnReal {
    fn add_assign(&mut self, _: Self) {}
}

impl std::ops::SubAssign for OwnReal {
    fn sub_assign(&mut self, _: Self) {}
}
