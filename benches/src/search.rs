//! Counting the matches in real text.

use std::hint::black_box;

use regular_dfa::Regex;

use crate::data::Haystacks;
use crate::inputs::Dice;
use crate::measure::{OURS, Row, Work, code};

macro_rules! row {
    ($name:expr, $haystack:expr, $pattern:expr) => {
        $crate::search::count_matches($name, $haystack, regular_dfa::regex!($pattern))
    };
}

pub(crate) use row;

pub fn count_matches(name: &str, haystack: &str, ours: Regex) -> Row {
    let regex = regex::Regex::new(ours.as_str()).expect("regex");
    let theirs = regex.find_iter(haystack).map(|found| found.range());
    assert!(ours.find_iter(haystack).map(|found| found.range()).eq(theirs), "{ours}");
    Row::measure(
        format!("{name}: {}", code(ours.as_str())),
        Work::Bytes(haystack.len()),
        vec![
            (OURS, Box::new(|| ours.find_iter(black_box(haystack)).count())),
            ("regex", Box::new(|| regex.find_iter(black_box(haystack)).count())),
        ],
    )
}

pub fn rows(Haystacks { english, russian }: &Haystacks) -> Vec<Row> {
    let mut rows = vec![
        row!("English", english, "Sherlock Holmes"),
        row!("English", english, "the"),
        row!("English", english, "(?i)Sherlock Holmes"),
        row!("English", english, "Sherlock|Watson|Irene|Lestrade|Moriarty"),
    ];
    rows.extend(rows_for_any_text("English", english));
    rows.extend([
        row!("Russian", russian, "Спасибо"),
        row!("Russian", russian, "(?i)Спасибо"),
        row!("Russian", russian, "Джон|Мария|Майкл|Питер|Анна"),
        row!("Russian", russian, "[А-Яа-я]{8,13}"),
        row!("Russian", russian, "[а-я]+ться"),
    ]);
    rows.extend(rows_for_any_text("Russian", russian));
    rows
}

fn rows_for_any_text(name: &str, haystack: &str) -> [Row; 4] {
    [
        row!(name, haystack, r"\b\w+\b"),
        row!(name, haystack, "[A-Za-z]{8,13}"),
        row!(name, haystack, "[a-z]+ing"),
        row!(name, haystack, r"\d{4}-\d{2}-\d{2}"),
    ]
}

/// A row for each kind of search that needs more than a filter and a table.
pub fn kinds(Haystacks { english, russian }: &Haystacks) -> Vec<Row> {
    let one_line = &english.replace(['\r', '\n'], " ");
    let dna = &Dice::new().word("acgt", 200_000, 200_000);
    vec![
        row!("a small alphabet", dna, "agggtaa[cgt]|[acg]ttaccct"),
        row!("rare symbols", english, r"[%|]\w+"),
        row!("anchored at the end", english, r"[ \t]+$"),
        row!("anchored at the end", english, r"build-\d+$"),
        row!("at the end of a line", english, r"(?m)[a-z]+[.?]\r$"),
        row!("literal at the end", english, r"\w+\s+Street"),
        row!("literal inside", english, r"[\w.]+@[\w.]+"),
        row!("literal inside", english, r"\s[a-z]{0,9}ed\s"),
        row!("literal inside", english, r"\w+\s+Holmes\s+\w+"),
        row!("late failure", english, r#""[^"]{0,40}[!?]""#),
        row!("late failure", english, r"\b\w{20,}\b"),
        row!("late failure", english, r"[a-z]+://\S+|\S+@\S+"),
        row!("late failure", english, r"[a-q][^u-z]{13}x"),
        row!("too long for the pattern", english, r"^\w{8}$"),
        row!("long words", english, r"\w{12,}"),
        row!("both ends anchored", one_line, r"^[^<>]+$"),
        row!("long matches", english, r"(?m)^.*$"),
        row!("long matches", english, r#""[^"]*""#),
        row!("long literal", english, "The Adventure of the Engineer's Thumb"),
        row!("counted class", russian, r"\p{L}{8,13}"),
        row!("no DFA", english, r"Holmes.{0,25}Watson|Watson.{0,25}Holmes"),
        row!("no DFA", english, r"a.{0,15}b+c"),
        row!("no DFA", english, r"x.{20}y+z"),
        row!("dense matches", english, r"\w+"),
        row!("dense matches", english, r"\pL"),
        row!("dense matches", english, r"\w+\s+\w+"),
        row!("dense matches", english, r" ?\pL+| ?\pN{1,3}| ?[^\s\pL\pN]+|\s+"),
        row!("dense matches", russian, r" ?\pL+| ?\pN{1,3}| ?[^\s\pL\pN]+|\s+"),
    ]
}
