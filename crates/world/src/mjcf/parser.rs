//! What passes between us and mjcf-rs.

use nalgebra::{Isometry3, Quaternion, UnitQuaternion, Vector3};

use super::schema;
use crate::xml::{Attribute, Element, Value, among, numbers};

/// The robot's checked numbers and keywords as XML. No name or other free text is passed on.
pub(super) fn for_parser(element: &Element) -> String {
    const NEEDED: &str = "mujoco compiler worldbody body inertial joint freejoint geom site";
    if !among(&element.tag, NEEDED) {
        return String::new();
    }
    let mut xml = format!("<{}", element.tag);
    for Attribute { name, value, .. } in &element.attributes {
        // MuJoCo points z down by half a turn about x, and mjcf-rs would turn about y.
        if name == "zaxis" && matches!(numbers(value)[..], [0.0, 0.0, ..0.0]) {
            xml += " quat=\"0 1 0 0\"";
        } else if among(name, "contype conaffinity") {
            // mjcf-rs takes masks without a sign, and no polynomials for springs and dampers.
            xml += &format!(" {name}=\"{}\"", value.trim().parse().map_or(0, i32::cast_unsigned));
        } else if among(name, "damping stiffness") {
            xml += &format!(" {name}=\"{}\"", value.split_ascii_whitespace().next().unwrap_or("0"));
        } else if name != "coordinate"
            && !matches!(schema::value(&element.tag, name), Some(Value::Text | Value::Only(_)))
        {
            xml += &format!(" {name}=\"{value}\"");
        }
    }
    let children: String = element.children.iter().map(for_parser).collect();
    format!("{xml}>{children}</{}>", element.tag)
}

pub(super) fn isometry(pose: &mjcf_rs::Pose) -> Isometry3<f64> {
    let rotation = UnitQuaternion::new_normalize(Quaternion::from(pose.rotation.to_array()));
    Isometry3::from_parts(Vector3::from(pose.translation.to_array()).into(), rotation)
}
