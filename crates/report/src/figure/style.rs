//! Colours, type and sizes.

use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{FontStyle, IntoFont, RGBColor, TextStyle};

pub type Colour = RGBColor;

/// From Okabe and Ito's palette, which people with any common colour blindness can tell apart.
pub const PALETTE: [Colour; 6] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x56, 0xb4, 0xe9),
];
/// For text, and for a curve that belongs to no group.
pub const INK: Colour = RGBColor(0x22, 0x26, 0x2b);
/// For a curve that is only background to another.
pub const MUTED: Colour = RGBColor(0xb4, 0xba, 0xc2);
/// For an area that is only background.
pub const FAINT: Colour = RGBColor(0xe9, 0xdc, 0xc0);
pub const SOFT_INK: Colour = RGBColor(0x55, 0x5c, 0x66);
pub const GRID: Colour = RGBColor(0xe6, 0xe8, 0xeb);

/// Plotters rounds to whole units, which makes curves jagged unless a unit is less than a pixel.
pub const UNITS_PER_PIXEL: u32 = 4;

/// Pixels in drawing units.
pub fn px(pixels: u32) -> i32 {
    (pixels * UNITS_PER_PIXEL) as i32
}

pub fn title() -> TextStyle<'static> {
    text(17.0, FontStyle::Bold, INK)
}

pub fn heading() -> TextStyle<'static> {
    text(13.5, FontStyle::Bold, INK)
}

pub fn label() -> TextStyle<'static> {
    text(13.0, FontStyle::Normal, INK)
}

pub fn detail() -> TextStyle<'static> {
    text(12.5, FontStyle::Normal, SOFT_INK)
}

fn text(pixels: f64, weight: FontStyle, colour: Colour) -> TextStyle<'static> {
    // The SVG backend divides sizes by 1.24.
    let size = pixels * f64::from(UNITS_PER_PIXEL) * 1.24;
    let font = ("Helvetica, Arial, sans-serif", size, weight).into_font();
    font.color(&colour).pos(Pos::new(HPos::Left, VPos::Center))
}

/// About how many pixels wide a label is. Only the program that shows the SVG knows exactly.
pub fn width_of(text: &str) -> u32 {
    let width = |letter| match letter {
        ' ' | ',' | '.' | 'f' | 'i' | 'j' | 'l' | 'r' | 't' => 4,
        'a'..='z' | '0'..='9' | '_' => 8,
        ..'\u{2e80}' => 10,
        _ => 14,
    };
    text.chars().map(width).sum()
}

/// Users' text, cut to about `pixels` and without the characters that XML forbids.
pub fn fit(text: &str, pixels: u32) -> String {
    let mut fitted = String::new();
    for letter in text.chars() {
        if width_of(&fitted) > pixels {
            return fitted + "…";
        }
        let forbidden = letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
        fitted.push(if forbidden { char::REPLACEMENT_CHARACTER } else { letter });
    }
    fitted
}

/// Text for the inside of an HTML or SVG element.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
