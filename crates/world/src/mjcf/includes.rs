//! Putting each included file's elements in the place of its <include>.

use std::path::PathBuf;

use homeon_input::Error;

use crate::mesh::first_file;
use crate::parts::{Parts, identity};
use crate::xml::Element;

/// How many files may be open, one inside the other.
const MAX_NESTING: usize = 32;

pub(super) fn expand(root: &mut Element, parts: &mut Parts) -> Result<(), Error> {
    let mut open = vec![identity(parts.main())];
    expand_in(root, 0, &mut open, parts)
}

/// `depth` counts the elements around this one, and `open` lists the files that lead to it.
fn expand_in(
    element: &mut Element,
    depth: usize,
    open: &mut Vec<PathBuf>,
    parts: &mut Parts,
) -> Result<(), Error> {
    for mut child in std::mem::take(&mut element.children) {
        if child.tag != "include" {
            expand_in(&mut child, depth + 1, open, parts)?;
            element.children.push(child);
            continue;
        }
        let Some(reference) = child.attribute("file") else {
            return Err(child.error("<include> names no file", "add file=\"PATH\""));
        };
        // MuJoCo looks beside the main file first, and then beside the one that includes.
        let name = &reference.value;
        let candidates = [parts.main(), &child.at.source.file].map(|from| from.sibling(name));
        let file = first_file(&candidates)
            .map_err(|help| reference.at.error(format!("there is no file {name:?}"), help))?;
        if open.contains(&identity(&file)) {
            let message = format!("{name:?} includes itself: the includes form a cycle");
            return Err(reference.at.error(message, "remove this <include>"));
        }
        if open.len() == MAX_NESTING {
            let message = format!("includes are nested more than {MAX_NESTING} deep");
            return Err(reference.at.error(message, "join some of the files"));
        }
        let mut included = parts.include(reference, &file, depth)?;
        open.push(identity(&file));
        expand_in(&mut included, depth, open, parts)?;
        open.pop();
        element.children.append(&mut included.children);
    }
    Ok(())
}
