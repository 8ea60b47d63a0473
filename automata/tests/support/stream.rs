//! Feeding an input to a stream in random pieces, and checking the law of streams on what comes out.

use std::fmt::Debug;

use regular_dfa_automata::layout::Image;
use regular_dfa_runtime::lexer::{Callbacks, Streamed};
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
    /// Whether it drops the bytes that do not fit, or feeds them again.
    pub loses: bool,
    pub seed: u64,
}

impl Delivery {
    /// With a buffer that holds all of an input and its context, and then with smaller ones.
    pub fn several(length: usize, dice: &mut Dice) -> [Self; 7] {
        let ample = length + 5;
        [
            (ample, 1, false),
            (ample, 400, false),
            (1 + dice.below(6), 9, false),
            (4 + dice.below(14), 4, false),
            (20 + dice.below(80), 99, false),
            (2 + dice.below(8), 5, true),
            (10 + dice.below(50), 40, true),
        ]
        .map(|(capacity, longest_chunk, loses)| Self {
            capacity,
            longest_chunk,
            drains: dice.below(4) > 0,
            loses,
            seed: dice.below(1 << 30) as u64,
        })
    }

    pub fn items<T>(
        self,
        mut input: &[u8],
        mut next: impl FnMut(&mut AnyStream) -> Option<T>,
    ) -> Vec<T> {
        let (mut stream, mut items) = (Stream::new(vec![0xA9; self.capacity]), Vec::new());
        let (dice, most_items) = (&mut Dice(self.seed), 4 * input.len() + 4);
        let mut wants_input = true;
        while !input.is_empty() {
            let chunk = &input[..input.len().min(1 + dice.below(self.longest_chunk))];
            let taken = if self.loses {
                (stream.feed(chunk), chunk.len()).1
            } else {
                stream.feed_some(chunk)
            };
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

    /// `None` among the items is an error of the stream. Each other is one of the `whole` input, and an error stands for
    /// any that are missing. There is none if the buffer holds so many bytes and their context.
    #[track_caller]
    pub fn check<T: PartialEq + Debug>(
        self,
        items: &[Option<T>],
        whole: &[T],
        length: usize,
        case: &str,
    ) {
        let (mut rest, mut may_miss) = (whole, false);
        for item in items {
            let Some(item) = item else {
                assert!(self.loses || self.capacity < length + 5, "{case} overflows by {self:?}");
                may_miss = true;
                continue;
            };
            let index =
                rest.iter().position(|right| right == item).filter(|&index| index == 0 || may_miss);
            let index = index.unwrap_or_else(|| {
                panic!("{case} gives {item:?} by {self:?}: {items:?} for {whole:?}")
            });
            (rest, may_miss) = (&rest[index + 1..], false);
        }
        assert!(rest.is_empty() || may_miss, "{case} misses {rest:?} by {self:?}: {items:?}");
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
    let (whole, mut at) = (groups(regex, input), 0);
    let pieces = delivery.items(input, |stream| {
        let (bytes, item) = match stream.search(&regex)? {
            Piece::Between(bytes) if !bytes.is_empty() => (Some(bytes.to_vec()), None),
            Piece::Overflow(bytes) if !bytes.is_empty() || at == input.len() => {
                (Some(bytes.to_vec()), Some(None))
            }
            Piece::Lost if delivery.loses => (None, Some(None)),
            Piece::Match(found) => {
                let ranges =
                    found.iter().map(|group| group.map(|m| (at + m.start(), at + m.end())));
                (Some(found.get_match().as_bytes().to_vec()), Some(Some(Vec::from_iter(ranges))))
            }
            piece => panic!("{case} gives {piece:?} at {at} by {delivery:?}"),
        };
        let (start, end) = span(stream);
        assert_eq!(start, std::mem::replace(&mut at, end), "{case} by {delivery:?}");
        assert!(bytes.is_none_or(|bytes| bytes == input[start..end]), "{case} by {delivery:?}");
        // An empty match may lie at either end of the bytes between two others.
        let is_inside = |groups: &&Vec<Option<(usize, usize)>>| {
            groups[0].is_some_and(|(from, to)| from < end && to > start)
        };
        let leaked = whole.iter().find(is_inside).filter(|_| item.is_none());
        assert_eq!(leaked, None, "{case} has {start}..{end} between matches by {delivery:?}");
        Some(item)
    });
    assert_eq!(at, input.len(), "{case} by {delivery:?}");
    // A match needs room for itself, and for a character on either side.
    let needed = longest.filter(|_| delivery.drains).map_or(usize::MAX, |most| most as usize + 3);
    delivery.check(
        &Vec::from_iter(pieces.into_iter().flatten()),
        &whole,
        input.len().min(needed),
        case,
    );
}

pub fn with_streamed(image: &Image, f: impl FnOnce(&Streamed<'_>)) {
    let before_items = image.for_streams.clone().unwrap();
    with_lexer(image, |program| {
        let callbacks = Callbacks::None;
        f(&Streamed {
            program,
            before_items: &before_items,
            groups_look_ahead: false,
            groups_ask: false,
            callbacks,
        })
    });
}

/// `Stream::token`, with `None` for an error of the stream.
pub fn next_token(stream: &mut AnyStream, lexer: &Streamed<'_>) -> Option<Option<Token>> {
    let (reading, buffer) = stream.parts();
    let token = reading.token(lexer, buffer, |token, _, _| Some(token.rule));
    Some(reading.or_lost::<_, ()>(token)?.ok().map(|rule| (rule, span(stream).0..span(stream).1)))
}
