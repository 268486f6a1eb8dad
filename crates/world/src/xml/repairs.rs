//! Breaches of XML's rules that ROS and MuJoCo put up with.

/// The text without those breaches, and with every other byte in its place.
pub(super) fn tolerated(text: &str) -> String {
    let (mut mended, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(start) = rest.find('<') {
        let (before, markup) = rest.split_at(start);
        mended += before;
        let inside = |open: &str, close: &str| {
            markup.strip_prefix(open).map(|after| after.find(close).map(|end| open.len() + end))
        };
        let end = if let Some(end) = inside("<!--", "-->") {
            // A comment may not hold two dashes in a row.
            let end = end.unwrap_or(markup.len());
            mended.extend(["<!--", &markup[4..end].replace('-', " ")]);
            end
        } else if let Some(end) = inside("<![CDATA[", "]]>").or_else(|| inside("<?", "?>")) {
            // A declaration has to come first.
            let end = end.unwrap_or(markup.len());
            mended += &markup[..end].replace("<?xml ", "<?XML ");
            end
        } else {
            mended.push('<');
            1
        };
        rest = &markup[end..];
    }
    mended + rest
}
