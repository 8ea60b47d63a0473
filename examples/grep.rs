//! Prints the lines of a file, or of standard input, that hold an ISO date, once for each date.
//!
//! `cargo run --example grep -- [FILE]`. Like grep, it exits with 1 if there is none.

use std::io::{self, BufRead, BufReader, Write};
use std::process::ExitCode;

use regular_dfa::{Searcher, regular_search};

const DATE: Searcher = regular_search!(regex(r"\b[0-9]{4}-(0[1-9]|1[0-2])-[0-3][0-9]\b"));

fn grep() -> io::Result<bool> {
    let input: Box<dyn BufRead> = match std::env::args_os().nth(1) {
        Some(path) => Box::new(BufReader::new(std::fs::File::open(path)?)),
        None => Box::new(io::stdin().lock()),
    };
    let (mut out, mut found) = (io::stdout().lock(), false);
    for (number, line) in (1_u64..).zip(input.split(b'\n')) {
        let line = line?;
        for date in DATE.find_iter(&line) {
            let (column, text) = (date.start() + 1, String::from_utf8_lossy(&line));
            writeln!(out, "{number}:{column}: {}", text.trim_end())?;
            found = true;
        }
    }
    Ok(found)
}

fn main() -> ExitCode {
    match grep() {
        Ok(found) => ExitCode::from(u8::from(!found)),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("grep: {error}");
            ExitCode::from(2)
        }
    }
}
