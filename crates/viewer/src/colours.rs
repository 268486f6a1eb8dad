//! One palette for the scene and the panels, told apart by colour-blind eyes too.

use bevy::color::Color;
use bevy_egui::egui::Color32;

pub const BLUE: Color32 = Color32::from_rgb(52, 152, 232);
pub const ORANGE: Color32 = Color32::from_rgb(245, 133, 31);
pub const GREEN: Color32 = Color32::from_rgb(28, 184, 140);
pub const PINK: Color32 = Color32::from_rgb(222, 128, 184);
pub const YELLOW: Color32 = Color32::from_rgb(240, 220, 80);
pub const RED: Color32 = Color32::from_rgb(235, 72, 62);
/// For lines in a plot, in order.
pub const SERIES: [Color32; 5] = [BLUE, ORANGE, GREEN, PINK, YELLOW];

pub const SKY: Color32 = Color32::from_rgb(214, 224, 234);
pub const PANEL: Color32 = Color32::from_rgb(27, 31, 38);
pub const WELL: Color32 = Color32::from_rgb(37, 42, 51);
pub const NEUTRAL: Color32 = Color32::from_rgb(70, 76, 88);
pub const TEXT: Color32 = Color32::from_rgb(214, 219, 227);
pub const FAINT: Color32 = Color32::from_rgb(150, 158, 171);

/// From blue at −1 through grey to orange at +1.
pub fn signed(value: f32) -> Color32 {
    NEUTRAL.lerp_to_gamma(if value < 0.0 { BLUE } else { ORANGE }, (value.abs() * 1.3).min(1.0))
}

pub fn in_scene(colour: Color32) -> Color {
    Color::srgb_u8(colour.r(), colour.g(), colour.b())
}
