//! The manual's links lead to files, which rustdoc's pages do not have beside them.

/// `text`, which is the `files` of the `docs` folder joined, with no link that leaves it. A link to
/// a section of one of them stays a link, and any other becomes its words and the file's path.
pub fn relink(text: &str, files: &[String]) -> String {
    let (mut linked, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("](")
        && let Some((target, after)) = after.split_once(')')
    {
        let (file, section) = target.split_once('#').unwrap_or((target, ""));
        let is_file = file.ends_with(".md") && !file.contains(':') || file.starts_with("../");
        linked += &match before.rsplit_once('[').filter(|_| is_file) {
            None => format!("{before}]({target})"),
            Some(_) if !section.is_empty() && files.iter().any(|own| own == file) => {
                format!("{before}](#{section})")
            }
            Some((before, words)) => match file.strip_prefix("../") {
                Some(path) => format!("{before}{words} (`{path}`)"),
                None => format!("{before}{words} (`docs/{file}`)"),
            },
        };
        rest = after;
    }
    linked + rest
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_link_leads_to_a_file() {
        let text = "[a](own.md#x), [b](other.md#y), [c](../examples/c.ll1), [d](#z), `[0-9](_?1)*`";
        assert_eq!(
            super::relink(text, &["own.md".to_owned()]),
            "[a](#x), b (`docs/other.md`), c (`examples/c.ll1`), [d](#z), `[0-9](_?1)*`"
        );
    }
}
