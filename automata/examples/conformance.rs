//! Runs the regex crate's test data through the real tables and matchers.
//!
//! `cargo run -p regular-dfa-automata --example conformance -- FOLDER`, where the folder holds
//! `.toml` files from `testdata/` in the repository of rust-lang/regex.

#[path = "../tests/support/mod.rs"]
mod support;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::set;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::{Context, Language};
use support::ENGINES;
use support::load::{AnyRegex, with_joint_set, with_regex};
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
        let is_plain = !flag(case, "anchored", false) && case.get("bounds").is_none();
        (!is_plain).then_some("a set has no bounds or anchoring")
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

/// The span of each group of a match, or of the first few.
type Groups = Vec<Option<Span>>;

fn language(case: &Value, pattern: &str) -> regular_dfa_automata::Result<Language> {
    let unicode = if flag(case, "unicode", true) { "(?u)" } else { "(?-u)" };
    let folding = if flag(case, "case-insensitive", false) { "(?i)" } else { "" };
    let unit = if flag(case, "utf8", true) { Unit::Text } else { Unit::Bytes };
    regular_dfa_syntax::read::regex::language(
        &format!("{unicode}{folding}{pattern}"),
        unit,
        &mut Context::default(),
    )
}

fn run(case: &Value) -> Outcome<()> {
    let haystack = match text(case, "haystack") {
        escaped if flag(case, "unescape", false) => unescape(escaped),
        plain => plain.into(),
    };
    let matches = case.get("matches").and_then(Value::as_array).ok_or("no matches")?;
    if let Some(patterns) = case.get("regex").and_then(Value::as_array) {
        return run_set(case, patterns, &haystack, matches);
    }
    let language = language(case, text(case, "regex"));
    if !flag(case, "compiles", true) {
        return language.map_or(Ok(()), |_| Err("it should not compile".into()));
    }
    let (language, expected): (_, Vec<Groups>) = (language?, matches.iter().map(groups).collect());
    for engine in ENGINES {
        let mut found = with_regex(&language, engine, &mut Context::default(), |regex| {
            find(regex, case, &haystack)
        })??;
        for (found, expected) in found.iter_mut().zip(&expected).filter(|pair| pair.1.len() == 1) {
            found.truncate(expected.len());
        }
        if found != expected {
            return Err(format!("{engine:?} found {found:?}, expected {expected:?}").into());
        }
    }
    Ok(())
}

/// A set tells only which patterns match. Those of the case's matches must, and any other must
/// agree with its own search.
fn run_set(case: &Value, patterns: &[Value], haystack: &[u8], matches: &[Value]) -> Outcome<()> {
    let members =
        patterns.iter().map(|pattern| language(case, pattern.as_str().unwrap_or_default()));
    let (members, mut alone) = (members.collect::<Result<Vec<Language>, _>>()?, Vec::new());
    for member in &members {
        alone.push(with_regex(member, ENGINES[0], &mut Context::default(), |regex| {
            regex.is_match(haystack)
        })?);
    }
    let id = |found: &Value| found.get("id").and_then(Value::as_integer).unwrap_or(0) as usize;
    if matches.iter().any(|found| !alone[id(found)]) || matches.is_empty() && alone.contains(&true)
    {
        return Err(format!("the members found {alone:?}").into());
    }
    for plan in [Plan::Best, Plan::Portable].into_iter().filter(|_| !members.is_empty()) {
        let image =
            set::joint(&members, plan, &mut Context::default()).ok_or("no joint automaton")?;
        let found = with_joint_set(&image, members.len(), |set| set.matches(haystack));
        if !(0..members.len()).all(|index| found.matched(index) == alone[index]) {
            return Err(format!("{plan:?} found {found:?}, expected {alone:?}").into());
        }
    }
    Ok(())
}

/// `captures_iter` where the case allows it. Bounds and anchoring are played with `captures_at`.
fn find(regex: AnyRegex, case: &Value, haystack: &[u8]) -> Outcome<Vec<Groups>> {
    let (anchored, bounds) = (flag(case, "anchored", false), case.get("bounds").and_then(span));
    let mut all: Vec<Groups> = Vec::new();
    if !anchored && bounds.is_none() {
        all = support::oracle::groups(regex, haystack);
        let wholes = regex.find_iter(haystack).map(|m| Some((m.start(), m.end())));
        if regex.is_match(haystack) == all.is_empty()
            || !wholes.eq(all.iter().map(|groups| groups[0]))
        {
            return Err("is_match, find_iter and captures_iter disagree".into());
        }
    } else {
        let (mut at, end) = bounds.unwrap_or((0, haystack.len()));
        while let Some(found) = regex.captures_at(haystack, at) {
            let whole = found.get_match();
            if whole.end() > end || anchored && whole.start() != at {
                break;
            }
            let repeated =
                all.last().and_then(|last| last[0]).is_some_and(|last| last.1 == whole.end());
            all.extend(
                (!repeated).then(|| {
                    found.iter().map(|group| group.map(|m| (m.start(), m.end()))).collect()
                }),
            );
            at = whole.end() + usize::from(repeated);
        }
    }
    all.truncate(
        case.get("match-limit").and_then(Value::as_integer).map_or(usize::MAX, |n| n as usize),
    );
    Ok(all)
}

/// One span, or a list of them in which `[]` is a group that took no part.
fn groups(found: &Value) -> Groups {
    match found.get("spans").unwrap_or(found).as_array() {
        Some(spans) if spans.first().is_some_and(Value::is_array) => {
            spans.iter().map(span).collect()
        }
        _ => vec![span(found)],
    }
}

/// `[s, e]` or `{ span = [s, e] }`.
fn span(value: &Value) -> Option<Span> {
    match (value.get(0), value.get(1)) {
        (Some(&Value::Integer(start)), Some(&Value::Integer(end))) => {
            Some((start as usize, end as usize))
        }
        _ => span(value.get("span")?),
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
