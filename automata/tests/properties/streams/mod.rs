//! However an input is cut, the items of a stream are those of the whole input, unless one overflows or is lost.
//! Even then it gives no other item, and no byte of a match as lying between two.

mod lexing;
mod parsing;
mod searching;

use proptest::collection::vec;
use proptest::prelude::*;

use crate::generate;

/// Short text, malformed text, and long text with runs.
pub fn inputs() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let long = vec((generate::text(2), 1..25_usize), 1..8).prop_map(|runs| {
        runs.iter().flat_map(|(run, count)| run.repeat(*count).into_bytes()).collect()
    });
    (generate::text(8), generate::text(70), vec(generate::bytes(), 1..6), long).prop_map(
        |(short, text, bytes, long)| vec![short.into(), text.into(), bytes.concat(), long],
    )
}

/// Every word over some bytes up to a length.
fn words(bytes: &[u8], longest: usize) -> Vec<Vec<u8>> {
    let mut words = vec![Vec::new()];
    let mut index = 0;
    while words[index].len() < longest {
        words.extend(
            bytes.iter().map(|&byte| [&words[index][..], &[byte]].concat()).collect::<Vec<_>>(),
        );
        index += 1;
    }
    words
}

/// The items that an input has, whichever of some endings follows it.
fn certain<T: PartialEq>(
    input: &[u8],
    endings: &[Vec<u8>],
    items: impl Fn(&[u8]) -> Vec<T>,
) -> Vec<T> {
    let mut common = items(input);
    for ending in endings {
        let other = items(&[input, ending].concat());
        common.truncate(common.iter().zip(&other).take_while(|(a, b)| a == b).count());
    }
    common
}

/// A pattern over `a`, `b` and a space, so small that four more bytes show all that it can do.
fn tiny_regex() -> impl Strategy<Value = String> {
    const PARTS: &[&str] =
        &["a", "b", " ", "a+", "b*", "a?", "[ab]+?", "(?:a|b )", r"(?-u:\b)", "$", "^"];
    let branch = vec(proptest::sample::select(PARTS), 1..3).prop_map(|parts| parts.concat());
    vec(branch, 1..4).prop_map(|branches| branches.join("|"))
}
