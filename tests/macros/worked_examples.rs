//! Classic course examples. Their state counts and word counts come from automata-lib.

use regular_dfa::{Dfa, assert_equivalent, regular, to_regex};
use regular_dfa_automata::Context;
use regular_dfa_automata::conversions::closure::Closure;
use regular_dfa_automata::conversions::determinize::determinize_with_subsets;
use regular_dfa_automata::conversions::remove_epsilon::remove_epsilon;
use regular_dfa_automata::models::machine::{Machine, Word};
use regular_dfa_automata::models::nfa::Nfa;

fn check(dfa: Dfa, alphabet: &str, states: usize, words_by_length: &[usize]) {
    assert_eq!(dfa.state_count(), states);
    let mut words = vec![String::new()];
    for (length, &expected) in words_by_length.iter().enumerate() {
        assert_eq!(
            words.iter().filter(|word| dfa.accepts(word)).count(),
            expected,
            "length {length}"
        );
        words = words
            .iter()
            .flat_map(|word| alphabet.chars().map(move |c| format!("{word}{c}")))
            .collect();
    }
}

fn nfa(start: &str, moves: &[[&str; 3]]) -> Nfa {
    let mut machine = Machine::default();
    let start = machine.state(start);
    machine.start(start);
    for &[from, label, to] in moves {
        let (from, to) = (machine.state(from), machine.state(to));
        let word = Word::text(if label == "eps" { "" } else { label.trim_matches('\'') });
        machine.add_move(from, &word, to, &mut Context::default()).unwrap();
    }
    machine.finish()
}

/// Checks an automaton through the macro, and gives it as the pipeline's `Nfa`.
macro_rules! automaton {
    (
        $alphabet:literal, subsets $subsets:literal, states $states:literal, words $words:expr,
        start $start:tt, accept [$($accept:tt)*], $($from:tt $label:tt $to:tt,)*
    ) => {{
        let dfa = regular!(nfa { start: $start; accept: $($accept),*; $($from, $label => $to;)* });
        check(dfa, $alphabet, $states, &$words);
        let nfa = nfa(stringify!($start), &[$([stringify!($from), stringify!($label), stringify!($to)]),*]);
        assert_eq!(determinize_with_subsets(&nfa, &mut Context::default()).unwrap().1.len(), $subsets);
        nfa
    }};
}

#[test]
fn no_110() {
    check(regular!("(0+10)*1*"), "01", 3, &[1, 2, 4, 7, 12, 20, 33, 54, 88, 143, 232, 376, 609]);
}

#[test]
fn zeros_by_five() {
    check(
        regular!("(1 + 01*01*01*01*0)*"),
        "01",
        5,
        &[1, 1, 1, 1, 1, 2, 7, 22, 57, 127, 254, 474, 859],
    );
}

#[test]
fn tenth_from_right() {
    check(regular!("(0+1)*1(0+1)^9"), "01", 1024, &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 512, 1024, 2048]);
}

#[test]
fn eliminated() {
    check(
        regular!("(1+00(10)*0+(00(10)*11+01)(0+1(10)*11)*1(10)*0)*"),
        "01",
        4,
        &[1, 1, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024],
    );
}

#[test]
fn four_state_dfa() {
    automaton! {
        "01", subsets 4, states 4, words [1, 1, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024],
        start p, accept [p],
        p '0' s, p '1' p, q '0' p, q '1' s, r '0' r, r '1' q, s '0' q, s '1' r,
    };
}

#[test]
fn even_zeros() {
    automaton! {
        "01", subsets 2, states 2, words [1, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048],
        start q0, accept [q0],
        q0 '0' q1, q0 '1' q0, q1 '0' q0, q1 '1' q1,
    };
}

#[test]
fn zero_or_zero_one() {
    automaton! {
        "01", subsets 2, states 2, words [1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233],
        start i, accept [i],
        i '0' i, i '0' p, p '1' i,
    };
}

#[test]
fn yes_aba() {
    automaton! {
        "ab", subsets 6, states 4, words [0, 0, 0, 1, 4, 11, 27, 63, 142, 312, 673, 1432, 3015],
        start 1, accept [4],
        1 'a' 1, 1 'b' 1, 1 'a' 2, 2 'b' 3, 3 'a' 4, 4 'a' 4, 4 'b' 4,
    };
}

#[test]
fn three_state_lambda() {
    let nfa = automaton! {
        "ab", subsets 3, states 3, words [0, 1, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024],
        start p, accept [q],
        p 'a' q, q eps r, r eps p, r 'b' r,
    };
    let plain = remove_epsilon(&nfa, &mut Context::default()).unwrap();
    assert_eq!(
        (plain.states(), plain.letter_sets().iter().map(|set| set.len()).sum::<usize>()),
        (3, 13)
    );
}

#[test]
fn has_101_or_11() {
    automaton! {
        "01", subsets 6, states 4, words [0, 0, 1, 4, 10, 23, 51, 109, 228, 471, 964, 1960, 3967],
        start q1, accept [q4],
        q1 '0' q1, q1 '1' q1, q1 '1' q2, q2 '0' q3, q2 eps q3, q3 '1' q4, q4 '0' q4, q4 '1' q4,
    };
}

#[test]
fn closure_table() {
    let nfa = automaton! {
        "ab", subsets 2, states 2, words [0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048],
        start 0, accept [4],
        0 eps 1, 1 'a' 2, 1 'a' 3, 2 'b' 3, 2 eps 1, 3 'a' 4, 3 eps 2, 3 eps 4,
    };
    let closures: Vec<_> = (0..5).map(|state| Closure::new(&nfa).sorted(&[state])).collect();
    assert_eq!(closures, [&[0, 1][..], &[1], &[1, 2], &[1, 2, 3, 4], &[4]]);
}

#[test]
fn even_a_then_even_b() {
    automaton! {
        "ab", subsets 5, states 4, words [1, 2, 3, 8, 14, 32, 60, 128, 248, 512, 1008, 2048, 4064],
        start ea, accept [ea eb],
        ea 'a' oa, ea 'b' ea, oa 'a' ea, oa 'b' oa, eb 'a' eb, eb 'b' ob, ob 'a' ob, ob 'b' eb,
        ea eps eb,
    };
}

#[test]
fn a_b_c() {
    automaton! {
        "abc", subsets 3, states 3, words [1, 3, 6, 10, 15, 21, 28, 36, 45],
        start q0, accept [q2],
        q0 'a' q0, q0 eps q1, q1 'b' q1, q1 eps q2, q2 'c' q2,
    };
}

#[test]
fn second_from_right() {
    automaton! {
        "01", subsets 4, states 4, words [0, 0, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048],
        start q0, accept [q2],
        q0 '0' q0, q0 '1' q0, q0 '1' q1, q1 '0' q2, q1 '1' q2,
    };
}

#[test]
fn reversed_by_five() {
    automaton! {
        "01", subsets 20, states 5, words [1, 1, 1, 2, 4, 7, 13, 26, 52, 103, 205, 410, 820],
        start q30, accept [q00 q10 q20 q30],
        q00 '0' q10, q00 '1' q12, q01 '0' q11, q01 '1' q13, q02 '0' q12, q02 '1' q14, q03 '0' q13,
        q03 '1' q10, q04 '0' q14, q04 '1' q11, q10 '0' q20, q10 '1' q24, q11 '0' q21, q11 '1' q20,
        q12 '0' q22, q12 '1' q21, q13 '0' q23, q13 '1' q22, q14 '0' q24, q14 '1' q23, q20 '0' q30,
        q20 '1' q33, q21 '0' q31, q21 '1' q34, q22 '0' q32, q22 '1' q30, q23 '0' q33, q23 '1' q31,
        q24 '0' q34, q24 '1' q32, q30 '0' q00, q30 '1' q01, q31 '0' q01, q31 '1' q02, q32 '0' q02,
        q32 '1' q03, q33 '0' q03, q33 '1' q04, q34 '0' q04, q34 '1' q00,
    };
}

#[test]
fn two_zeros_in_five() {
    automaton! {
        "01", subsets 31, states 15, words [1, 2, 4, 8, 16, 26, 48, 89, 165, 305, 561, 1034, 1908],
        start w, accept [w w0 w1 w00 w01 w10 w11 w000 w001 w010 w011 w100 w101 w110 w111 w0000
        w0001 w0010 w0011 w0100 w0101 w0110 w0111 w1000 w1001 w1010 w1011 w1100 w1101 w1110
        w1111],
        w '0' w0, w '1' w1, w0 '0' w00, w0 '1' w01, w1 '0' w10, w1 '1' w11, w00 '0' w000,
        w00 '1' w001, w01 '0' w010, w01 '1' w011, w10 '0' w100, w10 '1' w101, w11 '0' w110,
        w11 '1' w111, w000 '0' w0000, w000 '1' w0001, w001 '0' w0010, w001 '1' w0011,
        w010 '0' w0100, w010 '1' w0101, w011 '0' w0110, w011 '1' w0111, w100 '0' w1000,
        w100 '1' w1001, w101 '0' w1010, w101 '1' w1011, w110 '0' w1100, w110 '1' w1101,
        w111 '0' w1110, w111 '1' w1111, w0000 '0' w0000, w0000 '1' w0001, w0001 '0' w0010,
        w0001 '1' w0011, w0010 '0' w0100, w0010 '1' w0101, w0011 '0' w0110, w0011 '1' w0111,
        w0100 '0' w1000, w0100 '1' w1001, w0101 '0' w1010, w0101 '1' w1011, w0110 '0' w1100,
        w0110 '1' w1101, w0111 '0' w1110, w1000 '0' w0000, w1000 '1' w0001, w1001 '0' w0010,
        w1001 '1' w0011, w1010 '0' w0100, w1010 '1' w0101, w1011 '0' w0110, w1100 '0' w1000,
        w1100 '1' w1001, w1101 '0' w1010, w1110 '0' w1100,
    };
}

#[test]
fn no_aba() {
    check(
        regular!(!"Σ*abaΣ*", alphabet = "ab"),
        "ab",
        3,
        &[1, 2, 4, 7, 12, 21, 37, 65, 114, 200, 351, 616, 1081],
    );
}

#[test]
fn begins_and_ends_01() {
    check(
        regular!("01Σ*" & "Σ*01", alphabet = "01"),
        "01",
        5,
        &[0, 0, 1, 0, 1, 2, 4, 8, 16, 32, 64, 128, 256],
    );
}

#[test]
fn begins_or_ends_01() {
    check(
        regular!("01Σ*" | "Σ*01", alphabet = "01"),
        "01",
        6,
        &[0, 0, 1, 4, 7, 14, 28, 56, 112, 224, 448, 896, 1792],
    );
}

#[test]
fn four_state_dfa_comes_back_no_longer_than_eliminated() {
    macro_rules! with_machine {
        ($name:ident, $($rest:tt)*) => {
            $name!(dfa {
                start: p; accept: p;
                p, '0' => s; p, '1' => p; q, '0' => p; q, '1' => s;
                r, '0' => r; r, '1' => q; s, '0' => q; s, '1' => r;
            }, $($rest)*)
        };
    }
    with_machine!(assert_equivalent, "(1+00(10)*0+(00(10)*11+01)(0+1(10)*11)*1(10)*0)*");
    with_machine!(assert_equivalent, "(1+0(0+10*1)(1(0+10*1))*0)*");
    assert_eq!(with_machine!(to_regex, syntax = textbook), "(1+0(0+10*1)(1(0+10*1))*0)*");
}
