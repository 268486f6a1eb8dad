//! Slips in published files that other simulators read past.

use super::schema;
use crate::xml::{Element, Value, Warnings, numbers};

/// Mends numbers whose meaning is plain, and removes each <visual> that is beyond mending.
pub(super) fn apply(element: &mut Element, warnings: &mut Warnings) {
    if !schema::is_checked(&element.tag) {
        return;
    }
    mend_numbers(element, warnings);
    element.children.retain_mut(|child| {
        if child.tag != "visual" {
            apply(child, warnings);
            return true;
        }
        let mut own = Warnings::default();
        apply(child, &mut own);
        let is_sound = schema::check(child, &mut own).is_ok();
        if is_sound {
            warnings.add_all_as_cosmetic(own);
        } else {
            let message = "a <visual> with a missing or malformed part is left out".to_owned();
            warnings.add_cosmetic(message.clone(), &child.at, message);
        }
        is_sound
    });
}

fn mend_numbers(element: &mut Element, warnings: &mut Warnings) {
    for attribute in &mut element.attributes {
        let Some(
            value @ (Value::Numbers(_, most) | Value::Unsigned(_, most) | Value::Bounds(most)),
        ) = schema::value(&element.tag, &attribute.name)
        else {
            continue;
        };
        if attribute.check(value).is_ok() {
            continue;
        }
        // A comma inside a word may be a decimal one, so that stays an error.
        let words = attribute.value.split_ascii_whitespace();
        let mut words: Vec<_> = words.map(|word| word.trim_end_matches([',', '.', ';'])).collect();
        if most > 1 && numbers(&words.join(" ")).iter().all(|number| number.is_finite()) {
            words.truncate(most);
        }
        let mut mended = attribute.clone();
        mended.value = words.join(" ");
        if mended.check(value).is_ok() {
            let message =
                format!("{}={:?} is read as {:?}", attribute.name, attribute.value, mended.value);
            warnings.add_of_kind("mended number".to_owned(), &attribute.at, message);
            *attribute = mended;
        }
    }
}
