//! The two engines as enums that programs can match on. A [`Backend`] can be any engine.

use std::fmt;

use homeon_input::Error;
use homeon_math::InstructionSet;

use crate::backend::{Kind, instruction_set};
use crate::{Backend, Scene};

/// A choice of physics engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineKind {
    /// The reference.
    Rapier,
    /// The accelerator. Its results are the same on every instruction set.
    Lanes(InstructionSet),
}

/// An engine as a user asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineChoice {
    /// The reference.
    Rapier,
    /// The accelerator.
    Lanes,
}

impl EngineKind {
    /// Lanes on the widest instruction set, or on the one that the variable `HOMEON_SIMD` names.
    pub fn lanes() -> Result<Self, Error> {
        instruction_set().map(Self::Lanes)
    }

    /// `rapier` or `lanes`.
    pub fn name(self) -> &'static str {
        Backend::from(self).name()
    }

    /// The variant for a back end, if there is one.
    pub(crate) fn of(backend: Backend) -> Option<Self> {
        match backend.0 {
            Kind::Rapier => Some(Self::Rapier),
            Kind::Lanes(set) => Some(Self::Lanes(set)),
        }
    }
}

impl From<EngineKind> for Backend {
    fn from(engine: EngineKind) -> Self {
        Self(match engine {
            EngineKind::Rapier => Kind::Rapier,
            EngineKind::Lanes(set) => Kind::Lanes(set),
        })
    }
}

impl fmt::Display for EngineKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Backend::from(*self).fmt(formatter)
    }
}

impl EngineChoice {
    /// The engine, if it can run `scene`.
    pub fn for_scene(self, scene: &Scene) -> Result<EngineKind, Error> {
        let engine = match self {
            Self::Rapier => EngineKind::Rapier,
            Self::Lanes => EngineKind::lanes()?,
        };
        Backend::from(engine).for_scene(scene).map(|_| engine)
    }
}
