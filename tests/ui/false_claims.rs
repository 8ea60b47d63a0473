use regular_dfa::{assert_disjoint, assert_equivalent, assert_subset};

assert_equivalent!("(0+1)*", "(0+10)*1*");
assert_equivalent!("a^+", "a*");
assert_subset!(regex("[^b-y]"), "a");
assert_disjoint!(regex(br"[\xF0-\xFF]"), regex(b"."));
assert_subset!("a");

fn main() {}
