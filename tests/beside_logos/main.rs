//! Whole lexers, each beside the same one in logos.

mod json;
mod language;
mod template;

/// Every way to cut a text short, and the text many times over, which is lexed in batches.
fn inputs(text: &str) -> impl Iterator<Item = String> {
    text.char_indices().map(|(end, _)| text[..end].to_owned()).chain([text.repeat(40)])
}

/// The items up to the first error, and where that starts. The two differ in how much an error takes.
fn until_error<T, E>(
    items: impl Iterator<Item = (Result<T, E>, std::ops::Range<usize>)>,
) -> Vec<(Result<T, E>, std::ops::Range<usize>)> {
    let mut kept = Vec::new();
    for (item, range) in items {
        if item.is_err() {
            kept.push((item, range.start..range.start));
            break;
        }
        kept.push((item, range));
    }
    kept
}
