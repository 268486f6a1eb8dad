//! What a file says in `<compiler>`.

use std::ops::RangeInclusive;

use mjcf_rs::Model;
use mjcf_rs::compiler::InertiaFromGeom;

use crate::xml::Element;

/// The last value that a <compiler> gives to attribute `name`.
pub(super) fn setting<'a>(root: &'a Element, name: &str) -> Option<&'a str> {
    root.all("compiler").filter_map(|element| element.text(name)).last()
}

pub(super) fn in_degrees(root: &Element) -> bool {
    setting(root, "angle") != Some("radian")
}

/// The settings of <compiler> that mjcf-rs does not apply.
pub(super) struct Compiler {
    pub from_geoms: InertiaFromGeom,
    /// The groups of the geoms that have mass.
    groups: RangeInclusive<f64>,
    /// The least mass and moment of a body.
    pub bounds: [f64; 2],
    /// Whether an impossible inertia is replaced by a ball's.
    pub balances: bool,
    /// Whether positions are in the world's frame, as in files from before MuJoCo 2.3.3.
    pub is_global: bool,
    /// Whether all masses are scaled to a given sum.
    pub scales_mass: bool,
}

impl Compiler {
    pub fn new(root: &Element, model: &Model) -> Self {
        let groups = root.all("compiler").map(|element| element.numbers("inertiagrouprange"));
        let groups = groups.filter(|ends| !ends.is_empty()).last();
        Self {
            from_geoms: model.compiler.inertia_from_geom,
            groups: groups.map_or(0.0..=5.0, |ends| ends[0]..=ends[1]),
            bounds: [model.compiler.bound_mass, model.compiler.bound_inertia],
            balances: model.compiler.balance_inertia,
            scales_mass: model.compiler.set_total_mass > 0.0,
            is_global: root
                .all("compiler")
                .any(|element| element.text("coordinate") == Some("global")),
        }
    }

    pub fn weighs(&self, geom: &Element) -> bool {
        self.groups.contains(&geom.number("group").unwrap_or(0.0))
    }
}
