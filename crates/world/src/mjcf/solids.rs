//! Geoms as solids.

use std::sync::Arc;

use homeon_input::Error;
use mjcf_rs::body::{Geom, GeomType};
use nalgebra::{Isometry3, Quaternion, UnitQuaternion, Vector3};

use super::assets::Assets;
use super::floor::Contact;
use super::parser::isometry;
use crate::limits::MIN_SIZE;
use crate::xml::{Element, numbers};
use crate::{Mesh, Shape, Solid};

/// MuJoCo draws the groups of geoms below this one.
const FIRST_HIDDEN_GROUP: f64 = 3.0;

/// The solid in its body's frame. There is none for a mesh that is only drawn and cannot be found.
pub(super) fn solid(
    element: &Element,
    geom: &Geom,
    Contact { collides, friction }: Contact,
    assets: &mut Assets,
) -> Result<Option<Solid>, Error> {
    let [radius, mut half_length, _] = geom.size;
    let mut half_size = Vector3::from(geom.size);
    let mut pose = isometry(&geom.pose);
    if let Some(span) = span(element)? {
        (pose, half_length) = span;
        half_size = Vector3::new(radius, radius, half_length);
    }
    let (shape, smallest, needed) = match geom.type_ {
        GeomType::Sphere if geom.fromto.is_some() => {
            return Err(element.error_in(
                "fromto",
                "a sphere cannot have `fromto`",
                "add type=\"capsule\"",
            ));
        }
        GeomType::Sphere => (Shape::Sphere { radius }, radius, "RADIUS"),
        GeomType::Capsule => {
            (Shape::Capsule { radius, half_length }, radius.min(half_length), "RADIUS HALF_LENGTH")
        }
        GeomType::Cylinder => {
            (Shape::Cylinder { radius, half_length }, radius.min(half_length), "RADIUS HALF_LENGTH")
        }
        GeomType::Box => (Shape::Box { half_size }, half_size.min(), "HALF_X HALF_Y HALF_Z"),
        GeomType::Ellipsoid => {
            let mesh = Mesh::ellipsoid(half_size.map(|half| half.max(MIN_SIZE)));
            (Shape::Mesh(Arc::new(mesh)), half_size.min(), "RADIUS_X RADIUS_Y RADIUS_Z")
        }
        GeomType::Mesh => match assets.mesh(element, collides)? {
            Some(mesh) => (Shape::Mesh(mesh), MIN_SIZE, ""),
            None => return Ok(None),
        },
        _ => {
            let help =
                "put the floor directly in <worldbody>, and other ground in a scene's [arena]";
            return Err(
                element.error("a body that moves cannot have a plane or a height field", help)
            );
        }
    };
    if smallest < MIN_SIZE {
        let help = format!("write size=\"{needed}\", each at least {MIN_SIZE} m");
        return Err(element.error_in("size", "a size of this geom is zero or missing", help));
    }
    let is_hidden = element.number("group").is_some_and(|group| group >= FIRST_HIDDEN_GROUP);
    let rgba = geom.rgba.or_else(|| assets.colour(element));
    Ok(Some(Solid {
        shape,
        pose,
        collides,
        friction,
        colour: match is_hidden {
            true => Solid::HIDDEN,
            false => rgba.map(|rgba| rgba.map(|part| part.clamp(0.0, 1.0) as f32)),
        },
    }))
}

/// The pose and half-length that an element's `fromto` gives it. Its z axis points to the first end.
pub(super) fn span(element: &Element) -> Result<Option<(Isometry3<f64>, f64)>, Error> {
    let Some(ends) = element.text("fromto").map(numbers) else { return Ok(None) };
    let [from, to] = [&ends[..3], &ends[3..]].map(Vector3::from_row_slice);
    let Some(axis) = (from - to).try_normalize(2.0 * MIN_SIZE) else {
        return Err(element.error_in(
            "fromto",
            "both ends of `fromto` are the same point",
            "move one end",
        ));
    };
    let pose = Isometry3::from_parts(((from + to) / 2.0).into(), pointing(&axis));
    Ok(Some((pose, (from - to).norm() / 2.0)))
}

/// The least turn that takes z to a unit `axis`.
pub(super) fn pointing(axis: &Vector3<f64>) -> UnitQuaternion<f64> {
    let halfway = Quaternion::new(1.0 + axis.z, -axis.y, axis.x, 0.0);
    UnitQuaternion::try_new(halfway, 1e-10)
        .unwrap_or(UnitQuaternion::new_unchecked(Quaternion::new(0.0, 1.0, 0.0, 0.0)))
}
