//! Rewrites a log from standard input: dates become ISO dates, and addresses and secrets are hidden. Any
//! input takes the same memory.
//!
//! `echo '31/01/2027 ada@example.org from 10.1.2.3 token=s3cr3t' | cargo run --example redact`

use std::io::{self, BufWriter, Read, Write};

use regular_dfa::bytes::Regex;
use regular_dfa::{Captures, Piece, Stream, regex};

/// It is over bytes, so that one which is not UTF-8 does not end a secret. Only a secret has no bound on its length: the
/// part of an address before `@` has at most 64 characters.
static SENSITIVE: Regex = regex!(
    br#"(?x)
        (?<key> (?i: token | passw(?:or)?d | secret | api[_-]?key ) [\w-]{0,32} ["']? [\ \t]{0,8} [=:] [\ \t]{0,8} )
            (?<value> (?: " (?: \\. | [^"\\\n] )* "? | ' [^'\n]* '? | \S )+ )
        | \b (?<day> \d\d ) / (?<month> \d\d ) / (?<year> \d{4} ) \b
        | (?<initial> \w | [\xC2-\xF4][\x80-\xBF]{1,3} ) [\w.+\x80-\xFF-]{0,63} @ (?<host> [\w.\x80-\xFF-]{1,63} )
        | \b (?<network> \d{1,3} \. \d{1,3} ) \. \d{1,3} \. \d{1,3} \b
    "#
);

fn rewrite(found: &Captures<[u8]>, out: &mut impl Write) -> io::Result<()> {
    let has = |name: &str| found.name(name).is_some();
    let parts: &[&[u8]] = if has("key") {
        let length = String::from_utf8_lossy(&found["value"]).chars().count();
        &[&found["key"], &vec![b'*'; length]]
    } else if has("year") {
        &[&found["year"], b"-", &found["month"], b"-", &found["day"]]
    } else if has("host") {
        &[&found["initial"], "…@".as_bytes(), &found["host"]]
    } else {
        &[&found["network"], b".0.0"]
    };
    parts.iter().try_for_each(|part| out.write_all(part))
}

fn redact() -> io::Result<()> {
    let (mut input, mut out) = (io::stdin().lock(), BufWriter::new(io::stdout().lock()));
    let mut stream = Stream::new(vec![0; 1 << 16]);
    loop {
        let length = input.read(stream.spare())?;
        match length {
            0 => stream.close(),
            _ => stream.advance(length),
        }
        while let Some(piece) = stream.search(&SENSITIVE) {
            match piece {
                Piece::Between(bytes) => out.write_all(bytes)?,
                Piece::Match(found) => rewrite(&found, &mut out)?,
                // A part of what may be a secret, and is longer than the buffer.
                _ => out.write_all(&vec![b'*'; stream.span().count()])?,
            }
        }
        out.flush()?;
        if length == 0 {
            return Ok(());
        }
    }
}

fn main() -> io::Result<()> {
    redact().or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
    )
}
