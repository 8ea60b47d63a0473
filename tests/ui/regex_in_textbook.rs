use regular_dfa::{Dfa, regular};

const _: Dfa = regular!("[a-z]+");
const _: Dfa = regular!("a+");
const _: Dfa = regular!("a.b");
const _: Dfa = regular!("^ab");
const _: Dfa = regular!(r"\d*");
const _: Dfa = regular!("a+b|c");
const _: Dfa = regular!("a*&b*");
const _: Dfa = regular!("abababababababababababababababababababababababababababababab?cdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcd");

fn main() {}
