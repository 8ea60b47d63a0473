//! `file("…")` on the sample machines. The command's tests cover the readers in depth.

use regular_dfa::{assert_equivalent, regular};

assert_equivalent!(file("tests/machines/lambda-moves.jff"), "a+a(a+b)*a");
assert_equivalent!(file("tests/machines/old-layout.jff"), "(1+01*0)*");
assert_equivalent!(file("tests/machines/words-and-ranges.jff"), regex("id<[0-9]+"));
assert_equivalent!(file("tests/machines/no-final.jff"), "∅");
assert_equivalent!(file("tests/machines/expression.jff"), regex("a?b*"));
assert_equivalent!(file("tests/machines/second-from-right.csv"), "(0+1)*1(0+1)");
assert_equivalent!(file("tests/machines/closure.md"), "a(a+b)*");

// No doubt catches what a released command wrote.
assert_equivalent!(file("tests/machines/version-1/empty/minimal.csv"), "∅");
assert_equivalent!(file("tests/machines/version-1/dead-end/subsets.md"), "∅");
assert_equivalent!(file("tests/machines/version-1/like-epsilon/minimal.csv"), regex(r"a\^|€∈"));

#[test]
fn a_comma_label_is_one_word() {
    let dfa = regular!(file("tests/machines/comma-label.jff"), as_written);
    assert_eq!(["0,1", "0", "1"].map(|word| dfa.accepts(word)), [true, false, false]);
}

#[test]
fn a_block_that_the_command_printed_compiles() {
    let dfa = include!("../machines/pasted.rs");
    assert_eq!(
        ["it's\\", "a\n", "aé", "é"].map(|word| dfa.accepts(word)),
        [true, true, true, false]
    );
}
