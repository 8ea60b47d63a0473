// `macros/field_advice.rs` follows the advice of each.

use regular_dfa::{Lexer, Parse};

#[derive(Parse)]
#[regular(regex(r"[0-9]+(\.[0-9]+)?"))]
struct OnlyBrackets(f64);

#[derive(Parse)]
#[regular(regex("'([^'])*'"))]
struct Repeated(String);

#[derive(Parse)]
#[regular(regex("$GPGGA,(.*)"))]
struct Anchored(String);

#[derive(Lexer)]
enum Talker {
    #[regular(regex("$GP"))]
    Gps,
}

#[derive(Parse)]
#[regular(concat(regex("([0-9]+)"), literal(","), regex("([0-9]+)")))]
struct Unnamed(u8, u8);

#[derive(Parse)]
#[regular(regex("(?<a>[0-9]+),[0-9]+") - regex("(?<b>0),.*"))]
struct Lost {
    a: u8,
    b: u8,
}

#[derive(Parse)]
#[regular(regex("(?<a>[0-9]+),(?<b>[0-9]+)") | regex("(?<a>[0-9]+)"))]
struct Absent {
    a: u8,
    b: u8,
}

fn main() {}
