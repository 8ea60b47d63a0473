use regular_dfa::{Dfa, regular};

const _: Dfa = regular!("");
const _: Dfa = regular!("(ab");
const _: Dfa = regular!("ab)");
const _: Dfa = regular!("a()");
const _: Dfa = regular!("*a");
const _: Dfa = regular!("a^b");
const _: Dfa = regular!("a∩b");
const _: Dfa = regular!("¬a");
const _: Dfa = regular!("a+∈");
const _: Dfa = regular!("Σ*");
const _: Dfa = regular!("abc", alphabet = "ab");
const _: Dfa = regular!(b"ab");

fn main() {}
