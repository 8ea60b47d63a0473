use regular_dfa::{Dfa, regular};

const _: Dfa = regular!(regex(r"(a)\1"));
const _: Dfa = regular!(regex("(?P<x>a)(?P=x)"));
const _: Dfa = regular!(regex("[a-"));
const _: Dfa = regular!(regex(r"\p{Elvish}"));
const _: Dfa = regular!(regex(r"(?-u)\xFF"));
const _: Dfa = regular!(regex(br"(?u:\b)\xFF"));
const _: Dfa = regular!(regex(b"a"), alphabet = "é");

fn main() {}
