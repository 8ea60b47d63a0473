//! Random patterns, automata and inputs.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use regular_dfa_automata::models::nfa::{Label, Nfa};
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};

/// `PROPERTY_SCALE=100` runs a hundred times as many cases.
pub fn seeded(cases: u32) -> ProptestConfig {
    let scale: u32 = std::env::var("PROPERTY_SCALE").map_or(1, |scale| scale.parse().unwrap());
    ProptestConfig {
        cases: cases * scale,
        max_global_rejects: 1024 * scale,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    }
}

const REPEATS: &[&str] = &["*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,3}?", "{2,}"];

const LOOKS: &[&str] = &[
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?Rm:^)",
    "(?Rm:$)",
    r"\b",
    r"\B",
    r"(?-u:\b)",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
];

fn regex_of(atoms: &'static [&'static str], looks: u32) -> impl Strategy<Value = String> {
    let atom = prop_oneof![8 => select(atoms), looks => select(LOOKS)].prop_map(str::to_owned);
    atom.prop_recursive(4, 14, 3, |inner| {
        prop_oneof![
            3 => vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            2 => vec(inner.clone(), 2..4).prop_map(|parts| format!("(?:{})", parts.join("|"))),
            3 => (inner, select(REPEATS)).prop_map(|(body, repeat)| format!("(?:{body}){repeat}")),
        ]
    })
}

pub fn text_regex(looks: u32) -> impl Strategy<Value = String> {
    const ATOMS: &[&str] = &[
        "a", "a", "b", "ab", "é", "☃", "", " ", "[ab]", "[^a]", ".", r"\d", r"\s", "(?i:k)",
        "[а-я]", r"\n", "𝛃",
    ];
    regex_of(ATOMS, looks)
}

/// A pattern over text or, when it starts with `(?-u)`, over bytes.
pub fn regex(looks: u32) -> impl Strategy<Value = String> {
    const ATOMS: &[&str] = &[
        "a",
        "a",
        "b",
        "ab",
        r"\xC3",
        r"[\x80-\xFF]",
        "",
        " ",
        "[^a]",
        ".",
        r"\w",
        r"\n",
        "(?u:[é☃])",
    ];
    prop_oneof![3 => text_regex(looks), 1 => regex_of(ATOMS, looks).prop_map(|body| format!("(?-u){body}"))]
}

/// A pattern over bytes that has Unicode on. It may be one that is refused.
pub fn unicode_over_bytes() -> impl Strategy<Value = String> {
    (text_regex(1), select(&["", "", "|", r"|.+\bz|"][..]))
        .prop_map(|(body, more)| format!("(?-u)(?u:{body}{more})"))
}

pub fn text(pieces: usize) -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        "a", "a", "a", "b", "b", "ab", "é", "☃", " ", "\n", "\r", "\r\n", "1", "٣", "K",
        "\u{212A}", "я", "𝛃", "_",
    ];
    vec(select(PIECES), 0..=pieces).prop_map(|pieces| pieces.concat())
}

/// Text with malformed and unfinished characters in it.
pub fn bytes() -> impl Strategy<Value = Vec<u8>> {
    const FAULTS: &[&[u8]] = &[
        b"",
        b"",
        b"\xFF",
        b"\x80",
        b"\xC3",
        b"\xE2\x98",
        b"\xF0\x9D",
        b"\xF0\x9D\x9B",
        b"\xC0\x80",
        b"\xE0\x80",
        b"\xE0\x81\xA1",
        b"\xED\xA0",
        b"\xED\xA0\x80",
        b"\xF4\x90",
        b"\xF4\x90\x80\x80",
        b"\xF0\x80\x81\xA1",
        b"\xD0",
    ];
    (text(3), select(FAULTS), text(1))
        .prop_map(|(before, fault, after)| [before.as_bytes(), fault, after.as_bytes()].concat())
}

/// Textbook notation over `a` and `b`.
pub fn textbook() -> impl Strategy<Value = String> {
    select(&["a", "b", "a", "b", "ε", "∅", "ab"][..]).prop_map(str::to_owned).prop_recursive(
        4,
        12,
        3,
        |inner| {
            prop_oneof![
                vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
                vec(inner.clone(), 2..4).prop_map(|parts| format!("({})", parts.join("+"))),
                (inner, select(&["*", "*", "^+", "^2"][..]))
                    .prop_map(|(body, power)| format!("({body}){power}")),
            ]
        },
    )
}

/// An ε-NFA as plain data, where `None` reads nothing.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: u32,
    pub starts: Vec<u32>,
    pub accepting: Vec<u32>,
    pub moves: Vec<(u32, Option<char>, u32)>,
}

pub fn automaton(symbols: &'static [char]) -> impl Strategy<Value = Automaton> {
    (1..7_u32).prop_flat_map(move |states| {
        let moves =
            vec((0..states, proptest::option::weighted(0.8, select(symbols)), 0..states), 0..16);
        (vec(0..states, 1..3), vec(0..states, 0..3), moves).prop_map(
            move |(starts, accepting, moves)| Automaton { states, starts, accepting, moves },
        )
    })
}

impl Automaton {
    pub fn nfa(&self) -> Nfa {
        let mut nfa = Nfa::new(Unit::Text);
        for state in 0..self.states {
            nfa.add_state();
            nfa.tags[state as usize] = self.accepting.contains(&state).into();
        }
        for &(from, symbol, to) in &self.moves {
            nfa.add_move(
                from,
                symbol.map_or(Label::Epsilon, |c| Label::Symbols(SymbolSet::one(c))),
                to,
            );
        }
        nfa.starts = self.starts.clone();
        nfa
    }

    /// Direct simulation, which shares nothing with the pipeline.
    pub fn accepts(&self, word: &str) -> bool {
        let step = |set: u32, symbol: Option<char>| {
            let taken = self.moves.iter().filter(|m| set >> m.0 & 1 != 0 && m.1 == symbol);
            taken.fold(0, |next, m| next | 1 << m.2)
        };
        let close = |set: u32| (0..self.states).fold(set, |set, _| set | step(set, None));
        let start = close(self.starts.iter().fold(0, |set, state| set | 1 << state));
        let end = word.chars().fold(start, |set, c| close(step(set, Some(c))));
        self.accepting.iter().any(|state| end >> state & 1 != 0)
    }
}

/// Every word over `a` and `b` up to a length, shortest first.
pub fn words(longest: u32) -> Vec<String> {
    let word = |number: u32| format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
    (1..2 << longest).map(word).collect()
}

/// Turns some of a pattern's groups into capturing ones, and names some of those.
pub fn with_groups(pattern: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    (pattern, any::<u64>()).prop_map(|(pattern, seed)| {
        let mut parts = pattern.split("(?:");
        let first = parts.next().unwrap().to_owned();
        parts.enumerate().fold(first, |all, (index, part)| match seed >> (2 * index % 64) & 3 {
            0 => format!("{all}(?:{part}"),
            1 => format!("{all}(?<g{index}>{part}"),
            _ => format!("{all}({part}"),
        })
    })
}

/// Counts that overlap, one after another and nested.
pub fn counted() -> impl Strategy<Value = String> {
    let atom = select(&["a", "b", "[ab]", "[ab]", ".", "ab", "a?", "é", r"\b"][..])
        .prop_map(str::to_owned);
    atom.prop_recursive(4, 10, 3, |inner| {
        prop_oneof![
            3 => vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            1 => vec(inner.clone(), 2).prop_map(|parts| format!("(?:{})", parts.join("|"))),
            4 => (inner, 0..3_u32, 0..5_u32, select(&["", "", "?"][..])).prop_map(|(body, min, more, lazy)| match more {
                4 => format!("(?:{body}){{{min},}}{lazy}"),
                _ => format!("(?:{body}){{{min},{}}}{lazy}", min + more),
            }),
        ]
    })
}
