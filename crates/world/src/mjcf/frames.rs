//! Dissolving each <frame> into the positions and orientations of what it holds.

use homeon_input::Error;
use nalgebra::{Isometry3, Matrix3, Quaternion, Rotation3, UnitQuaternion, Vector3};

use super::compiler::{in_degrees, setting};
use super::schema::ORIENTATIONS;
use super::solids::{pointing, span};
use crate::xml::{Element, among};

/// How the file writes angles.
struct Angles {
    /// In radians.
    unit: f64,
    sequence: String,
}

/// Works on elements that have been given their classes' values.
pub(super) fn dissolve(root: &mut Element) -> Result<(), Error> {
    let angles = Angles {
        unit: if in_degrees(root) { 1.0_f64.to_radians() } else { 1.0 },
        sequence: setting(root, "eulerseq").unwrap_or("xyz").to_owned(),
    };
    for world in root.children.iter_mut().filter(|child| child.tag == "worldbody") {
        dissolve_in(world, &angles)?;
        if let Some(part) = world.child("joint freejoint inertial") {
            return Err(
                part.error(format!("the world cannot have a <{}>", part.tag), "put it in a <body>")
            );
        }
    }
    Ok(())
}

fn dissolve_in(holder: &mut Element, angles: &Angles) -> Result<(), Error> {
    for mut child in std::mem::take(&mut holder.children) {
        dissolve_in(&mut child, angles)?;
        if child.tag != "frame" {
            holder.children.push(child);
            continue;
        }
        let frame = angles.pose(&child);
        for mut part in child.children {
            shift(&mut part, &frame, angles)?;
            holder.children.push(part);
        }
    }
    Ok(())
}

fn shift(part: &mut Element, frame: &Isometry3<f64>, angles: &Angles) -> Result<(), Error> {
    let is_sphere = part.tag == "geom" && part.text("type").is_none_or(|shape| shape == "sphere");
    if !among(&part.tag, "body geom site inertial joint")
        || is_sphere && part.text("fromto").is_some()
    {
        return Ok(());
    }
    let mut own = angles.pose(part);
    if let Some((pose, half_length)) = span(part)? {
        let radius = part.number("size").filter(|radius| radius.is_finite()).unwrap_or(0.0);
        match part.text("type") {
            Some("box" | "ellipsoid") => write(part, "size", &[radius, radius, half_length]),
            _ => write(part, "size", &[radius, half_length]),
        }
        own = pose;
    }
    let Isometry3 { translation, rotation } = frame * own;
    part.attributes.retain(|old| old.name != "fromto" && !among(&old.name, ORIENTATIONS));
    write(part, "pos", translation.vector.as_slice());
    if part.tag == "joint" {
        let axis = frame.rotation * vector(&part.numbers("axis"), 0).unwrap_or(Vector3::z());
        write(part, "axis", axis.as_slice());
    } else {
        write(part, "quat", &[rotation.w, rotation.i, rotation.j, rotation.k]);
    }
    Ok(())
}

fn write(element: &mut Element, name: &str, numbers: &[f64]) {
    element.set(name, Vec::from_iter(numbers.iter().map(|number| format!("{number:e}"))).join(" "));
}

fn vector(numbers: &[f64], start: usize) -> Option<Vector3<f64>> {
    numbers.get(start..start + 3).map(Vector3::from_row_slice)
}

impl Angles {
    fn pose(&self, element: &Element) -> Isometry3<f64> {
        let position = vector(&element.numbers("pos"), 0).unwrap_or_default();
        Isometry3::from_parts(position.into(), self.orientation(element).unwrap_or_default())
    }

    fn orientation(&self, element: &Element) -> Option<UnitQuaternion<f64>> {
        let given = element.attributes.iter().find(|given| among(&given.name, ORIENTATIONS))?;
        let numbers = element.numbers(&given.name);
        let first = vector(&numbers, 0)?;
        let turn = |axis: Vector3<f64>, angle: f64| UnitQuaternion::new(axis * (angle * self.unit));
        Some(match given.name.as_str() {
            "quat" => {
                UnitQuaternion::new_normalize(Quaternion::from_parts(first.x, vector(&numbers, 1)?))
            }
            "axisangle" => turn(first.normalize(), *numbers.get(3)?),
            "zaxis" => pointing(&first.normalize()),
            "xyaxes" => {
                let (x, z) = (first.normalize(), first.cross(&vector(&numbers, 3)?).normalize());
                Rotation3::from_matrix_unchecked(Matrix3::from_columns(&[x, z.cross(&x), z])).into()
            }
            // Axes in lower case turn along with the body, and those in upper case stay.
            _ => self.sequence.bytes().zip(numbers).fold(
                UnitQuaternion::identity(),
                |so_far, (axis, angle)| {
                    let next = turn(
                        Vector3::ith(usize::from(axis.to_ascii_lowercase() - b'x'), 1.0),
                        angle,
                    );
                    if axis.is_ascii_lowercase() { so_far * next } else { next * so_far }
                },
            ),
        })
    }
}
