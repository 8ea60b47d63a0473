//! Frames and values against a search that tries each place with the minimal DFA.

use proptest::prelude::*;
use proptest::sample::select;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::parse::prefix;
use regular_dfa_automata::models::dfa::Dfa;
use regular_dfa_runtime::parse::prefix::{Form, Terminator};

use super::inputs;
use crate::generate::{self, seeded};
use crate::support::load::with_lexer;
use crate::support::oracle::verdict;
use crate::support::stream::{Delivery, span};
use crate::support::{Dice, cx, regex};

type Span = (usize, usize);

/// The longest matches that are not empty, and the runs between them, each with whether it is a match.
fn parts(dfa: &Dfa, input: &[u8]) -> Vec<(bool, Span)> {
    let (mut parts, mut at) = (Vec::<(bool, Span)>::new(), 0);
    while at < input.len() {
        let length = verdict(dfa, &input[at..]).longest_prefix.unwrap_or(0);
        match parts.last_mut() {
            Some((false, (_, end))) if length == 0 => *end += 1,
            _ => parts.push((length > 0, (at, at + length.max(1)))),
        }
        at += length.max(1);
    }
    parts
}

fn check_frames(form: Form, dfa: &Dfa, inputs: &[Vec<u8>], dice: &mut Dice) {
    for input in inputs {
        let frames =
            Vec::from_iter(parts(dfa, input).into_iter().filter(|own| !own.0).map(|own| own.1));
        for delivery in Delivery::several(input.len(), dice) {
            let items = delivery.items(input, |stream| {
                let (reading, buffer) = stream.parts();
                let frame = reading.frame(Terminator { identity: 1, form }, buffer);
                let frame = reading.or_lost::<_, ()>(frame)?;
                let (frame, (start, end)) =
                    (frame.ok().map(|range| buffer[range].to_vec()), span(stream));
                assert!(frame.as_ref().is_none_or(|frame| *frame == input[start..end]));
                Some(frame.map(|_| (start, end)))
            });
            let case = input.escape_ascii().to_string();
            delivery.check(&items, &frames, input.len(), &case);
            // Each frame is given as it is, or as one overflow if it does not fit with its terminator.
            if let (Form::Word(word), true) = (form, delivery.capacity > 4 && !delivery.loses) {
                let fits = |&(start, end): &Span| end - start + word.len() <= delivery.capacity;
                let is_right = |(item, frame): (&Option<Span>, &Span)| {
                    item.map_or(!fits(frame), |own| own == *frame)
                };
                assert!(
                    items.len() == frames.len() && items.iter().zip(&frames).all(is_right),
                    "{case} by {delivery:?}"
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn frames_are_those_of_the_whole_input(
        pattern in prop_oneof![generate::regex(0), select(&[r"\r\n", r"\r?\n", r"\r\n?", r"\n", "aab", "aa", "aba", "☃", "ab", " +"][..]).prop_map(str::to_owned)],
        plan in select(&[Plan::Best, Plan::Portable][..]),
        inputs in inputs(),
        seed: u64,
    ) {
        let (language, dice) = (regex(&pattern), &mut Dice(seed));
        let dfa = language.minimal(&mut cx()).unwrap();
        prop_assume!(dfa.shortest_length().is_some_and(|length| length > 0));
        match prefix::Terminator::new(&language, plan, &mut cx()).unwrap() {
            prefix::Terminator::Word(word) => check_frames(Form::Word(word.leak()), dfa, &inputs, dice),
            prefix::Terminator::Table(image) => with_lexer(&image, |table| check_frames(Form::Table(table), dfa, &inputs, dice)),
        }
    }

    #[test]
    fn values_and_noise_are_those_of_the_whole_input(
        pattern in generate::regex(0),
        plan in select(&[Plan::Best, Plan::Portable][..]),
        inputs in inputs(),
        seed: u64,
    ) {
        let language = regex(&pattern);
        let dfa = language.minimal(&mut cx()).unwrap();
        with_lexer(&prefix::image(dfa, plan, &mut cx()).unwrap(), |table| {
            for input in &inputs {
                for delivery in Delivery::several(input.len(), &mut Dice(seed)) {
                    let items = delivery.items(input, |stream| {
                        let (reading, buffer) = stream.parts();
                        let value = reading.cut(table, None, buffer);
                        let text = reading.or_lost::<_, ()>(value)?.ok().map(|range| &buffer[range]);
                        let is_value = text.map(|text| verdict(dfa, text).longest_prefix == Some(text.len()));
                        Some(is_value.map(|is_value| (is_value, span(stream))))
                    });
                    delivery.check(&items, &parts(dfa, input), input.len(), &input.escape_ascii().to_string());
                }
            }
        });
    }
}
