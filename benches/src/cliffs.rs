//! Kinds of pattern and haystack on which a simple search is far slower than the regex crate.

use regular_dfa::{regex, regex_set};

use crate::data::Haystacks;
use crate::inputs::{Dice, LOWER};
use crate::lines;
use crate::measure::Row;
use crate::search::{self, Case, case};

const LENGTH: usize = 100_000;

pub fn rows(haystacks: &Haystacks) -> Vec<Row> {
    let prose = haystacks.english.replace(['\r', '\n'], " ");
    let anchored = regex_set!["^a", "^b", "^c", "^d", "^e", "^f", "^g", "^h", "^i", "^j", "^k"];
    let mut rows = search::rows(&cases(haystacks));
    rows.push(lines::set("an anchored set", anchored, &[prose.as_str(); 100]));
    rows
}

pub fn cases(Haystacks { english, .. }: &Haystacks) -> Vec<Case> {
    let prose = &english.replace(['\r', '\n'], " ");
    let start = prose.chars().take(LENGTH).collect::<String>();
    let settings = &start.replace(" said ", " id = ");
    let run = |symbols: &str| Dice::new().word(symbols, LENGTH, LENGTH);
    // Random text fills the cache of its lazy DFA with states that other text has no use for.
    let stale = regex!("[ab]*a[ab]{19}(?:cd|dc){9}");
    let ending = "a".repeat(20) + &"cd".repeat(9);
    assert!(stale.is_match(&(run("ab").repeat(2) + &ending)));
    vec![
        case!("a long count, then a literal", prose, r".{0,200}\n"),
        case!("a long count, then an anchor", prose, r"(?m).{0,100}$"),
        case!("long counts around a literal", prose, r"(?s).{0,200}software.{0,200}"),
        case!("long counts around a literal", prose, r"(?s).{0,200}Holmes.{0,200}"),
        case!("a long count, then a literal", prose, r".{0,125}Watson"),
        case!("a long count that fails late", &run(LOWER), r"[a-z]{200}\d"),
        case!("a long count that fails late", &run("0123456789abcdef"), r"[0-9a-f]{128}\b"),
        case!("a long count that fails late", &run("ACGT"), r"[ACGT]{100,200}N"),
        case!("a count that is always under way", &run("ACGT"), "[ACGT]{20}GATTACA"),
        case!("a run that lacks the rest", &run("ACGT"), "[ACGT]+,"),
        case!("a common letter for a start", prose, r"\be\S{32,64}"),
        case!("a common word for a start", prose, "(?:,|;|the)id"),
        case!("a common word beside a short one", prose, "(?: |said|the),"),
        case!("a common word beside a rare byte", prose, r"the \w+ \w+\?"),
        case!("a common byte at the start of a line", english, r"(?m)^\s+[ae]"),
        case!("a common byte at the start of a line", prose, r"(?m)^\s+[ae]"),
        case!("a branch that starts with `.*`", prose, r".*ERROR|id.{0,10}="),
        case!("a branch that starts with `.*`", settings, r".*ERROR|id.{0,10}="),
        case!("many scans that overshoot", &"ab ".repeat(3_333), r"(?:.{64})+;|\w+"),
        case!("too long a haystack", &"a".repeat(1_000), r"^.{249}$"),
        case!("too long a haystack", &"é".repeat(22), r"^\w{10}$"),
        Case::new("a cache full of other text", &("aabbb".repeat(LENGTH / 5) + &ending), stale),
        case!("a huge union", english, include_str!(concat!(env!("OUT_DIR"), "/url.txt"))),
    ]
}
