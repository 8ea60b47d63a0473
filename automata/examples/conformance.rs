//! Runs the regex crate's test data through the real tables and matchers.
//!
//! `cargo run -p regular-dfa-automata --example conformance -- FOLDER`, where the folder holds
//! `.toml` files from `testdata/` in the repository of rust-lang/regex.

#[allow(dead_code, reason = "only searchers are loaded here")]
#[path = "../tests/support/load.rs"]
mod load;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::{Context, matchers::search};
use regular_dfa_runtime::search::Searcher;
use toml::{Table, Value};

type Span = (usize, usize);
type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<ExitCode> {
    let folder = std::env::args_os().nth(1).ok_or("usage: conformance FOLDER")?;
    let mut files: Vec<PathBuf> =
        std::fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    files.sort();
    let (mut passed, mut failed) = (0, 0);
    let mut skipped: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for path in files {
        let file: Table = std::fs::read_to_string(&path)?.parse()?;
        for case in file.get("test").and_then(Value::as_array).into_iter().flatten() {
            let name = format!(
                "{}/{}",
                path.file_stem().unwrap_or_default().display(),
                text(case, "name")
            );
            if let Some(reason) = reason_to_skip(case) {
                skipped.entry(reason).or_default().push(name);
            } else if let Err(error) = run(case) {
                println!("FAILED {name}: {error}");
                failed += 1;
            } else {
                passed += 1;
            }
        }
    }
    for (reason, names) in &skipped {
        names.iter().for_each(|name| println!("skipped {name}: {reason}"));
    }
    println!("{passed} passed, {failed} failed, {} skipped", skipped.values().flatten().count());
    Ok(if failed == 0 && passed > 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn text<'a>(case: &'a Value, key: &str) -> &'a str {
    case.get(key).and_then(Value::as_str).unwrap_or_default()
}

fn flag(case: &Value, key: &str, default: bool) -> bool {
    case.get(key).and_then(Value::as_bool).unwrap_or(default)
}

fn reason_to_skip(case: &Value) -> Option<&'static str> {
    if case.get("regex").is_some_and(Value::is_array) {
        Some("it has several patterns")
    } else if !["", "leftmost"].contains(&text(case, "search-kind")) {
        Some("its search kind is not leftmost")
    } else if !["", "leftmost-first"].contains(&text(case, "match-kind")) {
        Some("its match kind is not leftmost-first")
    } else if case.get("line-terminator").is_some() {
        Some("it sets a line terminator, which a pattern cannot")
    } else {
        None
    }
}

fn run(case: &Value) -> Outcome<()> {
    let unicode = if flag(case, "unicode", true) { "(?u)" } else { "(?-u)" };
    let folding = if flag(case, "case-insensitive", false) { "(?i)" } else { "" };
    let pattern = format!("{unicode}{folding}{}", text(case, "regex"));
    let unit = if flag(case, "utf8", true) { Unit::Text } else { Unit::Bytes };
    let cx = &mut Context::default();
    let built = regular_dfa_syntax::read::regex::language(&pattern, unit, cx)
        .and_then(|language| search::build(&language, false, cx));
    if !flag(case, "compiles", true) {
        return built.map_or(Ok(()), |_| Err("it should not compile".into()));
    }
    let built = built?;
    let haystack = match text(case, "haystack") {
        escaped if flag(case, "unescape", false) => unescape(escaped),
        plain => plain.into(),
    };
    let matches = case.get("matches").and_then(Value::as_array).ok_or("no matches")?;
    let expected: Vec<Span> =
        matches.iter().map(span).collect::<Option<_>>().ok_or("unreadable match")?;
    for plan in [Plan::Best, Plan::Portable] {
        let found = load::with_searcher(&matchers::search::image(&built, plan)?, |searcher| {
            find(searcher, case, &haystack)
        })?;
        if found != expected {
            return Err(format!("{plan:?} found {found:?}, expected {expected:?}").into());
        }
    }
    Ok(())
}

/// `find_iter` where the case allows it. Bounds and anchoring are played with `find_at`.
fn find(searcher: Searcher, case: &Value, haystack: &[u8]) -> Outcome<Vec<Span>> {
    let (anchored, bounds) = (flag(case, "anchored", false), case.get("bounds").and_then(span));
    let mut spans: Vec<Span> = Vec::new();
    if !anchored && bounds.is_none() {
        spans.extend(searcher.find_iter(haystack).map(|m| (m.start(), m.end())));
        if searcher.is_match(haystack) == spans.is_empty() {
            return Err("is_match disagrees with find_iter".into());
        }
    } else {
        let (mut at, end) = bounds.unwrap_or((0, haystack.len()));
        while let Some(m) = searcher
            .find_at(haystack, at)
            .filter(|m| m.end() <= end && (!anchored || m.start() == at))
        {
            let repeated = spans.last().is_some_and(|last| last.1 == m.end());
            spans.extend((!repeated).then_some((m.start(), m.end())));
            at = m.end() + usize::from(repeated);
        }
    }
    spans.truncate(
        case.get("match-limit").and_then(Value::as_integer).map_or(usize::MAX, |n| n as usize),
    );
    Ok(spans)
}

/// `[s, e]`, `{ span = [s, e] }`, or a list of capture spans whose first is the match.
fn span(value: &Value) -> Option<Span> {
    match (value.get(0), value.get(1)) {
        (Some(&Value::Integer(start)), Some(&Value::Integer(end))) => {
            Some((start as usize, end as usize))
        }
        (first, _) => span(first.or(value.get("span")).or(value.get("spans"))?),
    }
}

fn unescape(text: &str) -> Vec<u8> {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while let [first, ..] = *rest {
        let hex = rest
            .get(2..4)
            .and_then(|digits| u8::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok());
        let (byte, length) = match (rest, hex) {
            ([b'\\', b'x', ..], Some(byte)) => (byte, 4),
            ([b'\\', b'n', ..], _) => (b'\n', 2),
            ([b'\\', b'r', ..], _) => (b'\r', 2),
            ([b'\\', b't', ..], _) => (b'\t', 2),
            ([b'\\', b'0', ..], _) => (0, 2),
            ([b'\\', b'\\', ..], _) => (b'\\', 2),
            _ => (first, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    bytes
}
