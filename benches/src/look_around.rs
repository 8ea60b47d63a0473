//! Searches with look-around, against the engines that have it.

use std::hint::black_box;
use std::ops::Range;

use regular_dfa::{Regex, regex};

use crate::data::{self, Haystacks};
use crate::inputs::Dice;
use crate::measure::{Engine, OURS, Row, Work, code, is_wanted, print_rows};
use crate::peers;

const FANCY: &str = "fancy-regex";
const PCRE: &str = "PCRE2-JIT";
const RESHARP: &str = "resharp";

/// The splitting patterns of tiktoken, in the order of [`TOKENIZER_NAMES`].
const TOKENIZERS: &[Regex] = include!(concat!(env!("OUT_DIR"), "/tokenizers.rs"));
const TOKENIZER_NAMES: [&str; 3] = ["r50k", "cl100k", "o200k"];

pub fn print(haystacks: &Haystacks) {
    let print = |title: &str, rows: Vec<Row>| {
        let backtracking = |row: &Row| row.ratio_to(FANCY).min(row.ratio_to(PCRE));
        print_rows(
            title,
            &rows,
            &[
                ("To the faster backtracker", backtracking),
                ("To resharp", |row| row.ratio_to(RESHARP)),
            ],
        );
    };
    let chinese = data::read("rebar/01-literal-sherlock-zh.txt").unwrap_or_default();
    print(
        "Splitting for a tokenizer",
        splitting(&[("English", &haystacks.english), ("Russian", &haystacks.russian)]),
    );
    print("Splitting Chinese", splitting(&[("Chinese", &chinese)]));
    print("Look-around", searches(haystacks));
}

fn splitting(texts: &[(&str, &str)]) -> Vec<Row> {
    let rows = texts.iter().flat_map(|&(language, text)| {
        let all = TOKENIZER_NAMES.iter().zip(TOKENIZERS);
        all.filter_map(move |(name, &ours)| row(format!("{name}, {language}"), &[text], ours))
    });
    rows.collect()
}

fn searches(Haystacks { english, russian }: &Haystacks) -> Vec<Row> {
    let (code_text, dice) = (data::source_code("python").unwrap_or_default(), &mut Dice::new());
    let passwords =
        Vec::from_iter((0..5_000).map(|_| dice.word("abcdefghijklmnopqrstABC12!", 6, 20)));
    let passwords = Vec::from_iter(passwords.iter().map(String::as_str));
    let fields = ["12", "Holmes", "\"Baker Street, London\"", "221", "", "\"a, b, c\""];
    let records = Vec::from_iter(
        (0..2_000)
            .map(|row| Vec::from_iter((0..12).map(|at| fields[(row + at * at) % 6])).join(",")),
    );
    let records = Vec::from_iter(records.iter().map(String::as_str));
    let lines = Vec::from_iter(english.lines());
    let (english, russian, python) =
        (&[&english[..]][..], &[&russian[..]][..], &[&code_text[..]][..]);
    let cases: [(&str, &[&str], Regex); 33] = [
        ("English", english, regex!(r"(?<=Mr\. )[A-Z][a-z]+")),
        ("English", english, regex!(r"\b[a-z]+(?=ing\b)")),
        ("English", english, regex!(r"(?<![A-Za-z])[0-9]+(?![0-9,])")),
        ("English", english, regex!(r"[A-Za-z]+(?=\s*[!?])")),
        ("English", english, regex!(r"\b(?!the\b|and\b)[a-z]{3}\b")),
        ("English", english, regex!(r"\w+(?=,)")),
        ("English", english, regex!(r#"(?<=")[A-Z]\w*"#)),
        ("English", english, regex!(r"(?<!Sherlock )Holmes")),
        ("English", english, regex!(r"\b[a-z]+(?<=ly)\b")),
        ("English", english, regex!(r"\b[a-z]+(?<!ing|ed)\b")),
        ("English", english, regex!(r"(?<=[.!?] )[A-Z]")),
        ("English", english, regex!(r"(?<=\w\w)\w(?=\w\w)")),
        ("English", english, regex!(r"\w+(?=\s+\w)")),
        ("English", english, regex!(r"\b(?=\w*a)(?=\w*e)\w+")),
        ("English", english, regex!(r"(?m)^(?!.*Holmes).+$")),
        ("English", english, regex!(r"(?m)^(?=.*Holmes)(?=.*Watson).+$")),
        ("English", english, regex!(r"Holmes(?:(?!Watson).)*\.")),
        ("English", english, regex!(r"[a-z](?=.*!)")),
        ("English", english, regex!(r"(?<=\s)(?=\S)")),
        ("English", english, regex!(r",(?! and| but)")),
        ("English", english, regex!(r"[^.]+(?=\.\s+[A-Z])")),
        ("English lines", &lines, regex!(r"\w(?=\w{3})")),
        ("Russian", russian, regex!(r"(?<=\w\w)\w(?=\w\w)")),
        ("Russian", russian, regex!(r"\b\w+(?=ться\b)")),
        ("Russian", russian, regex!(r"(?<=не )\w+")),
        ("Russian", russian, regex!(r"\b(?!что\b|это\b)\w{3}\b")),
        ("Python", python, regex!(r"(?<![\w.])\w+(?=\s*\()")),
        ("Python", python, regex!(r"(?<=def )\w+|(?<=class )\w+")),
        ("Python", python, regex!(r#"(?<!\\)"(?:\\.|[^"\\\n])*""#)),
        ("Python", python, regex!(r"(?<=[a-z])(?=[A-Z])")),
        ("Python", python, regex!(r"\d(?=(?:\d{3})+\b)")),
        ("passwords", &passwords, regex!(r"^(?=.*[a-z])(?=.*[A-Z])(?=.*\d).{8,}$")),
        ("records", &records, regex!(r#",(?=(?:[^"]*"[^"]*")*[^"]*$)"#)),
    ];
    let named = |(name, texts, ours): (&str, _, Regex)| {
        row(format!("{name}: {}", code(ours.as_str())), texts, ours)
    };
    cases.into_iter().filter_map(named).collect()
}

/// Every match in some texts. A peer that refuses the pattern, or finds other matches than fancy-regex, is left out.
fn row(name: String, texts: &[&str], ours: Regex) -> Option<Row> {
    if !is_wanted(&name) {
        return None;
    }
    let (pattern, fancy) = (ours.as_str(), fancy_regex::Regex::new(ours.as_str()).expect(FANCY));
    let agrees = |find: &dyn Fn(&str) -> Vec<Range<usize>>| {
        texts.iter().all(|text| {
            fancy.find_iter(*text).map(|found| found.expect(FANCY).range()).eq(find(text))
        })
    };
    assert!(agrees(&|text| ours.find_iter(text).map(|found| found.range()).collect()), "{name}");
    let pcre = peers::pcre(pattern, true).filter(|own| {
        agrees(&|text| {
            own.find_iter(text.as_bytes())
                .flatten()
                .map(|found| found.start()..found.end())
                .collect()
        })
    });
    let resharp = resharp::Regex::new(pattern).ok().filter(|own| {
        agrees(&|text| {
            own.find_all(text.as_bytes())
                .iter()
                .flatten()
                .map(|found| found.start..found.end)
                .collect()
        })
    });
    let total = |count: &dyn Fn(&str) -> usize| {
        texts.iter().map(|text| count(black_box(text))).sum::<usize>()
    };
    let mut engines: Vec<Engine<'_>> = vec![
        (OURS, Box::new(|| total(&|text| ours.find_iter(text).count()))),
        (FANCY, Box::new(|| total(&|text| fancy.find_iter(text).count()))),
    ];
    if let Some(own) = &pcre {
        engines.push((PCRE, Box::new(|| total(&|text| own.find_iter(text.as_bytes()).count()))));
    }
    if let Some(own) = &resharp {
        engines.push((
            RESHARP,
            Box::new(|| total(&|text| own.find_all(text.as_bytes()).map_or(0, |all| all.len()))),
        ));
    }
    Some(Row::measure(name, Work::Bytes(texts.iter().map(|text| text.len()).sum()), engines))
}
