//! Tokens and frames through a `Stream`, in chunks of several lengths, beside the same work on the whole input.

use std::hint::black_box;

use regular_dfa::{Lexer, Parse, Stream};

use crate::measure::{Engine, OURS, Row, Work, is_wanted, print_rows};

const BUFFER: usize = 4096;
const WHOLE: &str = "Whole input";

#[derive(Lexer)]
#[regular(skip = regex(r"\s+"))]
enum Token {
    #[regular(regex(r"\w+"))]
    Word,
    #[regular(regex(r"[^\w\s]"))]
    Sign,
}

#[derive(Parse)]
#[regular(regex(b"(?s).*"), terminator = literal("\n"))]
struct ByWord;

#[derive(Parse)]
#[regular(regex(b"(?s).*"), terminator = regex("\n+"))]
struct ByTable;

type Input = Stream<[u8; BUFFER]>;

pub fn print(text: &str) {
    let tokens = |text: &str| Token::lex(text).count();
    let lines = |text: &str| {
        text.split('\n')
            .filter(|line| !line.is_empty() && ByWord::parse(line.as_bytes()).is_ok())
            .count()
    };
    let mut rows = Vec::new();
    for chunk in [1, 16, BUFFER] {
        rows.extend(row("Tokens", text, chunk, |input| input.token::<Token>().is_some(), tokens));
        rows.extend(row(
            "Lines, by a literal",
            text,
            chunk,
            |input| input.parse::<ByWord>().is_some(),
            lines,
        ));
        rows.extend(row(
            "Lines, by a table",
            text,
            chunk,
            |input| input.parse::<ByTable>().is_some(),
            lines,
        ));
    }
    let word = String::from_iter(text.chars().filter(char::is_ascii_alphabetic));
    rows.extend(row(
        "One overlong token",
        &word,
        BUFFER,
        |input| input.token::<Token>().is_some(),
        tokens,
    ));
    print_rows("Items through a stream", &rows, &[("To whole", |row| row.ratio_to(WHOLE))]);
}

fn row(
    kind: &str,
    text: &str,
    chunk: usize,
    has_item: impl Fn(&mut Input) -> bool,
    whole: impl Fn(&str) -> usize,
) -> Option<Row> {
    let name = Some(format!("{kind}, in chunks of {chunk}")).filter(|name| is_wanted(name))?;
    let streamed = || {
        let (mut input, mut rest, mut count) =
            (Input::new([0; BUFFER]), black_box(text.as_bytes()), 0);
        while !rest.is_empty() {
            rest = &rest[input.feed_some(&rest[..chunk.min(rest.len())])..];
            if rest.is_empty() {
                input.close();
            }
            while has_item(&mut input) {
                count += 1;
            }
        }
        count
    };
    assert_eq!(streamed(), whole(text), "{name}");
    let engines: Vec<Engine<'_>> =
        vec![(OURS, Box::new(streamed)), (WHOLE, Box::new(|| whole(black_box(text))))];
    Some(Row::measure(name, Work::Bytes(text.len()), engines))
}
