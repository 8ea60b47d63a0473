//! Judges the words on the command line: `cargo run --example validate -- 0101 0110`.

use regular_dfa::{Dfa, assert_equivalent, regular};

/// Textbook notation, where `+` is union.
const NO_110: Dfa = regular!("(0+10)*1*");

// Both of these are checked while the program builds.
const _: () = assert!(NO_110.accepts_const(b"0101"));
assert_equivalent!("(0+10)*1*", !"Σ*110Σ*", alphabet = "01");

fn main() {
    let mut words: Vec<String> = std::env::args().skip(1).collect();
    if words.is_empty() {
        words = ["0101", "0110"].map(String::from).into();
    }
    println!("{} states in {} bytes", NO_110.state_count(), NO_110.table_bytes());
    for word in words {
        match NO_110.check(&word) {
            Ok(()) => println!("{word}: accepted"),
            Err(rejected) => println!("{word}: {rejected}"),
        }
    }
}
