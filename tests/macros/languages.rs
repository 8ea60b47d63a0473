//! What the notations, the operators and the options mean. Most claims are checked at compile time.

use regular_dfa::{
    assert_disjoint, assert_equivalent, assert_subset, regular, regular_nfa, to_dot, to_regex,
};

// Textbook notation.
assert_equivalent!("a + b ∪ c ⋃ d", regex("[a-d]"));
assert_equivalent!("a | b", regex("[ab]"));
assert_equivalent!("a·b∘c⋅d\u{A0}e\u{200B}\n f", regex("abcdef"));
assert_equivalent!("a* b∗ c^* d^+ e⁺ f^{+}", regex("a*b*c*d+e+f+"));
assert_equivalent!("a^12 b^{2}3 c¹⁰ d^2 1 e^0", regex("a{12}bb3c{10}dd1"));
assert_equivalent!("εϵλΛ𝜀𝜖ɛ𝜆", regex(""));
assert_equivalent!("∅+ϕ+φ+Φ+ø+Ø+a", "a");
assert_equivalent!("Σ∑", regex("[xy]{2}"), alphabet = "xy");
assert_equivalent!(r"\+\ \ε\.\\-,é", regex(r"\+ ε\.\\-,é"));

// Operators, with Rust's precedence.
assert_equivalent!("a" | "b" & "c", "a");
assert_equivalent!("a+b" - "a" & "a", "∅");
assert_equivalent!("a" ^ "a" | "a", "a");
assert_equivalent!("a" ^ "a" & "b", "a");
assert_equivalent!("a+b+c" - "a" - "b", "c");
assert_equivalent!(!"a" & "a+b", "b");
assert_equivalent!(let x = "ab"; let x = concat(x, reverse(x),); star(x), "(abba)*");
assert_equivalent!(!"∅", regex("(?s:.)*"));
assert_equivalent!(!regex(b"a"), regex(b"(?s:|[^a]|..+)"));
assert_equivalent!(regex(r"\w+"), "(a+1)^+", alphabet = "a1-");
assert_equivalent!(concat("é", regex(b"\xFF")), regex(br"\xC3\xA9\xFF"));
assert_equivalent!(!"a*", regex(br"a*\xFF[a\xFF]*"), alphabet = b"a\xFF");
assert_subset!("aa", "a*");
assert_disjoint!("a", regex(r"\d"),);

// Automata.
assert_equivalent!(
    nfa {
        states: 0, loop, start, unused;
        start: 0, start;
        accept: loop;
        0, "ab" | '0'..='9' => {loop, start};
        start, ε => loop;
        loop, 'x' | λ => loop
    },
    regex("(ab|[0-9])?x*")
);
assert_equivalent!(dfa { start: p; accept: q; p, b'\xFE'..=b'\xFF' | 'a' => q; }, regex(br"[a\xFE\xFF]"));
assert_equivalent!(dfa { start: p; accept: q; p, "get" => q; p, "go" => q; }, "get+go");
assert_equivalent!(dfa { start: p; accept: ; }, "∅");
assert_equivalent!(dfa { start: p; accept: p; }, "ε");

#[test]
fn a_regex_judges_the_whole_input() {
    let dfa = regular!(regex("2|20"));
    assert!(dfa.accepts("20") && !dfa.accepts("200"));
}

#[test]
fn fragments_of_a_users_macro_group_like_parentheses() {
    macro_rules! without {
        ($language:expr, $word:literal, $option:ident) => {
            regular!($language - regex($word), $option = "abc")
        };
    }
    let dfa = without!("a" | "b", "a", alphabet);
    assert!(!dfa.accepts("a") && dfa.accepts("b"));
}

#[test]
fn options_are_inclusive_bounds() {
    assert_eq!(regular!("(0+1)*1(0+1)^9", max_states = 1_024).state_count(), 1024);
    assert_eq!(regular!("(0+10)*1*", max_bytes = 8).table_bytes(), 8);
}

#[test]
fn the_empty_language_has_no_states() {
    let none = regular!("∅");
    assert_eq!(
        (none.state_count(), none.run().is_dead(), none.longest_prefix("")),
        (0, true, None)
    );
    assert!(regular_nfa!("∅").run().is_dead());
}

#[test]
fn an_nfa_takes_operators_without_a_dfa() {
    let nfa = regular_nfa!("(0+1)*1(0+1)^39" & "0(0+1)*" - regex(".*00"));
    assert!(nfa.accepts(format!("0{}", "1".repeat(40))));
    assert!(!nfa.accepts("1".repeat(41)) && !nfa.accepts(format!("0{}00", "1".repeat(40))));
}

#[test]
fn an_nfa_holds_2048_states() {
    let nfa = regular_nfa!("(0+1)*1(0+1)^2046");
    let word = format!("01{}", "0".repeat(2046));
    assert!(nfa.accepts(&word) && !nfa.accepts(word + "0"));
}

#[test]
fn expressions_are_readable_and_the_regex_crate_reads_them() {
    assert_eq!(to_regex!("a*"), "a*");
    assert_eq!(to_regex!("(0+1)*1(0+1)^20"), "[01]*1[01]{20}");
    assert_eq!(to_regex!(regex(r"\w{1,64}")), r"\w{1,64}");
    assert_eq!([to_regex!("ε", syntax = textbook), to_regex!("∅", syntax = textbook)], ["ε", "∅"]);
    let name = regex::Regex::new(concat!("^(?:", to_regex!(regex("[a-z]+") - "if"), ")$")).unwrap();
    assert_eq!(["i", "if", "ifs"].map(|word| name.is_match(word)), [true, false, true]);
}

#[test]
fn dot_escapes_its_labels() {
    assert!(to_dot!(r#""+\\"#).contains(r#"0 -> 1 [label="\",\\"];"#));
}
