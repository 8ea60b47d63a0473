//! Kinds of pattern and haystack on which a simple search is far slower than the regex crate.

use regular_dfa::{regex, regex_set};

use crate::data::Haystacks;
use crate::inputs::{Dice, LOWER};
use crate::lines;
use crate::measure::Row;
use crate::search::{count_matches, row};

const LENGTH: usize = 100_000;

pub fn rows(Haystacks { english, .. }: &Haystacks) -> Vec<Row> {
    let prose = &english.replace(['\r', '\n'], " ");
    let start = prose.chars().take(LENGTH).collect::<String>();
    let settings = &start.replace(" said ", " id = ");
    let run = |symbols: &str| Dice::new().word(symbols, LENGTH, LENGTH);
    let anchored = regex_set!["^a", "^b", "^c", "^d", "^e", "^f", "^g", "^h", "^i", "^j", "^k"];
    // Random text fills the cache of its lazy DFA with states that other text has no use for.
    let stale = regex!("[ab]*a[ab]{19}(?:cd|dc){9}");
    let ending = "a".repeat(20) + &"cd".repeat(9);
    assert!(stale.is_match(&(run("ab").repeat(2) + &ending)));
    vec![
        row!("a long count, then a literal", prose, r".{0,200}\n"),
        row!("a long count, then an anchor", prose, r"(?m).{0,100}$"),
        row!("long counts around a literal", prose, r"(?s).{0,200}software.{0,200}"),
        row!("long counts around a literal", prose, r"(?s).{0,200}Holmes.{0,200}"),
        row!("a long count, then a literal", prose, r".{0,125}Watson"),
        row!("a long count that fails late", &run(LOWER), r"[a-z]{200}\d"),
        row!("a long count that fails late", &run("0123456789abcdef"), r"[0-9a-f]{128}\b"),
        row!("a long count that fails late", &run("ACGT"), r"[ACGT]{100,200}N"),
        row!("a count that is always under way", &run("ACGT"), "[ACGT]{20}GATTACA"),
        row!("a run that lacks the rest", &run("ACGT"), "[ACGT]+,"),
        row!("a common letter for a start", prose, r"\be\S{32,64}"),
        row!("a common word for a start", prose, "(?:,|;|the)id"),
        row!("a common word beside a short one", prose, "(?: |said|the),"),
        row!("a common word beside a rare byte", prose, r"the \w+ \w+\?"),
        row!("a common byte at the start of a line", english, r"(?m)^\s+[ae]"),
        row!("a common byte at the start of a line", prose, r"(?m)^\s+[ae]"),
        row!("a branch that starts with `.*`", prose, r".*ERROR|id.{0,10}="),
        row!("a branch that starts with `.*`", settings, r".*ERROR|id.{0,10}="),
        row!("many scans that overshoot", &"ab ".repeat(3_333), r"(?:.{64})+;|\w+"),
        row!("too long a haystack", &"a".repeat(1_000), r"^.{249}$"),
        row!("too long a haystack", &"é".repeat(22), r"^\w{10}$"),
        count_matches("a cache full of other text", &("aabbb".repeat(LENGTH / 5) + &ending), stale),
        lines::set("an anchored set", anchored, &[prose.as_str(); 100]),
        row!("a huge union", english, include_str!(concat!(env!("OUT_DIR"), "/url.txt"))),
    ]
}
