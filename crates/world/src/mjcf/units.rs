//! Noticing angles that were written in one unit and are read in the other.

use std::f64::consts::{FRAC_PI_4, TAU};

use super::compiler::{in_degrees, setting};
use crate::ranges::looks_like_degrees;
use crate::xml::{Element, Warnings};

/// Works on elements that have been given their classes' values.
pub(super) fn check(root: &Element, warnings: &mut Warnings) {
    let mut parts = Vec::new();
    root.all("worldbody").for_each(|world| collect(world, &mut parts));
    let range = |part: &&Element| {
        let is_hinge = part.tag == "joint" && part.text("type").is_none_or(|kind| kind == "hinge");
        let ends: [f64; 2] = part.numbers("range").try_into().ok()?;
        (is_hinge && ends != [0.0; 2] && part.text("limited") != Some("false")).then_some(ends)
    };
    let is_narrow = |ends: [f64; 2]| ends.iter().all(|end| end.abs() <= 1.01 * TAU);
    let all_are_narrow = parts.iter().filter_map(range).all(is_narrow);
    let (in_degrees, is_stated) = (in_degrees(root), setting(root, "angle").is_some());
    let advice = match in_degrees {
        true => {
            "is read as degrees, but looks like radians; if it is, write <compiler angle=\"radian\"/>"
        }
        false => {
            "is read as radians, but looks like degrees; if it is, write <compiler angle=\"degree\"/>"
        }
    };
    for part in &parts {
        let is_doubtful = |ends: [f64; 2]| {
            let is_unmeant = !is_stated || ends.iter().any(|end| end.fract() != 0.0);
            match in_degrees {
                true => {
                    is_narrow(ends)
                        && (all_are_narrow && is_unmeant || ends.iter().any(is_share_of_pi))
                }
                false => looks_like_degrees(ends),
            }
        };
        let name = if range(part).is_some_and(is_doubtful) {
            "range"
        } else if in_degrees && part.numbers("euler").iter().any(is_share_of_pi) {
            "euler"
        } else {
            continue;
        };
        let message = format!("{name}={:?} {advice}", part.text(name).unwrap_or_default());
        warnings.add_of_kind("unit of angles".to_owned(), part.place(name), message);
    }
}

/// Whether it is 0.785, 1.57, 3.14 or the like.
fn is_share_of_pi(angle: &f64) -> bool {
    let eighths = angle.abs() / FRAC_PI_4;
    [1.0, 2.0, 3.0, 4.0, 6.0, 8.0].iter().any(|whole| (eighths / whole - 1.0).abs() < 1e-3)
}

fn collect<'a>(holder: &'a Element, parts: &mut Vec<&'a Element>) {
    for part in holder.all("body frame joint geom") {
        parts.push(part);
        collect(part, parts);
    }
}
