//! The parsed values of a TOML file, and finding the key of one.

use toml::Spanned;
use toml::de::DeValue;

use crate::Key;

pub(super) type Node<'a> = Spanned<DeValue<'a>>;

/// The key whose name or value starts at `offset`.
pub(super) fn key_at(tree: &Node, offset: usize) -> Option<Key> {
    find(tree, &|name_start, node| name_start == offset || node.span().start == offset)
}

/// The first key, innermost first, that passes `test` of where its name starts and of its value.
pub(super) fn find(node: &Node, test: &dyn Fn(usize, &Node) -> bool) -> Option<Key> {
    let search = |name: &dyn std::fmt::Display, start: usize, child: &Node| {
        let mut key = find(child, test).or_else(|| test(start, child).then(Key::default))?;
        key.0.insert(0, name.to_string());
        Some(key)
    };
    match node.get_ref() {
        DeValue::Table(table) => {
            table.iter().find_map(|(name, child)| search(name.get_ref(), name.span().start, child))
        }
        DeValue::Array(list) => (list.iter().enumerate())
            .find_map(|(index, child)| search(&index, child.span().start, child)),
        _ => None,
    }
}
