//! A link's mass and shapes.

use std::collections::BTreeMap;

use homeon_input::Error;
use nalgebra::{Isometry3, Matrix3, Vector3};

use super::friction::Frictions;
use super::pose::{origin, vector};
use crate::limits::MIN_SIZE;
use crate::mesh::{Placement, in_package};
use crate::parts::Parts;
use crate::xml::{Element, Warnings};
use crate::{Inertia, Link, Robot, Shape, Solid};

/// The share of the robot's mass that an end link without any gets.
const TOKEN_MASS: f64 = 1e-6;
/// The radius of the ball, in sizes of the robot, that stands in for a link without shapes.
const TOKEN_RADIUS: f64 = 0.02;
/// A rod's least moment, as a share of its greatest.
const THINNEST: f64 = 1e-4;

/// What links refer to by name.
pub(super) struct Matter<'a> {
    colours: BTreeMap<&'a str, [f32; 4]>,
    frictions: Frictions<'a>,
}

impl<'a> Matter<'a> {
    pub fn new(root: &'a Element, warnings: &mut Warnings) -> Self {
        let visuals = root.all("link").flat_map(|link| link.all("visual"));
        let materials = visuals.chain([root]).flat_map(|holder| holder.all("material"));
        Self {
            colours: materials
                .filter_map(|found| Some((found.text("name")?, colour(found)?)))
                .collect(),
            frictions: Frictions::new(root, warnings),
        }
    }

    /// Adds a <link>, whose frame is at `pose`, to the link that it is welded to.
    pub fn add(
        &self,
        element: &Element,
        link: &mut Link,
        pose: &Isometry3<f64>,
        parts: &mut Parts,
    ) -> Result<(), Error> {
        let mut solids = Vec::new();
        for part in element.all("visual").chain(element.all("collision")) {
            let collides = part.tag == "collision";
            let Some(shape) = shape(part, collides, parts)? else { continue };
            let is_drawn = !collides || solids.first().is_none_or(|first: &Solid| first.collides);
            let colour = part.child("material").and_then(|material| {
                colour(material).or_else(|| self.colours.get(material.text("name")?).copied())
            });
            let colour = if is_drawn { colour } else { Solid::HIDDEN };
            let friction = self.frictions.of(element, part, &mut parts.warnings);
            solids.push(Solid { shape, pose: pose * origin(part), collides, friction, colour });
        }
        link.solids.append(&mut solids);

        if let Some(inertial) = element.child("inertial") {
            let own = inertia(inertial).moved(&(pose * origin(inertial)));
            if own.mass > 0.0 {
                link.inertia = link.inertia.joined(&own);
            }
        }
        Ok(())
    }
}

fn colour(material: &Element) -> Option<[f32; 4]> {
    let rgba: [f64; 4] = material.child("color")?.numbers("rgba").try_into().ok()?;
    rgba.iter().all(|part| part.is_finite()).then(|| rgba.map(|part| part.clamp(0.0, 1.0) as f32))
}

fn inertia(inertial: &Element) -> Inertia {
    let value = |tag, name| inertial.child(tag).and_then(|found| found.number(name)).unwrap_or(0.0);
    let [xx, yy, zz, xy, xz, yz] =
        ["ixx", "iyy", "izz", "ixy", "ixz", "iyz"].map(|name| value("inertia", name));
    let tensor = Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz);
    Inertia { mass: value("mass", "value"), centre: Vector3::zeros(), tensor }
}

/// The shape of a <visual> or <collision>, unless it is left out with a warning.
fn shape(part: &Element, collides: bool, parts: &mut Parts) -> Result<Option<Shape>, Error> {
    let geometry = part.child("geometry").expect("the schema demands it");
    let Some(element) = geometry.child("box cylinder sphere capsule mesh") else {
        leave_out(geometry, format!("a <{}> with no known shape", part.tag), collides, parts);
        return Ok(None);
    };
    let radius = element.number("radius").unwrap_or_default();
    let half_length = element.number("length").unwrap_or_default() / 2.0;
    let half_size = vector(element, "size").unwrap_or_default() / 2.0;
    let scale =
        vector(element, "scale").unwrap_or(Vector3::repeat(element.number("scale").unwrap_or(1.0)));
    if element.numbers("scale").len() == 2 {
        return Err(element.error_in("scale", "`scale` has two numbers", "write three"));
    }
    let (shape, smallest) = match (element.tag.as_str(), element.attribute("filename")) {
        ("mesh", Some(reference)) => {
            let found = in_package(parts.main(), &parts.packages, &reference.value);
            let mesh = parts.mesh(reference, found, &Placement::scaled(scale), collides)?;
            return Ok(mesh.map(Shape::Mesh));
        }
        ("box", _) => (Shape::Box { half_size }, half_size.min()),
        ("cylinder", _) => (Shape::Cylinder { radius, half_length }, radius.min(half_length)),
        ("capsule", _) if half_length > 0.0 => (Shape::Capsule { radius, half_length }, radius),
        _ => (Shape::Sphere { radius }, radius),
    };
    if smallest < MIN_SIZE {
        leave_out(element, format!("a <{}> of no size", element.tag), collides, parts);
        return Ok(None);
    }
    Ok(Some(shape))
}

fn leave_out(element: &Element, what: String, collides: bool, parts: &mut Parts) {
    let message = what + " is left out";
    match collides {
        true => parts.warnings.add(&element.at, message),
        false => parts.warnings.add_cosmetic(message.clone(), &element.at, message),
    }
}

/// Gives each moving link an inertia that can be simulated, and says so where that is not the file's.
pub(super) fn mend_inertias(robot: &mut Robot, elements: &[&Element], warnings: &mut Warnings) {
    let ball = Shape::Sphere { radius: TOKEN_RADIUS * robot.size() };
    let token_mass = TOKEN_MASS * robot.mass();
    for (index, &element) in elements.iter().enumerate().skip(usize::from(!robot.floating)) {
        let is_end = robot.joints.iter().all(|joint| joint.parent != index);
        let link = &mut robot.links[index];
        let at = &element.child("inertial").unwrap_or(element).at;
        let moments = link.inertia.tensor.symmetric_eigenvalues();
        if link.inertia.mass < Inertia::LEAST {
            if is_end {
                warnings.add(at, "a moving link without mass gets a millionth of the robot's");
                link.inertia = ball.inertia(token_mass);
            }
        } else if moments.min() < Inertia::LEAST {
            let stand_in = of_shapes(link).unwrap_or(ball.inertia(link.inertia.mass).tensor);
            // Rounding takes a rod's zero a little below, but more than that spoils all moments.
            if moments.max() < Inertia::LEAST || moments.min() < -THINNEST * moments.max() {
                warnings.add(at, "an inertia that is zero, or negative about some axis, is replaced by that of the link's shapes");
                link.inertia.tensor = stand_in;
            } else {
                warnings.add(at, "a moment of inertia of zero is replaced by that of the link's shapes; the other moments are kept");
                link.inertia.tensor = filled_in(&link.inertia.tensor, &stand_in);
            }
        } else if 2.0 * moments.max() > moments.sum() * 1.001 {
            warnings.add(at, "no body can have this inertia, with one moment above the other two together; it is used as it is");
        }
    }
}

/// The `tensor` with the moments of `stand_in` where its own are zero, as far as a body can have them.
fn filled_in(tensor: &Matrix3<f64>, stand_in: &Matrix3<f64>) -> Matrix3<f64> {
    let mut principal = tensor.symmetric_eigen();
    let given =
        principal.eigenvalues.map(|moment| if moment < Inertia::LEAST { 0.0 } else { moment });
    let gaps: Vec<_> = (0..3).filter(|&axis| given[axis] == 0.0).collect();
    let least = ((2.0 * given.max() - given.sum()) / gaps.len() as f64).max(THINNEST * given.max());
    for axis in gaps {
        let direction = principal.eigenvectors.column(axis);
        principal.eigenvalues[axis] =
            direction.dot(&(stand_in * direction)).min(given.sum()).max(least);
    }
    principal.recompose()
}

/// The tensor of a link if its mass filled its collision shapes evenly.
fn of_shapes(link: &Link) -> Option<Matrix3<f64>> {
    let solids = link.solids.iter().filter(|solid| solid.collides);
    let filled = solids.fold(Inertia::default(), |sum, Solid { shape, pose, .. }| {
        sum.joined(&shape.inertia(shape.volume()).moved(pose))
    });
    let tensor = filled.tensor * (link.inertia.mass / filled.mass);
    (filled.mass > 0.0 && tensor.symmetric_eigenvalues().min() >= Inertia::LEAST).then_some(tensor)
}
