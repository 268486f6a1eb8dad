//! Telling xacro from plain XML, which a file's name does not.

use super::element::Element;

const STARTS: [&str; 5] = ["${", "$(arg ", "$(env ", "$(optenv ", "$(eval "];

pub(crate) fn is_xacro(root: &Element) -> bool {
    // Early ROS needed no prefix, and a file of that time may hold nothing but includes.
    let is_early = root.tag == "robot"
        && root.child("link").is_none()
        && root.all("include macro").next().is_some();
    is_early || has_macros(root)
}

/// What is in `<gazebo>` is mostly another program's business.
fn has_macros(element: &Element) -> bool {
    // As written, since an expansion writes its own dollar signs as references.
    let text = &element.at.source.text;
    let mut values = element.attributes.iter().filter_map(|one| text.get(one.span.clone()));
    element.tag.starts_with("xacro:")
        || values.any(|value| STARTS.iter().any(|start| value.contains(start)))
        || element.children.iter().filter(|child| child.tag != "gazebo").any(has_macros)
}
