//! Sliding friction, which URDF leaves to each simulator's own elements.

use std::collections::BTreeMap;

use crate::xml::{Element, Warnings, among, numbers};

/// What <gazebo> elements say of each link.
pub(super) struct Frictions<'a>(BTreeMap<&'a str, f64>);

impl<'a> Frictions<'a> {
    pub fn new(root: &'a Element, warnings: &mut Warnings) -> Self {
        let of_link =
            |gazebo: &'a Element| Some((gazebo.text("reference")?, given(gazebo, warnings)?));
        Self(root.all("gazebo").filter_map(of_link).collect())
    }

    /// The coefficient of a <link>'s `part` against our ground.
    pub fn of(&self, link: &Element, part: &Element, warnings: &mut Warnings) -> f64 {
        let bullets = link.child("contact").and_then(|contact| contact.child("lateral_friction"));
        let gazebos = self.0.get(link.text("name").unwrap_or_default()).copied();
        // Gazebo takes the lesser friction of two surfaces, and our ground's is 1.
        let others = gazebos.or_else(|| given(part, warnings)).unwrap_or(1.0).min(1.0);
        bullets.and_then(|given| given.number("value")).unwrap_or(others)
    }
}

/// The friction that stands anywhere in `holder`, in URDF's short form or in SDF's nested one.
fn given(holder: &Element, warnings: &mut Warnings) -> Option<f64> {
    let [first, second] = ["mu1 mu", "mu2"].map(|tags| {
        let found = find(holder, tags)?;
        let value = numbers(found.text("value").unwrap_or(found.content())).first().copied();
        let value = value.filter(|value| *value >= 0.0);
        if value.is_none() {
            let message = format!("<{}> holds no number from 0 up, and is ignored", found.tag);
            warnings.add(&found.at, message);
        }
        Some((found, value?))
    });
    let along = first.map(|(_, value)| value);
    if let Some((found, across)) = second
        && across.min(1.0) != along.unwrap_or(1.0).min(1.0)
    {
        warnings
            .add(&found.at, "a <mu2> unlike <mu1> is not simulated: <mu1> holds in all directions");
    }
    let old_form = || holder.child("contact_coefficients")?.number("mu").filter(|mu| *mu >= 0.0);
    along.or_else(old_form)
}

fn find<'a>(holder: &'a Element, tags: &'static str) -> Option<&'a Element> {
    let mut nested = holder.children.iter().filter(|child| among(&child.tag, NESTING));
    holder.child(tags).or_else(|| nested.find_map(|child| find(child, tags)))
}

/// The elements in which SDF nests what it says of a contact.
pub(super) const NESTING: &str = "collision surface friction contact ode";
