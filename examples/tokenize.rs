//! Splits standard input into the pieces that a language model's tokenizer then looks up, one a line.
//!
//! `echo "We'll pay  12345 €!" | cargo run --example tokenize`

use std::io::{self, BufWriter, Write};

use regular_dfa::{Regex, regex};

/// Every character is in a piece. A published pattern, such as tiktoken's, can stand here as it is.
static PIECE: Regex = regex!(
    r"(?x)
      ['’] \p{Ll}{1,2} (?! \pL )     # the end of a contraction
    | \x20?+ [\pL\pM]++              # a word, with the space before it
    | \x20?+ \pN{1,3}+               # up to three digits
    | \x20?+ [^\s\pL\pM\pN]++        # punctuation
    | \s+ (?= \x20\S )               # white space, but for the space that the next piece takes
    | \s+",
    possessive
);

fn split() -> io::Result<()> {
    let (text, mut out) = (io::read_to_string(io::stdin())?, BufWriter::new(io::stdout().lock()));
    PIECE.find_iter(&text).try_for_each(|piece| writeln!(out, "{:?}", piece.as_str()))?;
    out.flush()
}

fn main() -> io::Result<()> {
    split().or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
    )
}
