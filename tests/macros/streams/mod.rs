//! Input in pieces.

mod buffer;
mod law;
mod lexing;
mod look_around;
mod loss;
mod parsing;
mod searching;

use regular_dfa::Stream;

/// What `next` gives for an input, which must be the same for chunks of every length.
fn items(
    input: impl AsRef<[u8]>,
    capacity: usize,
    mut next: impl FnMut(&mut Stream<Vec<u8>>) -> Option<String>,
) -> Vec<String> {
    let mut each = (1..=input.as_ref().len().clamp(1, 20)).map(|length| {
        let (mut stream, mut rest, mut items) =
            (Stream::new(vec![0; capacity]), input.as_ref(), Vec::new());
        while !rest.is_empty() {
            rest = &rest[stream.feed_some(&rest[..length.min(rest.len())])..];
            items.extend(std::iter::from_fn(|| next(&mut stream)));
        }
        stream.close();
        items.extend(std::iter::from_fn(|| next(&mut stream)));
        items
    });
    let first = each.next().unwrap();
    each.for_each(|other| assert_eq!(other, first));
    first
}

/// An item as `Debug` shows it, with its span.
macro_rules! shown {
    ($stream:ident $($call:tt)*) => {
        $stream $($call)*.map(|item| format!("{item:?}")).map(|item| format!("{item} {:?}", $stream.span()))
    };
}

use shown;
