//! From lists of links and joints to one tree.

use std::collections::BTreeSet;

use homeon_input::{Error, suggest};
use indexmap::IndexMap;

use crate::xml::Element;

/// A link of the file.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub name: &'a str,
    pub element: &'a Element,
    /// Its parent's index among the nodes, and the joint between them.
    pub above: Option<(usize, &'a Element)>,
}

/// All links, depth first from the root, with children in the order of their joints.
pub(super) fn walk(root: &Element) -> Result<Vec<Node<'_>>, Error> {
    let mut names = BTreeSet::new();
    for element in root.all("link joint") {
        let (tag, name) = (&element.tag, name(element));
        if !names.insert((tag, name)) {
            let message = format!("another {tag} is already named {name:?}");
            return Err(element.error_in("name", message, "rename one of them"));
        }
    }
    let mut links: IndexMap<_, _> = root.all("link").map(|link| (name(link), link)).collect();
    if links.is_empty() {
        return Err(root.error("the file has no link", "put a <link> in <robot>"));
    }
    // Gazebo knows the world without being told. The root element has no mass or shapes either.
    if root.all("joint").any(|joint| end(joint, "parent").text("link") == Some("world")) {
        links.entry("world").or_insert(root);
    }

    let mut above: Vec<Option<&Element>> = vec![None; links.len()];
    let mut below = vec![Vec::new(); links.len()];
    for joint in root.all("joint") {
        let [parent, child] = ["parent", "child"].map(|tag| {
            let (end, names) = (end(joint, tag), links.keys());
            let link = end.text("link").unwrap_or_default();
            let missing =
                || end.error_in("link", format!("there is no link {link:?}"), suggest(link, names));
            links.get_index_of(link).ok_or_else(missing)
        });
        let (parent, child) = (parent?, child?);
        if above[child].replace(joint).is_some() {
            return Err(closes_loop(joint));
        }
        below[parent].push((child, joint));
    }

    let mut roots = (0..links.len()).filter(|&link| above[link].is_none());
    let mut pending = Vec::from_iter(roots.next().map(|link| (link, None)));
    if let Some(second) = roots.next() {
        let [first, other] = [pending[0].0, second].map(|link| links.keys()[link]);
        let message = format!("no joint connects the links {first:?} and {other:?}");
        return Err(
            links[second].error(message, "join them, or remove one: a file holds one robot")
        );
    }
    let mut nodes = Vec::new();
    while let Some((link, from)) = pending.pop() {
        pending.extend(
            below[link].iter().rev().map(|&(child, joint)| (child, Some((nodes.len(), joint)))),
        );
        nodes.push(Node { name: links.keys()[link], element: links[link], above: from });
        above[link] = None;
    }
    // A link that the walk has not reached hangs from a loop, and going up from it leads there.
    let parent =
        |joint: &&Element| above[links.get_index_of(end(joint, "parent").text("link")?)?];
    match std::iter::successors(above.iter().flatten().next().copied(), parent).nth(links.len()) {
        Some(joint) => Err(closes_loop(joint)),
        None => Ok(nodes),
    }
}

fn name(element: &Element) -> &str {
    element.text("name").unwrap_or_default()
}

fn end<'a>(joint: &'a Element, tag: &'static str) -> &'a Element {
    joint.child(tag).expect("the schema demands it")
}

fn closes_loop(joint: &Element) -> Error {
    let message = format!("the joint {:?} closes a loop", name(joint));
    joint.error(
        message,
        "remove it: a robot is a tree, with each link the child of one joint at most",
    )
}
