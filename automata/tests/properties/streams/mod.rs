//! However an input is cut, the items of a stream are those of the whole input, unless one overflows.

mod lexing;
mod parsing;
mod searching;

use std::fmt::Debug;

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_runtime::stream::Stream;

use crate::generate;
use crate::support::Dice;

type AnyStream = Stream<Vec<u8>>;

/// How an input reaches a stream.
#[derive(Clone, Copy, Debug)]
struct Delivery {
    capacity: usize,
    longest_chunk: usize,
    /// Otherwise more may be fed while items wait.
    drains: bool,
    seed: u64,
}

impl Delivery {
    /// With a buffer that holds all of an input and its context, and then with smaller ones.
    fn several(length: usize, dice: &mut Dice) -> [Self; 5] {
        let ample = length + 5;
        [
            (ample, 1),
            (ample, 400),
            (1 + dice.below(6), 9),
            (4 + dice.below(14), 4),
            (20 + dice.below(80), 99),
        ]
        .map(|(capacity, longest_chunk)| Self {
            capacity,
            longest_chunk,
            drains: dice.below(4) > 0,
            seed: dice.below(1 << 30) as u64,
        })
    }

    fn items<T>(
        self,
        mut input: &[u8],
        mut next: impl FnMut(&mut AnyStream) -> Option<T>,
    ) -> Vec<T> {
        let (mut stream, mut items) = (Stream::new(vec![0xA9; self.capacity]), Vec::new());
        let (dice, most_items) = (&mut Dice(self.seed), 2 * input.len() + 2);
        let mut wants_input = true;
        while !input.is_empty() {
            let chunk = &input[..input.len().min(1 + dice.below(self.longest_chunk))];
            let taken = stream.feed(chunk);
            assert!(taken > 0 || !wants_input, "{self:?} hangs");
            input = &input[taken..];
            let (before, most) =
                (items.len(), if self.drains { most_items } else { dice.below(3) });
            items.extend(std::iter::from_fn(|| next(&mut stream)).take(most));
            wants_input = items.len() < before + most;
        }
        stream.close();
        items.extend(std::iter::from_fn(|| next(&mut stream)).take(most_items));
        assert!(next(&mut stream).is_none() && items.len() <= most_items, "{self:?} never ends");
        assert_eq!(stream.spare().len(), self.capacity, "{self:?} leaves bytes behind");
        items
    }

    /// `None` among the items is an overflow. Those before the first are right in any case.
    #[track_caller]
    fn check<T: PartialEq + Debug>(
        self,
        items: &[Option<T>],
        whole: &[T],
        length: usize,
        case: &str,
    ) {
        let sound: Vec<&T> = items.iter().map_while(Option::as_ref).collect();
        let has_overflow = sound.len() < items.len();
        let expected = whole.iter().take(if has_overflow { sound.len() } else { usize::MAX });
        assert_eq!(sound, Vec::from_iter(expected), "{case} by {self:?}");
        assert!(!has_overflow || self.capacity < length + 5, "{case} overflows by {self:?}");
    }
}

fn span(stream: &AnyStream) -> (usize, usize) {
    (stream.span().start as usize, stream.span().end as usize)
}

/// Short text, malformed text, and long text with runs.
fn inputs() -> impl Strategy<Value = Vec<Vec<u8>>> {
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
