//! `is_match`, `find`, `captures` and sets on short lines, as applications call them.

pub mod text;

use std::hint::black_box;

use regular_dfa::{Regex, RegexSet, regex_set};

use crate::data;
use crate::inputs::packed;
use crate::measure::{OURS, Row, Work, code, is_wanted};

macro_rules! patterns {
    ($($pattern:literal,)*) => { vec![$(regular_dfa::regex!($pattern)),*] };
}

/// By the kind of line that each is meant for.
pub fn everyday_patterns() -> [(text::Kind, Vec<Regex>); 9] {
    [
        (
            text::release,
            patterns![
                r"(\d+)\.(\d+)\.(\d+)",
                r"v?(?P<version>\d+\.\d+(?:\.\d+)?(?:-[\w.]+)?)",
                r"\b[0-9a-f]{7,40}\b",
                r"^(\S+) version (\S+)",
            ],
        ),
        (
            text::path,
            patterns![
                r"(?i)\.(png|jpe?g|gif)$",
                r"^(.*)/([^/]+)$",
                r"^(.+?):(\d+):(\d+)",
                r"(^|/)\.\.(/|$)",
            ],
        ),
        (
            text::setting,
            patterns![
                r"^\s*([\w.-]+)\s*=\s*(.*?)\s*$",
                r"\$\{(\w+)\}",
                r"(\d+)\s*(ms|s|KB|MB)\b",
                r"[0-9a-f]{8}-(?:[0-9a-f]{4}-){3}[0-9a-f]{12}",
            ],
        ),
        (
            text::url,
            patterns![
                r"^https?://",
                r"^(\w+)://([^/:]+)(?::(\d+))?(/.*)?$",
                r"%([0-9A-Fa-f]{2})",
                r"[?&](\w+)=([^&#]*)",
            ],
        ),
        (
            text::log,
            patterns![
                r"^(\S+) (\w+) \[(\w+)\] (.*)$",
                r"\b(WARN|ERROR)\b",
                r"\b(?:\d{1,3}\.){3}\d{1,3}\b",
                r"([\w.+-]+)@([\w-]+\.[\w.-]+)",
                r"(\d{4})-(\d{2})-(\d{2})",
            ],
        ),
        (
            text::prose,
            patterns![
                r"\s+",
                r"\s{2,}",
                r"\s+$",
                r"^\s*$",
                r"(?i)\b(todo|fixme)\b:?",
                r"[^\x00-\x7F]",
            ],
        ),
        (
            text::markup,
            patterns![
                r"^(#{1,6})\s+(.*)",
                r"\[([^\]]+)\]\(([^)]+)\)",
                r"<[^>]+>",
                r"\{\{\s*(\w+)\s*\}\}",
                r"&(\w+);",
            ],
        ),
        (
            text::code,
            patterns![
                r"^\s*(?://|#)",
                r"fn\s+(\w+)",
                r"([a-z])([A-Z])",
                r#""((?:[^"\\]|\\.)*)""#,
                r"^@@ -(\d+),(\d+) \+(\d+),(\d+) @@",
                r"^[A-Za-z_][A-Za-z0-9_]*$",
            ],
        ),
        (text::terminal, patterns![r"\x1b\[[0-9;]*m",]),
    ]
}

/// The rows of `is_match`, `find` and `captures` for one pattern.
fn calls(ours: Regex, lines: &[&str]) -> [Row; 3] {
    let theirs = regex::Regex::new(ours.as_str()).expect("regex");
    let name = code(ours.as_str());
    macro_rules! row {
        (|$regex:ident, $line:ident| $call:expr) => {{
            let ours = |$line: &&str| {
                let $regex = &ours;
                $call
            };
            let theirs = |$line: &&str| {
                let $regex = &theirs;
                $call
            };
            assert!(lines.iter().map(ours).eq(lines.iter().map(theirs)), "{name}");
            Row::measure(
                &name,
                Work::Calls(lines.len()),
                vec![
                    (OURS, Box::new(|| black_box(lines).iter().map(ours).sum())),
                    ("regex", Box::new(|| black_box(lines).iter().map(theirs).sum())),
                ],
            )
        }};
    }
    [
        row!(|regex, line| usize::from(regex.is_match(line))),
        row!(|regex, line| regex.find(line).map_or(0, |found| 1 + found.start() + found.end())),
        row!(|regex, line| regex.captures(line).map_or(0, |found| found
            .iter()
            .flatten()
            .map(|group| 1 + group.end())
            .sum())),
    ]
}

pub fn generated_rows() -> Vec<[Row; 3]> {
    let rows = |(kind, patterns): (text::Kind, Vec<Regex>)| {
        packed(&text::lines(kind), |lines| wanted(patterns, lines))
    };
    everyday_patterns().into_iter().flat_map(rows).collect()
}

fn application_patterns() -> Vec<Regex> {
    include!(concat!(env!("OUT_DIR"), "/applications.rs"))
}

/// The patterns of public programs, each on its own lines.
pub fn application_rows() -> Vec<[Row; 3]> {
    let text = data::read("applications/rows.jsonl").unwrap_or_default();
    let rows = |(ours, row): (Regex, &str)| {
        let mut row: serde_json::Value = serde_json::from_str(row).expect("JSON");
        let lines: Vec<String> = serde_json::from_value(row["lines"].take()).expect("lines");
        packed(&lines, |lines| wanted(vec![ours], lines))
    };
    application_patterns().into_iter().zip(text.lines()).flat_map(rows).collect()
}

/// Lazy fields between runs of space, and the applications' patterns for the same lines.
pub fn access_log_rows() -> Vec<[Row; 3]> {
    let mut patterns = patterns![
        r#"^(.*?)\s+(.*?)\s+\[(.*?)\]\s+"(.*?)"\s+(\d+)\s*(.*?)$"#,
        r#"^(.*?)\s+(.*?)\s+(.*?)\s+\[(.*?)\]\s+"(.*?)"\s+(\d+)\s+(\d+|-)\s+"(.*?)"\s+"(.*?)"\s*$"#,
        r#"(\S+)\s+.*?\[(.+?)\]\s+"(\w+)\s+(.*?)\s+(.*?)"\s+(\d+)\s+(\d+)\s+"(.*?)"\s+"(.*?)""#,
    ];
    packed(&text::access_log(), |lines| {
        let reads_them = |ours: &Regex| {
            let matched = lines.iter().filter(|line| ours.is_match(line)).count();
            ours.captures_len() > 8 && 2 * matched > lines.len()
        };
        patterns.extend(application_patterns().into_iter().filter(reads_them));
        wanted(patterns, lines)
    })
}

pub fn agent_rows() -> Vec<[Row; 3]> {
    let text = data::read("user-agents/lines.txt").unwrap_or_default();
    wanted(include!(concat!(env!("OUT_DIR"), "/agents.rs")), &agent_lines(&text))
}

fn wanted(patterns: Vec<Regex>, lines: &[&str]) -> Vec<[Row; 3]> {
    patterns
        .into_iter()
        .filter(|ours| is_wanted(ours.as_str()))
        .map(|ours| calls(ours, lines))
        .collect()
}

fn agent_lines(text: &str) -> Vec<&str> {
    text.lines().filter(|line| (10..=200).contains(&line.len())).collect()
}

pub fn set<const N: usize>(name: &str, ours: RegexSet<N>, lines: &[&str]) -> Row {
    let theirs =
        regex::RegexSetBuilder::new(ours.patterns()).size_limit(1 << 30).build().expect("regex");
    assert!(
        lines.iter().all(|line| ours.matches(line).iter().eq(theirs.matches(line).iter())),
        "{name}"
    );
    Row::measure(
        format!("{name}: {} patterns", ours.len()),
        Work::Calls(lines.len()),
        vec![
            (
                OURS,
                Box::new(|| {
                    black_box(lines).iter().map(|line| ours.matches(line).iter().count()).sum()
                }),
            ),
            (
                "regex",
                Box::new(|| {
                    black_box(lines).iter().map(|line| theirs.matches(line).iter().count()).sum()
                }),
            ),
        ],
    )
}

pub fn set_rows() -> Vec<Row> {
    let paths = regex_set![
        r"\.rs$",
        r"\.toml$",
        r"(?i)\.png$",
        r"\.tar\.gz$",
        "^src/",
        "^/usr/",
        r"^\.\./",
        "/$"
    ];
    let logs = regex_set![
        "ERROR",
        "WARN",
        r"\d+\.\d+\.\d+\.\d+",
        r"\w+@\w+",
        "https?://",
        r"\[[a-f]\w+\]"
    ];
    let mut rows = vec![
        packed(&text::lines(text::path), |lines| set("paths", paths, lines)),
        packed(&text::lines(text::log), |lines| set("logs", logs, lines)),
    ];
    if let Some(text) = data::read("user-agents/lines.txt") {
        let lines = agent_lines(&text);
        rows.push(set(
            "user agents",
            include!(concat!(env!("OUT_DIR"), "/agent_sample_set.rs")),
            &lines,
        ));
        rows.push(set("user agents", include!(concat!(env!("OUT_DIR"), "/agent_set.rs")), &lines));
    }
    rows
}
