//! Every public item of the released libraries, used as strictly as a user's code may use it.
//!
//! Nothing here runs: the test is that it compiles. If it does not, mend the library, since the
//! same change would break users. A release adds its new items here, and no line is ever loosened.

#![allow(dead_code, reason = "the compiler is the only caller")]
#![allow(clippy::type_complexity, reason = "released types are spelt out in full")]

/// Takes structs apart and pins their fields' types. `; ..` marks one that users cannot build.
macro_rules! fields {
    ($($name:path { $($field:ident: $type:ty),* $(; $rest:tt)? })*) => {$(
        const _: fn($name) = |$name { $($field,)* $($rest)? }| { $(crate::is::<$type>($field);)* };
    )*};
}

/// Names the methods and constants of types. Generic methods cannot be named, so they are called.
macro_rules! members {
    ($($type:ty { $($member:ident),* })*) => {
        const _: fn() = || { $($(let _ = <$type>::$member;)*)* };
    };
}

/// Names free functions.
macro_rules! functions {
    ($($function:ident),*) => {
        const _: fn() = || { $(let _ = $function;)* };
    };
}

/// Holds that types keep their traits, including `Send` and `Sync`, which a private field can undo.
macro_rules! implements {
    ($($type:ty { $($bound:path),* })*) => {$(
        const _: fn() = || {
            fn holds<T>() where $(T: $bound),* {}
            holds::<$type>();
        };
    )*};
}

mod evolution;
mod experiment;
mod export;
mod input;
mod math;
mod neuro;
mod physics;
mod report;
mod reservoir;
mod studio;
mod world;

fn is<T>(_: T) {}
