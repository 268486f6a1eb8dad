//! What is open, and the time that a frame stands for.

use bevy::prelude::*;
use homeon_studio::Studio;

/// What is open.
#[derive(Resource, Deref, DerefMut)]
pub struct Open(pub Studio);

/// The real or recorded seconds that this frame stands for.
#[derive(Resource, Default)]
pub struct FrameTime(pub f64);
