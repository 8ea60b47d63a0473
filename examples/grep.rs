//! Prints the lines of a file, or of standard input, that hold an ISO date, once for each date. For a very
//! long line it prints the date alone, so any input takes the same memory.
//!
//! `cargo run --example grep -- [FILE]`. Like grep, it exits with 1 if there is none.

use std::io::{self, BufWriter, Read, Write};
use std::ops::Range;
use std::process::ExitCode;

use regular_dfa::{Piece, Regex, Stream, regex};

static DATE_OR_LINE_END: Regex = regex!(r"\b[0-9]{4}-(?:0[1-9]|1[0-2])-[0-3][0-9]\b|\n");
const LONGEST_LINE: usize = 1 << 16;

/// The line that is being read.
#[derive(Default)]
struct Line {
    earlier_lines: u64,
    length: u64,
    /// Both are empty once the line is too long.
    text: Vec<u8>,
    dates: Vec<Range<usize>>,
}

impl Line {
    fn push(&mut self, bytes: &[u8], is_date: bool, out: &mut impl Write) -> io::Result<()> {
        let start = self.length;
        self.length += bytes.len() as u64;
        if self.length <= LONGEST_LINE as u64 {
            self.dates.extend(is_date.then_some(start as usize..self.length as usize));
            self.text.extend_from_slice(bytes);
            return Ok(());
        }
        for date in std::mem::take(&mut self.dates) {
            self.print(date.start as u64, &self.text[date], out)?;
        }
        self.text.clear();
        if is_date { self.print(start, bytes, out) } else { Ok(()) }
    }

    fn end(&mut self, out: &mut impl Write) -> io::Result<()> {
        for date in &self.dates {
            self.print(date.start as u64, &self.text, out)?;
        }
        self.dates.clear();
        self.text.clear();
        (self.earlier_lines, self.length) = (self.earlier_lines + 1, 0);
        Ok(())
    }

    fn print(&self, offset: u64, text: &[u8], out: &mut impl Write) -> io::Result<()> {
        let (number, column) = (self.earlier_lines + 1, offset + 1);
        writeln!(out, "{number}:{column}: {}", String::from_utf8_lossy(text).trim_end())
    }
}

fn grep() -> io::Result<bool> {
    let mut input: Box<dyn Read> = match std::env::args_os().nth(1) {
        Some(path) => Box::new(std::fs::File::open(path)?),
        None => Box::new(io::stdin().lock()),
    };
    let (mut stream, mut out) =
        (Stream::new(vec![0; 1 << 16]), BufWriter::new(io::stdout().lock()));
    let (mut line, mut found) = (Line::default(), false);
    loop {
        let length = input.read(stream.spare())?;
        match length {
            0 => stream.close(),
            _ => stream.advance(length),
        }
        while let Some(piece) = stream.search(&DATE_OR_LINE_END) {
            match piece {
                Piece::Match(end) if &end[0] == b"\n" => line.end(&mut out)?,
                Piece::Match(date) => {
                    found = true;
                    line.push(&date[0], true, &mut out)?;
                }
                Piece::Between(bytes) => line.push(bytes, false, &mut out)?,
                _ => return Err(io::Error::other("the buffer is too small for a date")),
            }
        }
        if length == 0 {
            return line.end(&mut out).and_then(|()| out.flush()).map(|()| found);
        }
        out.flush()?;
    }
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
