//! Counting the matches in real text.

use std::hint::black_box;

use regular_dfa::{Searcher, regular_search};

use crate::Haystacks;
use crate::measure::{OURS, Row, Work};

macro_rules! row {
    ($name:expr, $haystack:expr, $pattern:literal) => {{
        const SEARCHER: Searcher = regular_search!(regex($pattern));
        let (haystack, regex): (&str, _) = ($haystack, regex::Regex::new($pattern).expect("regex"));
        let theirs = regex.find_iter(haystack).map(|found| found.range());
        assert!(SEARCHER.find_iter(haystack).map(|found| found.range()).eq(theirs), "{}", $pattern);
        Row::measure(
            format!("{}: `{}`", $name, $pattern.replace('|', r"\|")),
            Work::Bytes(haystack.len()),
            vec![
                (OURS, Box::new(|| SEARCHER.find_iter(black_box(haystack)).count())),
                ("regex", Box::new(|| regex.find_iter(black_box(haystack)).count())),
            ],
        )
    }};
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
