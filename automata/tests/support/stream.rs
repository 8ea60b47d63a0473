//! Feeding an input to a stream in random pieces.

use std::fmt::Debug;

use regular_dfa_automata::layout::Image;
use regular_dfa_runtime::lexer::Resumable;
use regular_dfa_runtime::stream::{Piece, Stream};

use super::Dice;
use super::load::{AnyRegex, with_lexer};
use super::oracle::{Token, groups};

pub type AnyStream = Stream<Vec<u8>>;

/// How an input reaches a stream.
#[derive(Clone, Copy, Debug)]
pub struct Delivery {
    pub capacity: usize,
    pub longest_chunk: usize,
    /// Otherwise more may be fed while items wait.
    pub drains: bool,
    pub seed: u64,
}

impl Delivery {
    /// With a buffer that holds all of an input and its context, and then with smaller ones.
    pub fn several(length: usize, dice: &mut Dice) -> [Self; 5] {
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

    pub fn items<T>(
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
    pub fn check<T: PartialEq + Debug>(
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

pub fn span(stream: &AnyStream) -> (usize, usize) {
    (stream.span().start as usize, stream.span().end as usize)
}

/// Checks the pieces of a search against `captures_iter`. No match has more bytes than `longest`.
pub fn check_search(
    regex: AnyRegex,
    input: &[u8],
    delivery: Delivery,
    longest: Option<u32>,
    case: &str,
) {
    let mut joined = Vec::new();
    let pieces = delivery.items(input, |stream| {
        let (start, mut found) = (joined.len(), None);
        let bytes = match stream.search(&regex)? {
            Piece::Between(bytes) if !bytes.is_empty() => bytes,
            // Only a look-behind can leave the very end in doubt.
            Piece::Overflow(bytes)
                if !bytes.is_empty() || start == input.len() && case.contains("(?<") =>
            {
                found = Some(None);
                bytes
            }
            Piece::Match(own) => {
                let ranges =
                    own.iter().map(|group| group.map(|m| (start + m.start(), start + m.end())));
                found = Some(Some(Vec::from_iter(ranges)));
                own.get_match().as_bytes()
            }
            piece => panic!("{case} gives {piece:?} by {delivery:?}"),
        };
        joined.extend_from_slice(bytes);
        assert_eq!(span(stream), (start, joined.len()), "{case} by {delivery:?}");
        Some(found)
    });
    assert_eq!(joined, input, "{case} by {delivery:?}");
    // A match needs room for itself, and for a character on either side.
    let needed = longest.filter(|_| delivery.drains).map_or(usize::MAX, |most| most as usize + 3);
    let matches = Vec::from_iter(pieces.into_iter().flatten());
    delivery.check(&matches, &groups(regex, input), input.len().min(needed), case);
}

pub fn with_resumable(image: &Image, f: impl FnOnce(&Resumable<'_>)) {
    let before_items = image.for_streams.as_ref().unwrap();
    with_lexer(image, |program| {
        f(&Resumable { program, before_items, groups_look_ahead: false, groups_ask: false })
    });
}

/// `Stream::token`, with `None` for an overflow.
pub fn next_token(stream: &mut AnyStream, lexer: &Resumable<'_>) -> Option<Option<Token>> {
    let (progress, buffer) = stream.parts();
    let token = match progress.start_lexing(lexer, buffer)? {
        Ok(()) => progress.token(lexer, buffer)?,
        Err(overflow) => Err(overflow),
    };
    Some(token.ok().map(|(rule, range)| {
        stream.parts().0.end_token(range.end, true);
        (rule, span(stream).0..span(stream).1)
    }))
}
