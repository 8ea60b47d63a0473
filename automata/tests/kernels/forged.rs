//! Safe code can hand the hidden constructors any bytes. The matchers may then answer anything,
//! but must stay inside their tables: a panic fails here, and a stray read fails under valgrind.

use std::ops::Range;

use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers;
use regular_dfa_automata::{matchers::lexer, matchers::search};

use crate::support::load::{
    with_captures, with_dfa, with_images, with_lexer, with_nfa, with_searcher,
};
use crate::support::oracle::{live_input, tokens};
use crate::support::stream::{AnyStream, next_token, with_streamed};
use crate::support::{Dice, cx, regex};
use crate::{CASES, searches};
use regular_dfa_automata::matchers::captures;
use regular_dfa_automata::matchers::search::Engine;

fn forge(image: &Image, dice: &mut Dice) -> Image {
    let mut forged = image.clone();
    let records = &mut forged.records;
    for _ in 0..dice.below(4) {
        let value = [0, 1, 3, 17, 255, 70_000, u32::MAX - 1, u32::MAX][dice.below(8)];
        let record = dice.below(records.len());
        records[record].values[dice.below(2)] = value;
    }
    for bytes in [&mut forged.portable, &mut forged.fast] {
        match dice.below(4) {
            0 => bytes.truncate(dice.below(bytes.len() + 1)),
            1 => bytes.iter_mut().filter(|_| dice.below(8) == 0).for_each(|byte| *byte = !*byte),
            _ => {}
        }
    }
    forged
}

/// Questions inside each other, and lanes that back up, that have answers and that mark places. Each has a match.
fn with_look_around() -> [(String, &'static str); 4] {
    [
        (r"(?<!a\w)(\w+?)(?=(?:.(?!x.y))*!)\w?", "né, so!"),
        (r"\w+|(\s+)(?!\S)|\s+", "né"),
        (r"(?<=\w\w)(.+?)(?=\s*\w\w)", "né, so!"),
        (r"(?<!\w\w)()(?=.\s)", "né "),
    ]
    .map(|(pattern, needle)| (pattern.into(), needle))
}

#[test]
fn forged_tables_never_read_out_of_bounds() {
    let mut dice = Dice(3);
    let mut wrong_answers = 0;
    for &(kernel, pattern) in CASES {
        let language = regex(pattern);
        let minimal = language.minimal(&mut cx()).unwrap();
        let input = live_input(minimal, 700, &mut dice);
        let rules = lexer::combine(std::slice::from_ref(&language), &mut cx()).unwrap();
        let images = [
            matchers::dfa::image(minimal, Plan::Only(kernel), &mut cx()).unwrap(),
            matchers::nfa::image(&language, &mut cx()).unwrap(),
            matchers::search::image(
                &search::build(&language, false, &mut cx()).unwrap(),
                Plan::Best,
            )
            .unwrap(),
            matchers::lexer::image(&rules, 1, Plan::Best, &mut cx()).unwrap(),
        ];
        let answers = |image: &Image| {
            let whole = with_dfa(image, |dfa| {
                let mut run = dfa.run();
                run.feed(&input);
                run.push(0xE2);
                (dfa.accepts(&input), dfa.check(&input), dfa.longest_prefix(&input), run.is_dead())
            });
            let short = &input[..input.len().min(100)];
            let simulated = with_nfa(image, |nfa| nfa.accepts(&short[..short.len().min(12)]));
            let found = with_searcher(image, |searcher| {
                searcher.find_iter(short).map(|m| m.as_bytes().len()).max()
            });
            (whole, simulated, found, with_lexer(image, |lexer| tokens(lexer, short)))
        };
        for image in &images {
            let honest = answers(image);
            wrong_answers +=
                (0..25).filter(|_| answers(&forge(image, &mut dice)) != honest).count();
        }
    }
    assert!(wrong_answers > 200, "only {wrong_answers} forgeries reached a matcher");
}

#[test]
fn forged_searches_and_groups_never_read_out_of_bounds() {
    let (mut dice, mut wrong_answers) = (Dice(4), 0);
    for (ref pattern, needle) in searches().map(|own| (own.1, own.2)).chain(with_look_around()) {
        let (language, haystack) =
            (regex(pattern), format!("{needle} é{}{needle}", " ".repeat(70)));
        let search =
            search::image(&search::build(&language, false, &mut cx()).unwrap(), Plan::Best)
                .unwrap();
        let answers = |image: &Image| {
            let mut slots = [0; 4];
            with_captures(image, |groups| {
                groups.fill(haystack.as_bytes(), 0, needle.len(), &mut slots)
            });
            (
                slots,
                with_searcher(image, |searcher| {
                    (searcher.is_match(&haystack), searcher.find_iter(&haystack).take(200).count())
                }),
            )
        };
        let groups = [Engine::Table, Engine::Simulation].map(|engine| {
            captures::of_search(language.pattern().unwrap(), engine, Plan::Best, &mut cx())
                .unwrap()
                .0
        });
        for image in groups.iter().chain([&search]) {
            let honest = answers(image);
            wrong_answers +=
                (0..20).filter(|_| answers(&forge(image, &mut dice)) != honest).count();
        }
    }
    assert!(wrong_answers > 50, "only {wrong_answers} forgeries reached a matcher");
}

/// The spans of the items that a small stream gives, or of the first few if it never ends.
fn spans(input: &[u8], mut has_item: impl FnMut(&mut AnyStream) -> bool) -> Vec<Range<u64>> {
    let (mut stream, mut spans) = (AnyStream::new(vec![0; 48]), Vec::new());
    for chunk in input.chunks(37).chain([&[][..]]) {
        if stream.feed_some(chunk) == 0 {
            stream.close();
        }
        while spans.len() < 200 && has_item(&mut stream) {
            spans.push(stream.span());
        }
    }
    spans
}

#[test]
fn forged_streams_never_read_out_of_bounds() {
    let (mut dice, mut wrong_answers) = (Dice(5), 0);
    for (ref pattern, needle) in
        searches().step_by(3).map(|own| (own.1, own.2)).chain(with_look_around())
    {
        let (language, haystack) =
            (regex(pattern), format!("{needle} é{}{needle}", " ".repeat(70)));
        let built = search::build(&language, false, &mut cx()).unwrap();
        let search = search::image(&built, Plan::Best).unwrap();
        let stream = search::stream::image(&language, &search, (Engine::Best, Plan::Best)).unwrap();
        let answers = |search: &Image, stream: &Image| {
            let (input, mut table) = (haystack.as_bytes(), search.clone());
            table.for_streams.get_or_insert_default();
            let mut all = with_images(search, stream, |regex| {
                spans(input, |own| own.search(&regex).is_some())
            });
            with_streamed(&table, |lexer| {
                all.extend(spans(input, |own| next_token(own, lexer).is_some()))
            });
            with_lexer(&table, |table| {
                all.extend(spans(input, |own| {
                    let (reading, buffer) = own.parts();
                    reading.cut(table, None, buffer).is_some()
                }));
            });
            all
        };
        let honest = answers(&search, &stream);
        for _ in 0..10 {
            let (search, stream) = (forge(&search, &mut dice), forge(&stream, &mut dice));
            wrong_answers += usize::from(answers(&search, &stream) != honest);
        }
    }
    assert!(wrong_answers > 20, "only {wrong_answers} forgeries reached a stream");
}
