use regular_dfa::{Dfa, regular};

const _: Dfa = regular!(nfa { accept: q; p, 'a' => q; });
const _: Dfa = regular!(nfa { start: p; p, 'a' => q; });
const _: Dfa = regular!(nfa { start: p; accept: qq; p, 'a' => q; });
const _: Dfa = regular!(nfa { states: p; start: p; accept: p; p, 'a' => q; });
const _: Dfa = regular!(nfa { start: p; accept: q; p, a => q; });
const _: Dfa = regular!(nfa { start: p; accept: q; p, 'z'..='a' => q; });
const _: Dfa = regular!(nfa { start: p; accept: q; p, 'é' | b'\xFF' => q; });
const _: Dfa = regular!(nfa { start: p; accept: q; p, 'c' => q; }, alphabet = "ab");
const _: Dfa = regular!(dfa { start: p; accept: q; p, eps => q; });
const _: Dfa = regular!(dfa { start: p; accept: q; p, 'a' => {p, q}; });
const _: Dfa = regular!(dfa {
    start: p;
    accept: q;
    p, 'a'..='z' => p;
    p, 'x' => q;
});

fn main() {}
