//! Rewrites a log from standard input: dates become ISO dates, and addresses and secrets are hidden.
//!
//! `echo '31/01/2027 ada@example.org from 10.1.2.3 token=s3cr3t' | cargo run --example redact`

use std::io::{self, BufRead, Write};

use regular_dfa::{Captures, Regex, regex};

static RULES: [(Regex, &str); 3] = [
    (regex!(r"\b(?<day>\d\d)/(?<month>\d\d)/(?<year>\d{4})\b"), "$year-$month-$day"),
    (regex!(r"\b(\w)[\w.+-]*@([\w.-]+)"), "$1…@$2"),
    (regex!(r"\b(\d{1,3}\.\d{1,3})\.\d{1,3}\.\d{1,3}\b"), "$1.0.0"),
];
static SECRET: Regex = regex!(r"(?i)\b(?<key>token|password|secret)=(?<value>\S+)");

fn main() -> io::Result<()> {
    let mut out = io::stdout().lock();
    for line in io::stdin().lock().split(b'\n') {
        let mut line = String::from_utf8_lossy(&line?).into_owned();
        for (pattern, template) in &RULES {
            line = pattern.replace_all(&line, *template).into_owned();
        }
        let hide = |found: &Captures| {
            format!("{}={}", &found["key"], "*".repeat(found["value"].chars().count()))
        };
        writeln!(out, "{}", SECRET.replace_all(&line, hide))?;
    }
    Ok(())
}
