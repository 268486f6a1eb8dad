//! The sizes and colours that a drawing and its legend share.

use plotters::style::{RGBColor, WHITE};

use super::canvas::Tip;
use crate::figure::{Colour, PALETTE};

// In pixels.
pub const WIDTH: f64 = 920.0;
pub const MARGIN: f64 = 24.0;

pub const SELF_REGULATING: Colour = RGBColor(0xf6, 0xd5, 0x8a);
pub const PLAIN: Colour = WHITE;
pub const GATE: Colour = PALETTE[2];

/// The look of a synapse with this weight.
pub fn sign(weight: f64) -> (Colour, Tip) {
    if weight < 0.0 { (PALETTE[0], Tip::Bar) } else { (PALETTE[1], Tip::Arrow) }
}
