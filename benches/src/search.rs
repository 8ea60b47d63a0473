//! Counting the matches in real text.

use std::hint::black_box;

use regular_dfa::Regex;

use crate::data::Haystacks;
use crate::inputs::Dice;
use crate::measure::{OURS, Row, Work, code};

pub struct Case {
    pub name: String,
    pub haystack: String,
    pub ours: Regex,
}

impl Case {
    pub fn new(name: &str, haystack: &str, ours: Regex) -> Self {
        Self { name: format!("{name}: {}", code(ours.as_str())), haystack: haystack.into(), ours }
    }

    /// Against regex.
    pub fn row(&self) -> Row {
        let (ours, haystack) = (self.ours, &self.haystack[..]);
        let regex = regex::Regex::new(ours.as_str()).expect("regex");
        let theirs = regex.find_iter(haystack).map(|found| found.range());
        assert!(ours.find_iter(haystack).map(|found| found.range()).eq(theirs), "{ours}");
        Row::measure(
            &self.name,
            Work::Bytes(haystack.len()),
            vec![
                (OURS, Box::new(|| ours.find_iter(black_box(haystack)).count())),
                ("regex", Box::new(|| regex.find_iter(black_box(haystack)).count())),
            ],
        )
    }
}

macro_rules! case {
    ($name:expr, $haystack:expr, $pattern:expr) => {
        $crate::search::Case::new($name, $haystack, regular_dfa::regex!($pattern))
    };
}

pub(crate) use case;

pub fn rows(cases: &[Case]) -> Vec<Row> {
    cases.iter().map(Case::row).collect()
}

pub fn usual(Haystacks { english, russian }: &Haystacks) -> Vec<Case> {
    let mut cases = vec![
        case!("English", english, "Sherlock Holmes"),
        case!("English", english, "the"),
        case!("English", english, "(?i)Sherlock Holmes"),
        case!("English", english, "Sherlock|Watson|Irene|Lestrade|Moriarty"),
    ];
    cases.extend(for_any_text("English", english));
    cases.extend([
        case!("Russian", russian, "Спасибо"),
        case!("Russian", russian, "(?i)Спасибо"),
        case!("Russian", russian, "Джон|Мария|Майкл|Питер|Анна"),
        case!("Russian", russian, "[А-Яа-я]{8,13}"),
        case!("Russian", russian, "[а-я]+ться"),
    ]);
    cases.extend(for_any_text("Russian", russian));
    cases
}

fn for_any_text(name: &str, haystack: &str) -> [Case; 4] {
    [
        case!(name, haystack, r"\b\w+\b"),
        case!(name, haystack, "[A-Za-z]{8,13}"),
        case!(name, haystack, "[a-z]+ing"),
        case!(name, haystack, r"\d{4}-\d{2}-\d{2}"),
    ]
}

/// A case for each kind of search that needs more than a filter and a table.
pub fn kinds(Haystacks { english, russian }: &Haystacks) -> Vec<Case> {
    let one_line = &english.replace(['\r', '\n'], " ");
    let dna = &Dice::new().word("acgt", 200_000, 200_000);
    vec![
        case!("a small alphabet", dna, "agggtaa[cgt]|[acg]ttaccct"),
        case!("rare symbols", english, r"[%|]\w+"),
        case!("anchored at the end", english, r"[ \t]+$"),
        case!("anchored at the end", english, r"build-\d+$"),
        case!("at the end of a line", english, r"(?m)[a-z]+[.?]\r$"),
        case!("literal at the end", english, r"\w+\s+Street"),
        case!("literal inside", english, r"[\w.]+@[\w.]+"),
        case!("literal inside", english, r"\s[a-z]{0,9}ed\s"),
        case!("literal inside", english, r"\w+\s+Holmes\s+\w+"),
        case!("late failure", english, r#""[^"]{0,40}[!?]""#),
        case!("late failure", english, r"\b\w{20,}\b"),
        case!("late failure", english, r"[a-z]+://\S+|\S+@\S+"),
        case!("late failure", english, r"[a-q][^u-z]{13}x"),
        case!("too long for the pattern", english, r"^\w{8}$"),
        case!("long words", english, r"\w{12,}"),
        case!("both ends anchored", one_line, r"^[^<>]+$"),
        case!("long matches", english, r"(?m)^.*$"),
        case!("long matches", english, r#""[^"]*""#),
        case!("long literal", english, "The Adventure of the Engineer's Thumb"),
        case!("counted class", russian, r"\p{L}{8,13}"),
        case!("no DFA", english, r"Holmes.{0,25}Watson|Watson.{0,25}Holmes"),
        case!("no DFA", english, r"a.{0,15}b+c"),
        case!("no DFA", english, r"x.{20}y+z"),
        case!("dense matches", english, r"\w+"),
        case!("dense matches", english, r"\pL"),
        case!("dense matches", english, r"\w+\s+\w+"),
        case!("dense matches", english, r" ?\pL+| ?\pN{1,3}| ?[^\s\pL\pN]+|\s+"),
        case!("dense matches", russian, r" ?\pL+| ?\pN{1,3}| ?[^\s\pL\pN]+|\s+"),
    ]
}
