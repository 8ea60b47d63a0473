//! A template language with two modes, and `bump` and `morph` at every position.

use std::ops::Range;
use std::panic::catch_unwind;

use logos::Logos;

use crate::inputs;

#[derive(Logos, regular_dfa::Lexer, Clone, Copy, Debug, PartialEq)]
enum Outside {
    #[token("{{")]
    #[regular(literal("{{"))]
    Open,
    #[regex(r"[^{]+|\{")]
    #[regular(regex(r"[^{]+|\{"))]
    Text,
}

#[derive(Logos, regular_dfa::Lexer, Clone, Copy, Debug, PartialEq)]
#[logos(skip " +")]
#[regular(skip = regex(" +"))]
enum Inside {
    #[token("}}")]
    #[regular(literal("}}"))]
    Close,
    #[regex("[a-zé]+")]
    #[regular(regex("[a-zé]+"))]
    Name,
    #[regex("[^a-zé ]")]
    #[regular(regex("[^a-zé ]"))]
    Sign,
}

const TEXT: &str = "Dear {{ né.name | upper }}, a { is text.{{x}}\n";

macro_rules! both_modes {
    ($lexer:expr, $token:expr) => {{
        let (mut outside, mut all): (_, Vec<(String, Range<usize>)>) = ($lexer, Vec::new());
        while let Some(token) = outside.next().map($token) {
            all.push((format!("{token:?}"), outside.span()));
            if token == Outside::Open {
                let mut inside = outside.morph::<Inside>();
                while let Some(token) = inside.next().map($token) {
                    all.push((format!("{token:?}"), inside.span()));
                    if token == Inside::Close {
                        break;
                    }
                }
                outside = inside.morph();
            }
        }
        all
    }};
}

#[test]
fn the_tokens_of_both_modes_are_those_of_logos() {
    for input in inputs(TEXT) {
        assert_eq!(
            both_modes!(Outside::lex(&input), |item| item.0.unwrap()),
            both_modes!(Outside::lexer(&input), Result::unwrap)
        );
    }
    assert_eq!(both_modes!(Outside::lex(TEXT), |item| item.0.unwrap())[2], ("Name".into(), 8..11));
}

#[test]
fn bump_and_morph_work_after_every_token_of_a_long_input() {
    let input = TEXT.repeat(25);
    let (mut ours, mut theirs) = (Inside::lex(&input), Inside::lexer(&input));
    while ours.next().map(|item| item.0.ok()) == theirs.next().map(Result::ok)
        && !theirs.remainder().is_empty()
    {
        assert_eq!((ours.slice(), ours.remainder()), (theirs.slice(), theirs.remainder()));
        let same = |item: (Result<_, _>, _)| (item.0.ok(), item.1);
        assert!(
            ours.clone().morph::<Outside>().map(same).eq(theirs
                .clone()
                .morph::<Outside>()
                .spanned()
                .map(|item| (item.0.ok(), item.1)))
        );
        for bytes in [0, 1, 2, 70, 600]
            .into_iter()
            .filter(|&bytes| theirs.remainder().is_char_boundary(bytes))
        {
            let (mut ours, mut theirs) = (ours.clone(), theirs.clone());
            ours.bump(bytes);
            theirs.bump(bytes);
            let expected: Vec<_> = theirs.spanned().map(|item| (item.0.ok(), item.1)).collect();
            assert!(ours.clone().map(|item| (item.0.ok(), item.1)).eq(expected.iter().cloned()));
            assert_eq!(ours.count(), expected.len());
        }
    }
    assert_eq!(ours.span().end, input.len());
}

#[test]
fn a_bump_past_the_end_or_into_a_character_is_refused() {
    for (bytes, is_refused) in [(1, true), (2, false), (3, true), (usize::MAX, true)] {
        assert_eq!(catch_unwind(|| Inside::lex("é").bump(bytes)).is_err(), is_refused);
        assert_eq!(catch_unwind(|| Inside::lexer("é").bump(bytes)).is_err(), is_refused);
    }
}
