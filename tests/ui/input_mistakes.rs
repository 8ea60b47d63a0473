use regular_dfa::{Dfa, regular};

const _: Dfa = regular!();
const _: Dfa = regular!("a" + "b");
const _: Dfa = regular!(PATTERN);
const _: Dfa = regular!(regex(format!("a")));
const _: Dfa = regular!(plus("a"));
const _: Dfa = regular!(star("a", "b"));
const _: Dfa = regular!("a", longest);
const _: Dfa = regular!("a", max_states = 1, max_states = 2);
const _: Dfa = regular!("a", alphabet = 5);
const _: Dfa = regular!(());

const _: &str = regular_dfa::to_regex!("(");

fn main() {}
