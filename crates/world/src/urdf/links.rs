//! A link's mass and shapes.

use std::collections::BTreeMap;

use homeon_input::Error;
use nalgebra::{Isometry3, Matrix3, Vector3};

use super::pose::{origin, vector};
use crate::limits::MIN_SIZE;
use crate::mesh::{Placement, in_package};
use crate::parts::Parts;
use crate::xml::{Element, Warnings, numbers};
use crate::{Inertia, Link, Robot, Shape, Solid};

/// The share of the robot's mass that an end link without any gets.
const TOKEN_MASS: f64 = 1e-6;
/// The radius of the ball, in sizes of the robot, that stands in for a link without shapes.
const TOKEN_RADIUS: f64 = 0.02;

/// What links refer to by name.
pub(super) struct Matter<'a> {
    colours: BTreeMap<&'a str, [f32; 4]>,
    /// From <gazebo>, by link.
    frictions: BTreeMap<&'a str, f64>,
}

impl<'a> Matter<'a> {
    pub fn new(root: &'a Element) -> Self {
        let visuals = root.all("link").flat_map(|link| link.all("visual"));
        let materials = visuals.chain([root]).flat_map(|holder| holder.all("material"));
        let friction = |gazebo: &'a Element| {
            let given = gazebo.child("mu1")?;
            let value = *numbers(given.text("value").unwrap_or(given.content())).first()?;
            Some((gazebo.text("reference")?, value)).filter(|_| (0.0..=1e12).contains(&value))
        };
        Self {
            colours: materials
                .filter_map(|found| Some((found.text("name")?, colour(found)?)))
                .collect(),
            frictions: root.all("gazebo").filter_map(friction).collect(),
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
        let bullets =
            element.child("contact").and_then(|contact| contact.child("lateral_friction"));
        let gazebos = self.frictions.get(element.text("name").unwrap_or_default()).copied();
        let mut friction =
            bullets.and_then(|given| given.number("value")).or(gazebos).unwrap_or(1.0);
        // Gazebo takes the lesser friction of two surfaces, and our ground's is 1.
        if bullets.is_none() {
            friction = friction.min(1.0);
        }

        let mut solids = Vec::new();
        for part in element.all("visual").chain(element.all("collision")) {
            let collides = part.tag == "collision";
            let Some(shape) = shape(part, collides, parts)? else { continue };
            let is_drawn = !collides || solids.first().is_none_or(|first: &Solid| first.collides);
            let colour = part.child("material").and_then(|material| {
                colour(material).or_else(|| self.colours.get(material.text("name")?).copied())
            });
            let colour = if is_drawn { colour } else { Solid::HIDDEN };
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
        parts
            .warnings
            .add(&geometry.at, format!("a <{}> with no known shape is left out", part.tag));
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
            let found = in_package(parts.main(), &reference.value);
            let mesh = parts.mesh(reference, found, &Placement::scaled(scale), collides)?;
            return Ok(mesh.map(Shape::Mesh));
        }
        ("box", _) => (Shape::Box { half_size }, half_size.min()),
        ("cylinder", _) => (Shape::Cylinder { radius, half_length }, radius.min(half_length)),
        ("capsule", _) if half_length > 0.0 => (Shape::Capsule { radius, half_length }, radius),
        _ => (Shape::Sphere { radius }, radius),
    };
    if smallest < MIN_SIZE {
        parts.warnings.add(&element.at, format!("a <{}> of no size is left out", element.tag));
        return Ok(None);
    }
    Ok(Some(shape))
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
            warnings.add(at, "an inertia that is zero or negative about some axis is replaced by that of the link's shapes");
            link.inertia.tensor = of_shapes(link).unwrap_or(ball.inertia(link.inertia.mass).tensor);
        } else if 2.0 * moments.max() > moments.sum() * 1.001 {
            warnings.add(at, "no body can have this inertia, with one moment above the other two together; it is used as it is");
        }
    }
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
