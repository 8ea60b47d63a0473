//! The hunt for cliffs: generated patterns on prose, on runs of one class, and on near misses.
//!
//! There are too many for the macros, so each is built while the benchmark runs, in the same way.

#[allow(dead_code, reason = "the tests load other matchers too")]
#[path = "../../automata/tests/support/load.rs"]
mod load;

use std::hint::black_box;

use regular_dfa_automata::Context;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_automata::models::symbols::Unit;

use crate::data::Haystacks;
use crate::inputs::{DIGITS, Dice, LOWER};
use crate::measure::{OURS, Row, Work, code, is_wanted};

const PATTERNS: usize = 2_000;
const LENGTH: usize = 20_000;
const ROUNDS: usize = 3;

/// Each class with some of its members.
const CLASSES: [(&str, &str); 12] = [
    (".", "etaoin shrd"),
    (".", "ab ,"),
    (r"\w", LOWER),
    (r"\d", DIGITS),
    (r"\s", " "),
    (r"\S", "abc/.1"),
    ("[a-z]", LOWER),
    ("[A-Za-z]", "aBcdE"),
    ("[0-9a-f]", "0123456789abcdef"),
    ("[^,]", "etaoin shrd"),
    (r"[\w.-]", "abc.-"),
    ("[ACGT]", "ACGT"),
];
const WORDS: [&str; 14] =
    ["the", "ing", "e", "Holmes", "ERROR", "id", "=", ",", "@", " ", ";", "x", "http", "said"];

/// A part of a pattern, a word that it matches, and the symbols of its class if it has one.
struct Part {
    pattern: String,
    sample: String,
    symbols: Option<&'static str>,
}

fn part(dice: &mut Dice, depth: usize) -> Part {
    let (pattern, sample, symbols) = match dice.below(if depth == 0 { 12 } else { 10 }) {
        0..3 => {
            let word = dice.pick(&WORDS);
            (word.into(), word.into(), None)
        }
        3 => {
            let words = [(); 3].map(|()| dice.pick(&WORDS));
            (format!("(?:{})", words.join("|")), words[0].into(), None)
        }
        4..10 => {
            let (class, symbols) = CLASSES[dice.below(CLASSES.len())];
            let n = [2, 4, 8, 16, 32, 64, 100, 200][dice.below(if depth == 0 { 8 } else { 3 })];
            let (count, length) = match dice.below(8) {
                0 => (format!("{{{n}}}"), n),
                1 => (format!("{{0,{n}}}"), n / 2),
                2 => (format!("{{{},{n}}}", n / 2), n),
                _ => (dice.pick(&["+", "+", "*", "*?", "+?"]).into(), 1 + dice.below(9)),
            };
            let open = dice.pick(&["(", "(?:"]);
            (format!("{open}{class}{count})"), dice.word(symbols, length, length), Some(symbols))
        }
        _ => {
            let [first, second] = [(); 2].map(|()| part(dice, depth + 1));
            let count = dice.pick(&["+", "*", "?", "{1,3}"]);
            let pattern = format!("(?:{}{}){count}", first.pattern, second.pattern);
            (pattern, first.sample + &second.sample, first.symbols)
        }
    };
    Part { pattern, sample, symbols }
}

/// A pattern, a run of one of its classes, and many words that miss it by their last part.
fn case(dice: &mut Dice) -> (String, String, String) {
    let parts: Vec<Part> = (0..2 + dice.below(4)).map(|_| part(dice, 0)).collect();
    let mut pattern = dice.pick(&["", "", "", "", "", "^", r"\b", "(?m)^", "(?i)"]).to_owned();
    pattern.extend(parts.iter().map(|part| &part.pattern[..]));
    pattern += dice.pick(&["", "", "", "", "$", r"\b", "(?m:$)"]);
    if dice.below(5) == 0 {
        pattern += &format!("|{}{}", part(dice, 0).pattern, part(dice, 0).pattern);
    }
    let symbols = parts.iter().find_map(|part| part.symbols).unwrap_or(LOWER);
    let miss: String = parts[..parts.len() - 1].iter().map(|part| &part.sample[..]).collect();
    let misses = dice.pieces(LENGTH, |dice| miss.clone() + dice.pick(&["", "", "! ", "\n"]));
    (pattern, dice.word(symbols, LENGTH, LENGTH), misses)
}

pub fn rows(Haystacks { english, .. }: &Haystacks) -> Vec<Row> {
    let prose: String = english.chars().skip(LENGTH).take(LENGTH).collect();
    let (one_line, lines) = (prose.replace(['\r', '\n'], " "), Vec::from_iter(prose.lines()));
    let (dice, mut rows) = (&mut Dice::new(), Vec::new());
    for (pattern, run, misses) in
        (0..PATTERNS).map(|_| case(dice)).filter(|case| is_wanted(&case.0))
    {
        let theirs = regex::RegexBuilder::new(&pattern).size_limit(1 << 30).build().expect("regex");
        let cx = &mut Context::default();
        let language = regular_dfa_syntax::read::regex::language(&pattern, Unit::Text, cx);
        let built = language.and_then(|language| {
            load::with_regex(&language, (Engine::Best, Plan::Best), cx, |ours| {
                macro_rules! row {
                    ($name:expr, |$regex:ident| $count:expr) => {{
                        let (name, theirs) = (format!("{}: {}", $name, code(&pattern)), &theirs);
                        let our_pass = || {
                            let $regex = ours;
                            $count
                        };
                        let their_pass = || {
                            let $regex = theirs;
                            $count
                        };
                        let answers: [usize; 2] = [our_pass(), their_pass()];
                        assert_eq!(answers[0], answers[1], "{name}");
                        let engines: Vec<crate::measure::Engine<'_>> =
                            vec![(OURS, Box::new(our_pass)), ("regex", Box::new(their_pass))];
                        rows.push(Row::in_rounds(ROUNDS, name, Work::Bytes(LENGTH), engines));
                    }};
                }
                for (name, haystack) in
                    [("one line", &one_line), ("a run", &run), ("near misses", &misses)]
                {
                    row!(name, |regex| regex
                        .find_iter(black_box(haystack))
                        .map(|found| found.start() + found.end())
                        .sum());
                }
                row!("groups in prose", |regex| regex
                    .captures_iter(black_box(&prose))
                    .map(|found| found.get(1).map_or(0, |group| group.end()))
                    .sum());
                row!("each line", |regex| black_box(&lines)
                    .iter()
                    .filter(|&&line| regex.is_match(line))
                    .count());
            })
        });
        built.unwrap_or_else(|error| panic!("{pattern}: {error}"));
    }
    rows
}
