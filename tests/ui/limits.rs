use regular_dfa::{Dfa, regular};

const _: Dfa = regular!("(0+1)*1(0+1)^40");
const _: Dfa = regular!("(0+1)*1(0+1)^9", max_states = 1_023);
const _: Dfa = regular!(regex(r"\w+"), max_bytes = 100);
const _: Dfa = regular!("a^99999999999999999999");
const _: Dfa = regular!(regex("((a{1000}){1000}){1000}"));

fn main() {}

const _: regular_dfa::Nfa = regular_dfa::regular_nfa!("(0+1)*1(0+1)^2047");
