//! The registry of terms. Those that only measure are listed in `meters`.

use std::sync::Arc;

use super::list::term_list;
use crate::scene::Settings;

// Metrics are reported in this order, and a term can watch only the inputs of those above it.
term_list! {
    Terms, LiveTerms, scene: Settings;
    cues: Arc<super::cues::Cues> = scene.cues.as_ref(),
    events: super::pushes::Pushes = Some(&scene.events),
    variation: super::latency::Latency = Some(&scene.variation),
    max_tilt_deg: super::falls::Falls = Some(&scene.max_tilt_deg),
    metrics: super::meters::Meters = Some(&scene.metrics),
}
