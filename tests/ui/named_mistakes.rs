use regular_dfa::{Dfa, assert_equivalent, language, regular};

language!(word = literal("abc"););
language!(broken = regex("[a-"););

// The definition is right, and this use of it is not.
const _: Dfa = regular!(word!(), alphabet = "ab");

// A mistake in a definition is reported there alone.
assert_equivalent!(broken!(), "a");

fn main() {}
